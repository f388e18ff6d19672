/** The meaning of a general comparison (XPath 3.1 section 3.7.2). */
import { atomizeToArray, effectiveBoolean, numberValue, stringValue, typedValue } from "./accessors.ts";
import { AtomicIndex } from "./atomic_index.ts";
import { type AtomicType, atomicTypeOf, XS_DOUBLE, XS_DURATION, XS_STRING } from "./atomic_type.ts";
import type { Atomic } from "./atomic_value.ts";
import { cast, toDouble, untypedToDouble } from "./cast.ts";
import type { Collation } from "./collation.ts";
import { COMMENT } from "./columns.ts";
import { compareAtomics } from "./compare.ts";
import { Double } from "./floating.ts";
import { FunctionItem } from "./function_item.ts";
import { Kinds } from "./item_type.ts";
import type { Namespaces } from "./namespaces.ts";
import { XdmNode } from "./node.ts";
import { isNotANumber, isNumeric, promoteToDouble } from "./numeric.ts";
import { CONVERSES, isEquality, relate, relateNumbers, relateStrings, type Relation } from "./relation.ts";
import { count, head, IntegerRange, isItem, type Item, scan, type Sequence } from "./sequence.ts";
import { UntypedAtomic } from "./strings.ts";

/** Trying each pair is quicker than preparing a sequence that is no longer than this. */
const SHORT = 12;

function isText(item: Item): item is string | UntypedAtomic {
  return typeof item === "string" || item instanceof UntypedAtomic;
}

function isString(value: Atomic): boolean {
  return atomicTypeOf(value)!.kinds === Kinds.STRING;
}

/** Whether the sequence is one `xs:boolean`. */
export function isLoneBoolean(sequence: Sequence): boolean {
  return typeof sequence === "object"
    ? typeof head(sequence) === "boolean" && count(sequence) === 1
    : typeof sequence === "boolean";
}

/** The atomized values of a sequence, by type. All the values of a group are converted alike for a comparison. */
function groupByType(sequence: Sequence): Atomic[][] {
  const groups = new Map<AtomicType | undefined, Atomic[]>();
  for (const value of atomizeToArray(sequence)) {
    const type = atomicTypeOf(value), group = groups.get(type);
    if (group) group.push(value);
    else groups.set(type, [value]);
  }
  return [...groups.values()];
}

/** Decides whether some value of one sequence stands in a relation to some value of another. */
export class GeneralComparer {
  private converseComparer: GeneralComparer | undefined = undefined;
  /** For `=`: each long sequence that has been searched, with the keys of its strings once it is searched again. */
  private readonly searched = new WeakMap<object, Set<string> | "once" | "not text">();

  /** @param namespaces For an untyped value that is compared with a name. */
  constructor(
    readonly relation: Relation,
    readonly collation: Collation,
    private readonly backwardsCompatible: boolean,
    private readonly namespaces: Namespaces,
  ) {}

  /** The same comparison with its sides exchanged. */
  get converse(): GeneralComparer {
    const { relation, collation, backwardsCompatible, namespaces } = this;
    return this.converseComparer ??= isEquality(relation)
      ? this
      : new GeneralComparer(CONVERSES[relation], collation, backwardsCompatible, namespaces);
  }

  /** Whether two strings are compared as numbers, as XPath 1.0 does for `<` and its kin. */
  get isAlwaysNumeric(): boolean {
    return this.backwardsCompatible && !isEquality(this.relation);
  }

  /** The whole comparison. */
  sequences(a: Sequence, b: Sequence, timezone: number): boolean {
    if (this.backwardsCompatible && (isLoneBoolean(a) || isLoneBoolean(b))) {
      return relateNumbers(this.relation, Number(effectiveBoolean(a)), Number(effectiveBoolean(b)));
    }
    if (isItem(a)) return this.itemWith(a, b, timezone);
    if (isItem(b)) return this.converse.itemWith(b, a, timezone);
    if (a.length <= SHORT) return scan(a, (item) => this.itemWith(item, b, timezone));
    if (b.length <= SHORT) return scan(b, (item) => this.converse.itemWith(item, a, timezone));
    const others = groupByType(b);
    return groupByType(a).some((group) => others.some((other) => this.groups(group, other, timezone)));
  }

  /** Compares an item with each of a sequence, apart from XPath 1.0's rule for a lone boolean. */
  private itemWith(a: Item, b: Sequence, timezone: number): boolean {
    if (isItem(b)) return this.items(a, b, timezone);
    if (b.length <= 1) return b.length === 1 && this.items(a, head(b)!, timezone);
    if (a instanceof FunctionItem) return atomizeToArray(a).some((value) => this.itemWith(value, b, timezone));
    const value = a instanceof XdmNode ? typedValue(a) : a;
    if (b instanceof IntegerRange) return this.itemWith(value, this.candidates(value, b), timezone);
    const keys = this.relation === "eq" && b.length > SHORT && isText(value) ? this.keysOf(b) : undefined;
    if (keys) return keys.has(this.collation.key(String(value)));
    return scan(b, (item) => this.items(value, item, timezone));
  }

  /** Compares the string value of a node whose typed value is untyped with each item of a sequence. */
  untypedWith(text: string, b: Sequence, timezone: number): boolean {
    if (typeof b === "string") return this.strings(text, b);
    if (b instanceof XdmNode) return this.strings(text, b.stringValue);
    return this.sequences(new UntypedAtomic(text), b, timezone);
  }

  /** Compares two values that are strings or untyped. */
  strings(a: string, b: string): boolean {
    if (this.isAlwaysNumeric) return relateNumbers(this.relation, toDouble(a), toDouble(b));
    return relateStrings(this.relation, a, b, this.collation);
  }

  /** Compares two items, apart from XPath 1.0's rule for a lone boolean. */
  items(a: Item, b: Item, timezone: number): boolean {
    if (a instanceof XdmNode) {
      if (typeof b === "string") return this.strings(a.stringValue, b);
      if (b instanceof XdmNode) return this.strings(a.stringValue, b.stringValue);
      if (isNumeric(b) && (this.backwardsCompatible || a.kind < COMMENT)) {
        const number = this.backwardsCompatible ? numberValue(a) : untypedToDouble(a.stringValue);
        return relateNumbers(this.relation, number, promoteToDouble(b));
      }
      return this.items(typedValue(a), b, timezone);
    }
    if (b instanceof XdmNode) return this.converse.items(b, a, timezone);
    if (a instanceof FunctionItem) return atomizeToArray(a).some((value) => this.items(value, b, timezone));
    if (b instanceof FunctionItem) return this.itemWith(a, atomizeToArray(b), timezone);
    if (isText(a) && isText(b)) return this.strings(String(a), String(b));
    if (typeof a === "number" && typeof b === "number") return relateNumbers(this.relation, a, b);
    if (this.comparesAsDoubles(a, b)) return relateNumbers(this.relation, toDouble(a), toDouble(b));
    return relate(this.relation, this.convert(a, b), this.convert(b, a), this.collation, timezone);
  }

  /** The members of a range that stand for all of them in a comparison with a value. */
  private candidates(value: Atomic, { first, length }: IntegerRange): Sequence {
    const last = first + length - 1, nearest = Math.round(toDouble(value)) || 0;
    return this.relation === "eq" ? Math.max(first, Math.min(last, nearest)) : [first, last];
  }

  private comparesAsDoubles(a: Atomic, b: Atomic): boolean {
    return this.backwardsCompatible && (this.isAlwaysNumeric || isNumeric(a) || isNumeric(b));
  }

  /** A value as it is compared with another. */
  private convert(value: Atomic, other: Atomic): Atomic {
    if (this.comparesAsDoubles(value, other)) return new Double(toDouble(value));
    if (this.backwardsCompatible && isString(other)) return String(value);
    return value instanceof UntypedAtomic ? cast(value, untypedTarget(atomicTypeOf(other)!), this.namespaces) : value;
  }

  /** The collation keys of a sequence of strings and nodes that is searched repeatedly, as in `*[@id = $ids]`. */
  private keysOf(sequence: Exclude<Sequence, Item>): Set<string> | undefined {
    const known = this.searched.get(sequence);
    if (known === undefined) this.searched.set(sequence, "once");
    if (known !== "once") return typeof known === "object" ? known : undefined;
    const keys = new Set<string>();
    const mixed = scan(sequence, (item) => {
      if (!isText(item) && !(item instanceof XdmNode)) return true;
      keys.add(this.collation.key(stringValue(item)));
    });
    this.searched.set(sequence, mixed ? "not text" : keys);
    return mixed ? undefined : keys;
  }

  /** Compares two lists, each of one type, in linear time. */
  private groups(a: Atomic[], b: Atomic[], timezone: number): boolean {
    const { relation, collation } = this;
    // The first pair also shows whether the two types can be compared at all.
    if (this.items(a[0], b[0], timezone)) return true;
    if (relation === "ne") {
      return a.some((value) => this.items(value, b[0], timezone)) || this.itemWith(a[0], b, timezone);
    }
    const left = a.map((value) => this.convert(value, b[0])).filter((value) => !isNotANumber(value));
    const right = b.map((value) => this.convert(value, a[0])).filter((value) => !isNotANumber(value));
    if (left.length === 0 || right.length === 0) return false;
    if (relation === "eq") {
      const index = new AtomicIndex<true>(collation, timezone);
      for (const value of right) index.set(value, true);
      return left.some((value) => index.has(value));
    }
    const extreme = (values: Atomic[], sign: number): Atomic =>
      values.reduce((best, value) => sign * compareAtomics(value, best, collation, timezone) > 0 ? value : best);
    const sign = relation === "gt" || relation === "ge" ? 1 : -1;
    return relate(relation, extreme(left, sign), extreme(right, -sign), collation, timezone);
  }
}

/** The type that an untyped value is cast to for a comparison with a value of this type. */
function untypedTarget(type: AtomicType): AtomicType {
  if (type.within(Kinds.NUMERIC)) return XS_DOUBLE;
  if (type.kinds === Kinds.UNTYPED) return XS_STRING;
  return type.primitive === XS_DURATION ? type : type.primitive;
}
