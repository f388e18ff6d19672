/** Casts to the list and union types of a schema (Functions and Operators 19.3.5 and 19.3.6). */
import { describe } from "../../../model/accessors.ts";
import type { Atomic } from "../../../model/atomic/atomic_value.ts";
import { castError, tryCast } from "../../../model/atomic/cast.ts";
import { XsltError } from "../../../model/error.ts";
import type { Namespaces } from "../../../model/names/namespaces.ts";
import type { Sequence } from "../../../model/sequence.ts";
import { atomicTypeOf, XS_ANY_ATOMIC } from "../../../model/types/atomic_type.ts";
import { UnionType } from "../../../model/types/choice_type.ts";
import { type ItemType, Kinds } from "../../../model/types/item_type.ts";
import type { CastTarget } from "../../../model/types/list_type.ts";
import { ONE, SequenceType, ZERO_OR_MORE } from "../../../model/types/sequence_type.ts";
import { canonicalForm, type SimpleType } from "../components/simple_type.ts";
import { brokenFacet, Rejection } from "../values/facets.ts";

/** The basic members of a union: its members, with nested unions flattened. For any other type, the type itself. */
function basicMembers(type: SimpleType): SimpleType[] {
  return type.variety === "union" ? type.members.flatMap(basicMembers) : [type];
}

function isPure(type: SimpleType): boolean {
  return type.variety === "atomic" || (type.substitutableMembers.length > 0 && type.members.every(isPure));
}

/** The item type that an atomic type or a pure union is; undefined for any other simple type. */
export function itemTypeOf(type: SimpleType): ItemType | undefined {
  if (!isPure(type)) return undefined;
  return type.atomicType ??
    new UnionType(basicMembers(type).map(({ atomicType }) => atomicType!), new SchemaCast(type));
}

function isText(value: Atomic): boolean {
  return atomicTypeOf(value).within(Kinds.STRING | Kinds.UNTYPED);
}

/**
 * Converts a value that is not a string to a member type of a union. Without `mayCast`, it must already be an instance
 * of one.
 */
function toUnion(value: Atomic, union: SimpleType, mayCast: boolean): Atomic | undefined {
  for (const member of union.members) {
    const { atomicType } = member;
    const result = !atomicType
      ? toUnion(value, member, mayCast)
      : mayCast
      ? tryCast(value, atomicType)
      : atomicType.matches(value)
      ? value
      : undefined;
    if (result !== undefined && !brokenFacet(union.facets, canonicalForm(result), result)) return result;
  }
  return undefined;
}

export class SchemaCast implements CastTarget {
  constructor(private readonly type: SimpleType) {}

  get result(): SequenceType {
    const { type } = this;
    const hasLists = basicMembers(type).some(({ itemType }) => itemType);
    return new SequenceType(itemTypeOf(type.itemType ?? type) ?? XS_ANY_ATOMIC, hasLists ? ZERO_OR_MORE : ONE);
  }

  tryCast(value: Atomic, namespaces?: Namespaces): Sequence | undefined {
    const { type } = this;
    if (!isText(value)) return toUnion(value, type, false) ?? toUnion(value, type, true);
    const result = type.parse(String(value), namespaces);
    return result instanceof Rejection ? undefined : result;
  }

  castError(value: Atomic): XsltError {
    const { type } = this;
    const start = `Cannot cast ${describe(value)} to ${this}`;
    if (isText(value)) {
      return new XsltError("FORG0001", `${start}: expected ${(type.parse(String(value)) as Rejection).expected}`);
    }
    const isPossible = basicMembers(type).some(({ atomicType }) =>
      atomicType && castError(value, atomicType).code !== "XPTY0004"
    );
    return isPossible
      ? new XsltError("FORG0001", `${start}: it fits none of its members`)
      : new XsltError("XPTY0004", `${start}: no value of its type can be`);
  }

  toString(): string {
    return String(this.type.name ?? this.type);
  }
}
