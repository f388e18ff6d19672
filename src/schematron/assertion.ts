/** `assert` and `report`, with the diagnostics and properties that they name. */
import { ContextItem } from "../expressions/context_item.ts";
import type { Expression } from "../expressions/expression.ts";
import { AttributeNode } from "../instructions/constructors/attribute_node.ts";
import { literalName } from "../instructions/constructors/node_name.ts";
import type { Check } from "../instructions/schematron/assertions.ts";
import type { SchematronAssertion } from "../instructions/schematron/rule_book.ts";
import { splitQName } from "../model/names/name_syntax.ts";
import { didYouMean } from "../model/suggestion.ts";
import type { Attribute } from "../stylesheet/attributes/attribute.ts";
import { fixedAttribute, svrlElement } from "./constructors.ts";
import type { SchematronElement } from "./element.ts";
import { compileText, languageOf, stringOfValue } from "./messages.ts";
import type { SchemaNode } from "./schema_node.ts";

/** The diagnostics and the properties of a schema, by id. */
export interface Notes {
  readonly diagnostic: ReadonlyMap<string, readonly SchemaNode[]>;
  readonly property: ReadonlyMap<string, readonly SchemaNode[]>;
}

/** A label is computed if it is a variable reference, as in the edition of 2025, or a value template, as in SchXslt2. */
function computedLabel(label: Attribute, owner: SchematronElement): Expression | undefined {
  const token = label.token();
  if (token.startsWith("$") && splitQName(token.slice(1))) return stringOfValue(label.expression(), owner);
  return token.includes("{") ? label.valueTemplate() : undefined;
}

/** The references of SVRL for the diagnostics or the properties of an assertion. They see the rule's variables. */
function compileNotes(owner: SchematronElement, kind: keyof Notes, attribute: string, notes: Notes): Expression[] {
  return (owner.attribute(attribute)?.tokens() ?? []).flatMap((id) => {
    const found = notes[kind].get(id) ?? [];
    if (found.length === 0) {
      const description = `There is no ${kind} "${id}", so it is left out${didYouMean(id, notes[kind].keys())}`;
      owner.module.diagnostics.warn(owner.source.error(description, attribute), description);
    }
    return found.map((note) =>
      svrlElement(`${kind}-reference`, [
        ...fixedAttribute(kind, id),
        ...["role", "scheme"].flatMap((name) => fixedAttribute(name, note.token(name))),
        compileText(owner.inner(note)),
      ])
    );
  });
}

/** @param rule The rule, which may give the subject. */
export function compileAssertion(
  element: SchematronElement,
  rule: SchemaNode,
  notes: Notes,
): [SchematronAssertion, Check] {
  const { source, location } = element;
  const kind = source.kind === "assert" ? "assert" : "report";
  const test = element.required("test");
  const labels: Record<string, string> = {};
  const details: Expression[] = [];
  for (const name of ["flag", "role", "severity"]) {
    const label = element.attribute(name);
    const computed = label && computedLabel(label, element);
    if (computed) details.push(new AttributeNode(literalName(label.name), computed));
    else if (label) labels[name] = label.value;
  }
  details.push(
    ...compileNotes(element, "diagnostic", "diagnostics", notes),
    ...compileNotes(element, "property", "properties", notes),
    compileText(element),
  );
  const subject = element.attribute("subject") ??
    (rule.token("subject") === undefined ? undefined : element.inner(rule).attribute("subject"));
  return [{ kind, id: source.token("id"), ...labels, test: test.value, language: languageOf(source.node) }, {
    failsOn: kind === "report",
    test: test.expression().at(location),
    details: svrlElement("finding", details).at(location),
    subject: subject?.expression() ?? new ContextItem().at(location),
  }];
}
