/** `rule`, with the abstract rules that it extends. */
import { ForEach } from "../expressions/control/for_each.ts";
import { Let } from "../expressions/control/let.ts";
import type { Expression } from "../expressions/expression.ts";
import { Variable } from "../expressions/variable.ts";
import { Assertions, type Check } from "../instructions/schematron/assertions.ts";
import type { SchematronAssertion, SchematronRule } from "../instructions/schematron/rule_book.ts";
import { dialectHint } from "../model/dialect.ts";
import { didYouMean } from "../model/suggestion.ts";
import { standalonePattern } from "../stylesheet/standalone_pattern.ts";
import { compileAssertion, type Notes } from "./assertion.ts";
import type { SchematronElement } from "./element.ts";
import { nameTestOf } from "./name_tests.ts";
import { neededNames } from "./needed_names.ts";
import type { SchemaNode } from "./schema_node.ts";
import { LetDeclaration, letsIn } from "./variables.ts";

/** What a rule may refer to. */
export interface RuleReferents {
  /** The abstract rules of its pattern, and then those of the schema's `rules` elements. */
  readonly abstractRules: readonly SchemaNode[];
  /** The abstract rules of all patterns, which the standard does not let it extend. */
  readonly foreignRules: readonly SchemaNode[];
  readonly notes: Notes;
}

const MOST_PARTS = 100_000;

/** The variables and assertions of a rule, with each `extends` replaced by those of the rule that it names. */
function partsOf(rule: SchematronElement, referents: RuleReferents): SchemaNode[] {
  const parts: SchemaNode[] = [];
  let steps = 0;
  const addPartsOf = (source: SchemaNode, extending: readonly SchemaNode[]): void => {
    letsIn(source.named("let"), rule);
    for (const child of source.children) {
      if (++steps > MOST_PARTS) {
        throw rule.source.error(`With all that it extends, the rule has over ${MOST_PARTS} parts`);
      }
      if (child.kind === "extends") {
        const base = abstractRuleFor(child, referents, rule);
        if (extending.includes(base)) throw child.error(`The rule ${child.token("rule")} extends itself`, "rule");
        addPartsOf(base, [...extending, base]);
      } else if (child.isXslt && child.node.name.local !== "variable") {
        const description =
          `${child.node.name.lexical} is ignored in a rule. Of XSLT's elements, only xsl:variable counts there`;
        rule.module.diagnostics.warn(child.error(description), description);
      } else if (child.isXslt || ["let", "assert", "report"].includes(child.kind)) parts.push(child);
    }
  };
  addPartsOf(rule.source, []);
  return parts;
}

function abstractRuleFor(extension: SchemaNode, referents: RuleReferents, owner: SchematronElement): SchemaNode {
  const { abstractRules, foreignRules } = referents;
  const id = extension.token("rule") ?? "";
  const own = abstractRules.find((rule) => rule.token("id") === id);
  if (own) return own;
  const foreign = foreignRules.find((rule) => rule.token("id") === id);
  if (!foreign) {
    const advice = didYouMean(id, abstractRules.map((rule) => rule.token("id") ?? ""));
    throw extension.error(`There is no rule with abstract="true" and the id "${id}"${advice}`, "rule");
  }
  // The reference implementation, which is usually run on one of these two processors, looks in every pattern.
  const { dialect } = owner.package.settings;
  if (dialect === "saxon" || dialect === "libxslt") return foreign;
  const description = `The abstract rule "${id}" is in another pattern. Move it to a rules element of the schema`;
  throw extension.error(description + dialectHint("saxon"), "rule");
}

/** Compiles the variables among the parts of a rule, each with those before it in scope. Leaves them all in scope. */
function bindVariables(
  parts: readonly SchemaNode[],
  owner: SchematronElement,
): Map<SchemaNode, [Variable, Expression]> {
  const bindings = new Map<SchemaNode, [Variable, Expression]>();
  for (const part of parts) {
    let variable: Variable | undefined;
    let value: Expression;
    if (part.isXslt) {
      const [compiled, element] = owner.instruction(part);
      variable = element?.boundVariable;
      value = compiled;
    } else if (part.kind === "let") {
      const declaration = new LetDeclaration(owner.inner(part));
      variable = new Variable(declaration.name, declaration.type);
      value = declaration.compile();
    } else continue;
    if (!variable) continue;
    bindings.set(part, [variable, value]);
    owner.bind([variable]);
  }
  return bindings;
}

export function compileRule(rule: SchematronElement, referents: RuleReferents): SchematronRule {
  const { source, location } = rule;
  const context = rule.required("context");
  const pattern = context.pattern();
  const visitEach = rule.attribute("visit-each")?.expression();
  const inside = rule.inner(source);
  // An abstract rule that is extended twice has one variable for both uses, since its values would be the same.
  const parts = partsOf(rule, referents);
  const bindings = bindVariables([...new Set(parts)], inside);
  const assertions: SchematronAssertion[] = [];
  const checks: Check[] = [];
  for (const part of parts) {
    // An assertion sees every variable of its rule. Of two with one name, it sees the last that comes before it.
    const binding = bindings.get(part);
    if (binding) inside.bind([binding[0]]);
    if (part.kind !== "assert" && part.kind !== "report") continue;
    const [assertion, check] = compileAssertion(inside.inner(part), source, referents.notes);
    assertions.push(assertion);
    checks.push(check);
  }
  const tests = new Assertions(checks).at(location);
  const content = [...bindings.values()].reduceRight<Expression>(
    (body, [variable, value]) => new Let(variable, value, body).at(value.location),
    tests,
  );
  const body = rule.body(
    `rule context="${context.token()}"`,
    () => [visitEach ? new ForEach(visitEach, content) : content, { focus: pattern.itemType }],
  );
  // The body has been type-checked by now.
  if (!visitEach) tests.skipWithout(neededNames);
  const nameTests = pattern.alternatives.map((term) => nameTestOf(term, rule));
  const matcherOf = standalonePattern(pattern, rule);
  return {
    id: source.token("id"),
    flag: rule.attribute("flag")?.value,
    role: rule.attribute("role")?.value,
    severity: rule.attribute("severity")?.value,
    context: context.value,
    location,
    alternatives: pattern.alternatives.map((term, i) => ({
      itemType: term.itemType,
      nameTest: nameTests[i],
      matcher: matcherOf(term),
    })),
    assertions,
    body,
  };
}
