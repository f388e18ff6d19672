/** Parses JavaScript, and walks its syntax tree. */
import { type AnyNode, parse, type Program } from "acorn";

export function parseModule(code: string): Program {
  return parse(code, { ecmaVersion: "latest", sourceType: "module" });
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === "object" && value !== null && "type" in value;
}

/**
 * Calls a function for a node and for all that it contains.
 * @param visit Returns false to skip the children of a node.
 */
export function walk(
  node: AnyNode,
  visit: (node: AnyNode, parent?: AnyNode) => boolean | void,
  parent?: AnyNode,
): void {
  if (visit(node, parent) === false) return;
  for (const value of Object.values(node)) {
    if (isNode(value)) walk(value, visit, node);
    if (!Array.isArray(value)) continue;
    for (const child of value) if (isNode(child)) walk(child, visit, node);
  }
}

/** Whether an identifier is the name of a property, as `b` is in `a.b` and `{ b: 1 }`, and so not a variable. */
export function isPropertyName(node: AnyNode, parent: AnyNode | undefined): boolean {
  if (!parent || !("computed" in parent) || parent.computed) return false;
  return node === (parent.type === "MemberExpression" ? parent.property : parent.key);
}

/** The value of a string literal, or of a template that has no substitutions. */
export function stringValue(node: AnyNode): string | undefined {
  if (node.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  const isConstant = node.type === "TemplateLiteral" && node.expressions.length === 0;
  return isConstant ? node.quasis[0].value.cooked ?? undefined : undefined;
}

/** The name of a property or of a member of a class. It is undefined if that is computed or private. */
export function keyOf(node: AnyNode): string | undefined {
  if (!("key" in node && "computed" in node) || node.computed) return undefined;
  return node.key.type === "Identifier" ? node.key.name : stringValue(node.key);
}

/** The variables that the target of a declaration binds, which may be a pattern. */
export function boundNames(target: AnyNode | null): string[] {
  switch (target?.type) {
    case "Identifier":
      return [target.name];
    case "ArrayPattern":
      return target.elements.flatMap(boundNames);
    case "ObjectPattern":
      return target.properties.flatMap(boundNames);
    case "Property":
      return boundNames(target.value);
    case "AssignmentPattern":
      return boundNames(target.left);
    case "RestElement":
      return boundNames(target.argument);
    default:
      return [];
  }
}
