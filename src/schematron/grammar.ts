/** Which attributes and children each Schematron element may have, in the editions of 2006 to 2025. */
import { didYouMean } from "../model/suggestion.ts";
import type { Diagnostics } from "../stylesheet/diagnostics.ts";
import { kindOf, type SchemaNode, SCHEMATRON_NAMESPACE } from "./schema_node.ts";

/** The attributes of each element, with `!` after a required one, and then its children. The order is not checked. */
type Grammar = Readonly<Record<string, readonly [attributes: string, children: string]>>;

function makeGrammar(): Grammar {
  const RICH = "icon see fpi";
  const TEXT = "emph dir span";
  const MESSAGE = `${TEXT} name value-of`;
  const ASSERTION = `test! id flag role severity subject diagnostics properties ${RICH}`;
  const PATTERN = `id abstract is-a documents role ${RICH}`;

  return {
    schema: [
      `id schemaVersion schematronEdition defaultPhase queryBinding ${RICH}`,
      "title ns p param let phase rules pattern group diagnostics properties",
    ],
    ns: ["prefix! uri!", ""],
    title: ["", TEXT],
    p: ["id class icon", MESSAGE],
    let: ["name! value as", ""],
    param: ["name! value as", ""],
    phase: [`id! from when ${RICH}`, "title p let active"],
    active: ["pattern!", TEXT],
    rules: [`id ${RICH}`, "title p rule"],
    pattern: [PATTERN, "title p param let rule"],
    group: [PATTERN, "title p param let rule"],
    rule: [`id abstract context visit-each flag role severity subject ${RICH}`, "title p let assert report extends"],
    extends: ["rule!", ""],
    include: ["href!", ""],
    assert: [ASSERTION, MESSAGE],
    report: [ASSERTION, MESSAGE],
    diagnostics: ["", "diagnostic"],
    diagnostic: [`id! role ${RICH}`, MESSAGE],
    properties: ["", "property"],
    property: [`id! role scheme ${RICH}`, MESSAGE],
    name: ["path", ""],
    "value-of": ["select!", ""],
    emph: ["", MESSAGE],
    dir: ["value", MESSAGE],
    span: ["class", MESSAGE],
  };
}

/** A bundler cannot drop a table that is put together at the top level, but it can drop this call. */
const GRAMMAR = /* @__PURE__ */ makeGrammar();

function rowOf(kind: string): (typeof GRAMMAR)[string] | undefined {
  return Object.hasOwn(GRAMMAR, kind) ? GRAMMAR[kind] : undefined;
}

/** Reports each element that is out of place or lacks an attribute, and warns of each attribute that means nothing. */
export function checkGrammar(element: SchemaNode, diagnostics: Diagnostics): void {
  const [attributes, children] = GRAMMAR[element.kind];
  // An element that stands for embedded rules has the attributes of something else.
  if (kindOf(element.node) === element.kind) checkAttributes(element, attributes.split(" "), diagnostics);
  const allowed = children.split(" ");
  const checkChildren = (parent: SchemaNode): void => {
    for (const child of parent.children) {
      if (child.kind === "") {
        // Foreign markup in a message may have Schematron's in it.
        if (allowed.includes("value-of")) checkChildren(child);
        else checkForeign(child, allowed, diagnostics);
      } else if (allowed.includes(child.kind) || child.kind === "include") checkGrammar(child, diagnostics);
      else {
        const fault = rowOf(child.kind) ? `is not allowed in ${element.kind}` : "is not a Schematron element";
        diagnostics.report(child.error(`${child.node.name.lexical} ${fault}${didYouMean(child.kind, allowed)}`));
      }
    }
  };
  checkChildren(element);
}

/** The first rule or assertion under an element. */
function hiddenRule({ children }: SchemaNode): SchemaNode | undefined {
  for (const child of children) {
    const found = ["rule", "assert", "report"].includes(child.kind) ? child : hiddenRule(child);
    if (found) return found;
  }
}

/** Foreign markup means nothing, so a rule that is in it, or that has lost its namespace, would check nothing. */
function checkForeign(element: SchemaNode, allowed: readonly string[], diagnostics: Diagnostics): void {
  const { uri, local, lexical } = element.node.name;
  if (uri === "" && local !== "" && allowed.includes(local) && !["p", "title"].includes(local)) {
    diagnostics.report(element.error(`${local} is in no namespace. Put it in ${SCHEMATRON_NAMESPACE}`));
  }
  const hidden = hiddenRule(element);
  if (hidden) diagnostics.warn(hidden.error(`${hidden.node.name.lexical} is ignored, because it is inside ${lexical}`));
}

function checkAttributes(element: SchemaNode, declared: readonly string[], diagnostics: Diagnostics): void {
  const { node } = element;
  const names = declared.map((name) => name.replace("!", ""));
  for (const { name } of node.attributes()) {
    if (name.uri !== "" || names.includes(name.local)) continue;
    const description = `${node.name.lexical} has no attribute ${name}, so it is ignored${
      didYouMean(name.local, names)
    }`;
    diagnostics.warn(element.error(description, name.key), description);
  }
  for (const name of names.filter((_, i) => declared[i].endsWith("!"))) {
    if (!element.token(name)) diagnostics.report(element.error(`${node.name.lexical} needs the attribute ${name}`));
  }
}
