import type { SchemaType } from "../../../validation/xsd/components/schema_type.ts";
import { SimpleType } from "../../../validation/xsd/components/simple_type.ts";

/**
 * Whether a schema may use one type where another is expected. XSD 1.0 takes a member of a union for derived from it
 * even if the union has facets, and 1.1 does not.
 */
export function isDerived(type: SchemaType, ancestor: SchemaType, blocked: number, allowsXsd10: boolean): boolean {
  if (type.derivesFrom(ancestor, blocked)) return true;
  return allowsXsd10 && ancestor instanceof SimpleType &&
    ancestor.members.some((member) => isDerived(type, member, blocked, true));
}
