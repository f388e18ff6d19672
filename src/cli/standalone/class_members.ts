/** What the shaker needs to know about the members of a class. */
import type { AnyNode, Class, ClassBody } from "acorn";
import { keyOf } from "./syntax.ts";

export type ClassMember = ClassBody["body"][number];

/** The name of a method or accessor. It is undefined for a private or computed one, and for any other member. */
export function methodName(member: AnyNode): string | undefined {
  return member.type === "MethodDefinition" ? keyOf(member) : undefined;
}

function isPublicField(member: ClassMember): boolean {
  return member.type === "PropertyDefinition" && !member.static && member.key.type !== "PrivateIdentifier";
}

/** Whether a member matters only when `new` makes an instance. */
export function isForConstruction(member: ClassMember): boolean {
  return member.type === "MethodDefinition" ? member.kind === "constructor" : isPublicField(member);
}

/** The members of a class, without the bare declarations of those fields that its constructor always assigns. */
export function neededMembers({ body: { body: members } }: Class): ClassMember[] {
  const assigned = new Set(members.flatMap((member) => {
    const isConstructor = member.type === "MethodDefinition" && member.kind === "constructor";
    return isConstructor ? member.value.body.body.flatMap(fieldsAssignedBy) : [];
  }));
  return members.filter((member) => {
    const isBare = isPublicField(member) && "value" in member && !member.value;
    const name = isBare ? keyOf(member) : undefined;
    return name === undefined || !assigned.has(name);
  });
}

/** The fields of `this` that a statement or an expression assigns unconditionally. */
function fieldsAssignedBy(node: AnyNode): string[] {
  if (node.type === "ExpressionStatement") return fieldsAssignedBy(node.expression);
  if (node.type === "SequenceExpression") return node.expressions.flatMap(fieldsAssignedBy);
  if (node.type !== "AssignmentExpression" || node.operator !== "=") return [];
  const { left } = node;
  const isOnThis = left.type === "MemberExpression" && left.object.type === "ThisExpression" && !left.computed;
  return isOnThis && left.property.type === "Identifier" ? [left.property.name] : [];
}
