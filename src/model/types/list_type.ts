import type { Atomic } from "../atomic/atomic_value.ts";
import { parseAtomic } from "../atomic/lexical.ts";
import { quote, XsltError } from "../error.ts";
import type { Namespaces } from "../names/namespaces.ts";
import type { Sequence } from "../sequence.ts";
import { tokens } from "../whitespace.ts";
import { type AtomicType, atomicTypeOf, XS_ENTITY, XS_IDREF, XS_NMTOKEN } from "./atomic_type.ts";
import { Kinds } from "./item_type.ts";
import { ONE_OR_MORE, SequenceType } from "./sequence_type.ts";

function isString(value: Atomic): boolean {
  return atomicTypeOf(value).within(Kinds.STRING | Kinds.UNTYPED);
}

/** What a cast needs to know about a list type or a union type. */
export interface CastTarget {
  /** The type of the result of a cast. */
  readonly result: SequenceType;
  /** Undefined if the cast fails. */
  tryCast(value: Atomic, namespaces?: Namespaces): Sequence | undefined;
  /** The error for a cast that has failed. */
  castError(value: Atomic): XsltError;
}

/** One of the three built-in list types, which can only be the target of a cast (Functions and Operators 19.3.6). */
export class ListType implements CastTarget {
  private static readonly ALL = [
    new ListType("NMTOKENS", XS_NMTOKEN),
    new ListType("IDREFS", XS_IDREF),
    new ListType("ENTITIES", XS_ENTITY),
  ];

  private constructor(readonly local: string, readonly member: AtomicType) {}

  /** The type with this local name in the XML Schema namespace. */
  static named(local: string): ListType | undefined {
    return ListType.ALL.find((type) => type.local === local);
  }

  get result(): SequenceType {
    return new SequenceType(this.member, ONE_OR_MORE);
  }

  /** The members of the list that a string stands for, or undefined if it stands for none. */
  tryCast(value: Atomic): Atomic[] | undefined {
    if (!isString(value)) return undefined;
    const members = tokens(String(value)).map((token) => parseAtomic(token, this.member));
    return members.length > 0 && members.every((member) => member !== undefined) ? members : undefined;
  }

  /** The error for a cast that has failed. */
  castError(value: Atomic): XsltError {
    const start = `Cannot cast the ${atomicTypeOf(value)} ${quote(String(value))} to ${this}`;
    return isString(value)
      ? new XsltError("FORG0001", `${start}: it is not a list of one or more ${this.member} values`)
      : new XsltError("XPTY0004", `${start}: only a string can be`);
  }

  toString(): string {
    return `xs:${this.local}`;
  }
}
