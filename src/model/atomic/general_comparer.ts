/** The meaning of a general comparison (XPath 3.1 section 3.7.2). */
import { atomizeToArray, effectiveBoolean, typedValue } from "../accessors.ts";
import { AtomicIndex } from "../collections/atomic_index.ts";
import type { NumberRules } from "../dialect.ts";
import { XsltError } from "../error.ts";
import { FunctionItem } from "../function_item.ts";
import type { Namespaces } from "../names/namespaces.ts";
import { count, head, IntegerRange, isItem, type Item, scan, type Sequence } from "../sequence.ts";
import { COMMENT } from "../tree/columns.ts";
import { XdmNode } from "../tree/node.ts";
import type { Tree } from "../tree/tree.ts";
import { type AtomicType, atomicTypeOf, XS_DOUBLE, XS_DURATION, XS_STRING } from "../types/atomic_type.ts";
import { Kinds } from "../types/item_type.ts";
import type { Atomic } from "./atomic_value.ts";
import { cast, toDouble, untypedToDouble } from "./cast.ts";
import { CODEPOINT_COLLATION, type Collation } from "./collation.ts";
import { Double } from "./floating.ts";
import { isNotANumber, isNumeric, promoteToDouble } from "./numeric.ts";
import { CONVERSES, isEquality, relate, relateNumbers, relateStrings, type Relation } from "./relation.ts";
import { UntypedAtomic } from "./strings.ts";
import { numberReader, readNumber } from "./xpath1_numbers.ts";

/** Up to this length, comparing with each item of a sequence is quicker than preparing the sequence for searches. */
const SHORT = 12;
/** Preparing a sequence costs about as much as this many scans of it. */
const SCANS_BEFORE_PREPARING = 3;

/** Compares a value with all the items of some sequence. */
type Search = (value: Atomic) => boolean;

/** What is remembered about a long sequence. It keeps both `$a = $b` and `*[@id = $ids]` from taking quadratic time. */
interface SearchCache {
  readonly timezone: number;
  scans: number;
  /** The prepared searches, by the type of the value that is searched for. */
  readonly searches: Map<AtomicType, Search | undefined>;
}

function isText(item: Item): item is string | UntypedAtomic {
  return typeof item === "string" || item instanceof UntypedAtomic;
}

function isString(value: Atomic): boolean {
  return atomicTypeOf(value).kinds === Kinds.STRING;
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
    const type = atomicTypeOf(value);
    const group = groups.get(type);
    if (group) group.push(value);
    else groups.set(type, [value]);
  }
  return [...groups.values()];
}

/** Decides whether some value of one sequence stands in a relation to some value of another. */
export class GeneralComparer {
  /** Whether all that it asks of two strings is whether they are the same code points. */
  declare readonly comparesIdentity: boolean;
  private converseComparer: GeneralComparer | undefined = undefined;
  private readonly searchCaches = new WeakMap<object, SearchCache>();

  /** @param namespaces They resolve the prefix of an untyped value that is compared with a QName. */
  constructor(
    readonly relation: Relation,
    readonly collation: Collation,
    private readonly backwardsCompatible: boolean,
    private readonly namespaces: Namespaces,
    private readonly numbers: NumberRules = "xpath3",
  ) {
    this.comparesIdentity = isEquality(relation) && collation === CODEPOINT_COLLATION;
  }

  /** The same comparison with its sides exchanged. */
  get converse(): GeneralComparer {
    const { relation, collation, backwardsCompatible, namespaces } = this;
    return this.converseComparer ??= isEquality(relation)
      ? this
      : new GeneralComparer(CONVERSES[relation], collation, backwardsCompatible, namespaces, this.numbers);
  }

  /** Whether two strings are compared as numbers, as XPath 1.0 does for `<`, `<=`, `>` and `>=`. */
  private get isAlwaysNumeric(): boolean {
    return this.backwardsCompatible && !isEquality(this.relation);
  }

  /** Compares two sequences by all the rules of a general comparison. */
  sequences(a: Sequence, b: Sequence, timezone: number): boolean {
    if (this.backwardsCompatible && (isLoneBoolean(a) || isLoneBoolean(b))) {
      return relateNumbers(this.relation, this.numberBesideBoolean(a), this.numberBesideBoolean(b));
    }
    if (isItem(a)) return this.itemWith(a, b, timezone);
    if (isItem(b)) return this.converse.itemWith(b, a, timezone);
    return a.length <= b.length
      ? scan(a, (item) => this.itemWith(item, b, timezone))
      : scan(b, (item) => this.converse.itemWith(item, a, timezone));
  }

  /**
   * Converts one operand of a comparison with a boolean to a number. XPath 1.0 itself orders a boolean and a number or
   * string as numbers, but a boolean and nodes as booleans.
   */
  private numberBesideBoolean(side: Sequence): number {
    const first = head(side);
    const isValue = first !== undefined && !(first instanceof XdmNode);
    return this.numbers !== "xpath3" && this.isAlwaysNumeric && isValue
      ? this.number(first)
      : Number(effectiveBoolean(side));
  }

  private number(item: Item): number {
    return readNumber(item, this.numbers);
  }

  /** Compares an item with each of a sequence, apart from XPath 1.0's rule for a lone boolean. */
  private itemWith(a: Item, b: Sequence, timezone: number): boolean {
    if (isItem(b)) return this.items(a, b, timezone);
    if (b.length <= 1) return b.length === 1 && this.items(a, head(b)!, timezone);
    if (a instanceof FunctionItem) return atomizeToArray(a).some((value) => this.itemWith(value, b, timezone));
    const value = a instanceof XdmNode ? typedValue(a) : a;
    if (b instanceof IntegerRange) return this.itemWith(value, this.candidates(value, b), timezone);
    const search = b.length > SHORT ? this.searchOf(b, value, timezone) : undefined;
    return search ? search(value) : scan(b, (item) => this.items(value, item, timezone));
  }

  /** Compares the string value of a node whose typed value is untyped with each item of a sequence. */
  untypedWith(text: string, b: Sequence, timezone: number): boolean {
    if (typeof b === "string") return this.strings(text, b);
    if (b instanceof XdmNode) return this.strings(text, b.stringValue);
    return this.sequences(new UntypedAtomic(text), b, timezone);
  }

  /** Compares two values that are strings or untyped. */
  strings(a: string, b: string): boolean {
    if (this.comparesIdentity) return (a === b) === (this.relation === "eq");
    if (this.isAlwaysNumeric) return relateNumbers(this.relation, this.number(a), this.number(b));
    return relateStrings(this.relation, a, b, this.collation);
  }

  /** Compares a node with a value that is a string or untyped. */
  private nodeWith({ tree, row }: XdmNode, text: string): boolean {
    return this.rowWith(tree, row, text);
  }

  /** Does what `nodeWith` does, for a node that has no handle. */
  rowWith(tree: Tree, row: number, text: string): boolean {
    if (!this.comparesIdentity) return this.strings(tree.stringValue(row), text);
    return tree.hasValue(row, text) === (this.relation === "eq");
  }

  /** The number that an untyped node is taken for beside a number. Plain digits are read from the source's bytes. */
  numberAt(tree: Tree, row: number): number {
    if (this.backwardsCompatible) return tree.numberValue(row, numberReader(this.numbers));
    const number = tree.numberValue(row);
    return Number.isNaN(number) ? untypedToDouble(tree.stringValue(row)) : number;
  }

  /** Compares two items, apart from XPath 1.0's rule for a lone boolean. */
  items(a: Item, b: Item, timezone: number): boolean {
    if (a instanceof XdmNode) {
      if (typeof b === "string") return this.nodeWith(a, b);
      if (b instanceof XdmNode) return this.nodeWith(a, b.stringValue);
      if (b instanceof UntypedAtomic) return this.nodeWith(a, b.value);
      if (isNumeric(b) && (this.backwardsCompatible || a.kind < COMMENT)) {
        return relateNumbers(this.relation, this.numberAt(a.tree, a.row), promoteToDouble(b));
      }
      return this.items(typedValue(a), b, timezone);
    }
    if (b instanceof XdmNode) return this.converse.items(b, a, timezone);
    if (a instanceof FunctionItem) return atomizeToArray(a).some((value) => this.items(value, b, timezone));
    if (b instanceof FunctionItem) return this.itemWith(a, atomizeToArray(b), timezone);
    if (isText(a) && isText(b)) return this.strings(String(a), String(b));
    if (typeof a === "number" && typeof b === "number") return relateNumbers(this.relation, a, b);
    if (this.comparesAsDoubles(a, b)) return relateNumbers(this.relation, this.number(a), this.number(b));
    return relate(this.relation, this.convert(a, b), this.convert(b, a), this.collation, timezone);
  }

  /** The members of a range that are enough to decide its comparison with a value. */
  private candidates(value: Atomic, { first, length }: IntegerRange): Sequence {
    const last = first + length - 1;
    const nearest = Math.round(toDouble(value)) || 0;
    return this.relation === "eq" ? Math.max(first, Math.min(last, nearest)) : [first, last];
  }

  private comparesAsDoubles(a: Atomic, b: Atomic): boolean {
    return this.backwardsCompatible && (this.isAlwaysNumeric || isNumeric(a) || isNumeric(b));
  }

  /** Converts a value to the type in which it is compared with `other`. */
  private convert(value: Atomic, other: Atomic): Atomic {
    if (this.comparesAsDoubles(value, other)) return new Double(this.number(value));
    if (this.backwardsCompatible && isString(other)) return String(value);
    return value instanceof UntypedAtomic ? cast(value, untypedTarget(atomicTypeOf(other)), this.namespaces) : value;
  }

  /**
   * A fast search of a long sequence for values of the type of `value`. There is none until the sequence has been
   * scanned a few times.
   */
  private searchOf(sequence: Exclude<Sequence, Item>, value: Atomic, timezone: number): Search | undefined {
    let cache = this.searchCaches.get(sequence);
    if (cache?.timezone !== timezone) {
      cache = { timezone, scans: 0, searches: new Map() };
      this.searchCaches.set(sequence, cache);
    }
    if (cache.scans++ < SCANS_BEFORE_PREPARING) return undefined;
    const { searches } = cache;
    const type = atomicTypeOf(value);
    if (!searches.has(type)) {
      try {
        const parts = groupByType(sequence).map((group) => this.prepare(group, value, timezone));
        searches.set(type, parts.length === 1 ? parts[0] : (value) => parts.some((search) => search(value)));
      } catch (error) {
        if (!(error instanceof XsltError)) throw error;
        // Fall back on scanning, which may find a match before it reaches the item that raises the error.
        searches.set(type, undefined);
      }
    }
    return searches.get(type);
  }

  /** Prepares a constant-time search of some values of one type, for any value that has the type of `sample`. */
  private prepare(group: Atomic[], sample: Atomic, timezone: number): Search {
    const { relation, collation } = this;
    const [first] = group;
    // This fails if the two types cannot be compared.
    this.items(sample, first, timezone);
    let values = group.map((value) => this.convert(value, sample));
    if (relation !== "ne") values = values.filter((value) => !isNotANumber(value));
    if (relation === "eq") {
      const index = new AtomicIndex<true>(collation, timezone);
      for (const value of values) index.set(value, true);
      return (value) => index.has(this.convert(value, first));
    }
    // A value that differs from some member of the group differs from one of any two unequal members. A value that is
    // less than some member is less than the greatest. So one or two members decide the comparison.
    const decidingValues = relation === "ne"
      ? [values[0], values.find((value) => relate(relation, values[0], value, collation, timezone)) ?? values[0]]
      : values.slice(0, 1).map((start) =>
        values.reduce((best, value) => relate(relation, best, value, collation, timezone) ? value : best, start)
      );
    return (value) =>
      decidingValues.some((other) => relate(relation, this.convert(value, first), other, collation, timezone));
  }
}

/** The type that an untyped value is cast to for a comparison with a value of this type. */
function untypedTarget(type: AtomicType): AtomicType {
  if (type.within(Kinds.NUMERIC)) return XS_DOUBLE;
  if (type.kinds === Kinds.UNTYPED) return XS_STRING;
  return type.primitive === XS_DURATION ? type : type.primitive;
}
