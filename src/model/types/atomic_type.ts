import { type Atomic, AtomicValue } from "../atomic/atomic_value.ts";
import type { Namespaces } from "../names/namespaces.ts";
import type { Item } from "../sequence.ts";
import { ItemType, Kinds } from "./item_type.ts";

/**
 * An atomic type, or one of the unions `xs:numeric` and `xs:error`. The atomic types that a schema defines are
 * instances too.
 */
export class AtomicType extends ItemType {
  /** The primitive type that this one derives from; itself for a primitive type, a union or `xs:untypedAtomic`. */
  declare readonly primitive: AtomicType;
  /** This type if it is built in, and otherwise the nearest built-in type that it derives from. */
  declare readonly builtIn: AtomicType;

  constructor(
    readonly local: string,
    readonly base: AtomicType | undefined,
    kinds: number,
    complete: boolean,
    builtIn?: AtomicType,
  ) {
    super(kinds, complete);
    this.primitive = base?.base ? base.primitive : this;
    this.builtIn = builtIn ?? this;
  }

  /** The type with this local name in the XML Schema namespace. */
  static named(local: string): AtomicType | undefined {
    return BY_NAME.get(local);
  }

  static all(): Iterable<AtomicType> {
    return BY_NAME.values();
  }

  /** Whether this type is `ancestor` or a restriction of it. */
  derivesFrom(ancestor: AtomicType): boolean {
    return this === ancestor || (this.base?.derivesFrom(ancestor) ?? false);
  }

  /** For a type that a schema defines: the cast of a value to it, or undefined if that fails. */
  restrict?(value: Atomic, namespaces?: Namespaces): Atomic | undefined;

  /** For a type that a schema defines: what a value that could not be cast to it should have been, in words. */
  expectation?(value: Atomic): string | undefined;

  override matches(item: Item): boolean {
    const type = atomicTypeOf(item);
    return type !== undefined && (this.complete ? type.within(this.kinds) : type.derivesFrom(this));
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    return other instanceof AtomicType && other.derivesFrom(this);
  }

  override toString(): string {
    return `xs:${this.local}`;
  }
}

export const XS_ANY_ATOMIC: AtomicType = new AtomicType("anyAtomicType", undefined, Kinds.ATOMIC, true);

function primitive(local: string, kinds: number): AtomicType {
  return new AtomicType(local, XS_ANY_ATOMIC, kinds, kinds !== Kinds.GREGORIAN);
}

function restriction(local: string, base: AtomicType): AtomicType {
  return new AtomicType(local, base, base.kinds, false);
}

export const XS_NUMERIC: AtomicType = primitive("numeric", Kinds.NUMERIC);
/** The type with no instances. */
export const XS_ERROR: AtomicType = primitive("error", 0);
export const XS_UNTYPED_ATOMIC: AtomicType = primitive("untypedAtomic", Kinds.UNTYPED);
export const XS_STRING: AtomicType = primitive("string", Kinds.STRING);
export const XS_ANY_URI: AtomicType = primitive("anyURI", Kinds.ANY_URI);
export const XS_BOOLEAN: AtomicType = primitive("boolean", Kinds.BOOLEAN);
export const XS_DECIMAL: AtomicType = primitive("decimal", Kinds.DECIMAL | Kinds.INTEGER);
export const XS_INTEGER: AtomicType = new AtomicType("integer", XS_DECIMAL, Kinds.INTEGER, true);
export const XS_FLOAT: AtomicType = primitive("float", Kinds.FLOAT);
export const XS_DOUBLE: AtomicType = primitive("double", Kinds.DOUBLE);
export const XS_DURATION: AtomicType = primitive("duration", Kinds.DURATION);
export const XS_YEAR_MONTH_DURATION: AtomicType = restriction("yearMonthDuration", XS_DURATION);
export const XS_DAY_TIME_DURATION: AtomicType = restriction("dayTimeDuration", XS_DURATION);
export const XS_DATE_TIME: AtomicType = primitive("dateTime", Kinds.DATE_TIME);
export const XS_DATE_TIME_STAMP: AtomicType = restriction("dateTimeStamp", XS_DATE_TIME);
export const XS_DATE: AtomicType = primitive("date", Kinds.DATE);
export const XS_TIME: AtomicType = primitive("time", Kinds.TIME);
export const XS_G_YEAR_MONTH: AtomicType = primitive("gYearMonth", Kinds.GREGORIAN);
export const XS_G_YEAR: AtomicType = primitive("gYear", Kinds.GREGORIAN);
export const XS_G_MONTH_DAY: AtomicType = primitive("gMonthDay", Kinds.GREGORIAN);
export const XS_G_MONTH: AtomicType = primitive("gMonth", Kinds.GREGORIAN);
export const XS_G_DAY: AtomicType = primitive("gDay", Kinds.GREGORIAN);
export const XS_HEX_BINARY: AtomicType = primitive("hexBinary", Kinds.HEX_BINARY);
export const XS_BASE64_BINARY: AtomicType = primitive("base64Binary", Kinds.BASE64_BINARY);
export const XS_QNAME: AtomicType = primitive("QName", Kinds.QNAME);
export const XS_NOTATION: AtomicType = primitive("NOTATION", Kinds.NOTATION);

export const XS_NORMALIZED_STRING: AtomicType = restriction("normalizedString", XS_STRING);
const XS_TOKEN: AtomicType = restriction("token", XS_NORMALIZED_STRING);
export const XS_LANGUAGE: AtomicType = restriction("language", XS_TOKEN);
export const XS_NMTOKEN: AtomicType = restriction("NMTOKEN", XS_TOKEN);
export const XS_NAME: AtomicType = restriction("Name", XS_TOKEN);
export const XS_NCNAME: AtomicType = restriction("NCName", XS_NAME);
export const XS_IDREF: AtomicType = restriction("IDREF", XS_NCNAME);
export const XS_ENTITY: AtomicType = restriction("ENTITY", XS_NCNAME);
const XS_NON_NEGATIVE_INTEGER: AtomicType = restriction("nonNegativeInteger", XS_INTEGER);

/** Makes a chain of restrictions, each derived from the one before. */
function chain(base: AtomicType, ...locals: string[]): AtomicType[] {
  const types: AtomicType[] = [];
  for (const local of locals) types.push(restriction(local, types.at(-1) ?? base));
  return types;
}

/** Every built-in type. They do not register themselves, since a standalone bundle drops a constant that nothing names. */
const BUILT_IN: readonly AtomicType[] = [
  XS_ANY_ATOMIC,
  XS_NUMERIC,
  XS_ERROR,
  XS_UNTYPED_ATOMIC,
  XS_STRING,
  XS_ANY_URI,
  XS_BOOLEAN,
  XS_DECIMAL,
  XS_INTEGER,
  XS_FLOAT,
  XS_DOUBLE,
  XS_DURATION,
  XS_YEAR_MONTH_DURATION,
  XS_DAY_TIME_DURATION,
  XS_DATE_TIME,
  XS_DATE_TIME_STAMP,
  XS_DATE,
  XS_TIME,
  XS_G_YEAR_MONTH,
  XS_G_YEAR,
  XS_G_MONTH_DAY,
  XS_G_MONTH,
  XS_G_DAY,
  XS_HEX_BINARY,
  XS_BASE64_BINARY,
  XS_QNAME,
  XS_NOTATION,
  XS_NORMALIZED_STRING,
  XS_TOKEN,
  XS_LANGUAGE,
  XS_NMTOKEN,
  XS_NAME,
  XS_NCNAME,
  XS_IDREF,
  XS_ENTITY,
  XS_NON_NEGATIVE_INTEGER,
  restriction("ID", XS_NCNAME),
  restriction("positiveInteger", XS_NON_NEGATIVE_INTEGER),
  ...chain(XS_INTEGER, "nonPositiveInteger", "negativeInteger"),
  ...chain(XS_INTEGER, "long", "int", "short", "byte"),
  ...chain(XS_NON_NEGATIVE_INTEGER, "unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"),
];
const BY_NAME: ReadonlyMap<string, AtomicType> = new Map(BUILT_IN.map((type) => [type.local, type]));

/** The type of an atomic value; undefined for any other item. */
export function atomicTypeOf(item: Atomic): AtomicType;
export function atomicTypeOf(item: Item): AtomicType | undefined;
export function atomicTypeOf(item: Item): AtomicType | undefined {
  switch (typeof item) {
    case "string":
      return XS_STRING;
    case "number":
    case "bigint":
      return XS_INTEGER;
    case "boolean":
      return XS_BOOLEAN;
    default:
      return item instanceof AtomicValue ? item.type : undefined;
  }
}
