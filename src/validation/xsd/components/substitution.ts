/** Substitution groups (Structures 3.3.6.3 and 3.3.6.4). */
import { ComplexType } from "./complex_type.ts";
import type { ElementDeclaration } from "./declarations.ts";
import { Derivation, type SchemaType } from "./schema_type.ts";

/** The heads of all the groups that a declaration is in, directly or not. */
export function allHeads(member: ElementDeclaration): Set<ElementDeclaration> {
  const heads = new Set(member.heads);
  for (const head of heads) for (const next of head.heads) heads.add(next);
  return heads;
}

/** Whether a member of a head's substitution group may be substituted for the head, given what is blocked. */
export function isSubstitutable(member: ElementDeclaration, head: ElementDeclaration): boolean {
  if (head.block & Derivation.substitution) return false;
  let blocked = head.block;
  for (let type: SchemaType | undefined = member.type; type && !type.is(head.type); type = type.base) {
    if (type.base instanceof ComplexType) blocked |= type.base.block;
  }
  return member.type.derivesFrom(head.type, blocked);
}
