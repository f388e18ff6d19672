import { describe } from "../../model/accessors.ts";
import { type Atomic, isAtomic } from "../../model/atomic/atomic_value.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { fail, located } from "../../model/error.ts";
import { appendTo, count, EMPTY, isItem, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { XS_ANY_ATOMIC } from "../../model/types/atomic_type.ts";
import { signatureOf } from "../../model/types/function_types.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { RecordType } from "../../model/types/record_type.ts";
import { multiplyCardinalities, SequenceType, ZERO, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { Literal } from "../literal.ts";
import { INSPECTED, type Operand, type Role } from "../operand.ts";

const KEYS: Role = {
  conditional: true,
  required: { type: new SequenceType(XS_ANY_ATOMIC, ZERO_OR_MORE), subject: "The key of a lookup" },
};

function notAContainer(item: Item): never {
  return fail("XPTY0004", `The left side of "?" must be a map or an array, but is ${describe(item)}`);
}

function valueAt(item: Item, key: Atomic): Sequence {
  if (item instanceof XdmMap) return item.get(key) ?? EMPTY;
  return item instanceof XdmArray ? item.call([key]) : notAContainer(item);
}

/** The values of a map or array under these keys, or under all of them. */
function valuesOf(item: Item, keys: Sequence | undefined): readonly Sequence[] {
  if (!(item instanceof XdmMap || item instanceof XdmArray)) return notAContainer(item);
  if (keys !== undefined) return toArray(keys).map((key) => valueAt(item, key as Atomic));
  return item instanceof XdmMap ? item.values() : item.members;
}

/** Fewer values than this are quicker to gather again than to remember. */
const FEWEST_REMEMBERED = 32;

/**
 * Caches the result of `?*` for a large map or array. The same sequence object is returned each time, so a filter on it
 * can have an index.
 */
const allValues = (): WeakMap<WeakKey, Sequence> => new WeakMap();

/** `base?key` and `base?*` (XPath 3.1 section 3.11.3). The unary form has `.` as its base. */
export class Lookup extends Expression {
  declare readonly base: Operand;
  /** Undefined for the wildcard. */
  declare readonly keys: Operand | undefined;

  constructor(base: Expression, keys: Expression | undefined) {
    super();
    this.base = this.operand(base, INSPECTED);
    this.keys = keys && this.operand(keys, KEYS);
  }

  protected override inferType(): SequenceType {
    const { item, cardinality } = this.base.expression.type;
    const keys = this.keys?.expression;
    if (!item.within(Kinds.MAP) && !item.within(Kinds.ARRAY)) return SequenceType.ANY;
    const name = keys instanceof Literal && typeof keys.value === "string" ? keys.value : undefined;
    const field = item instanceof RecordType && name !== undefined ? item.fields.get(name) : undefined;
    const value = field?.type.times(field.type.cardinality | (field.optional ? ZERO : 0)) ?? signatureOf(item)!.result;
    const lookups = multiplyCardinalities(cardinality, keys?.type.cardinality ?? ZERO_OR_MORE);
    return value.times(multiplyCardinalities(lookups, value.cardinality));
  }

  protected override label(): string {
    return this.keys ? "lookup" : "lookup *";
  }

  override toString(): string {
    return `(${this.base.expression}?${this.keys ? `(${this.keys.expression})` : "*"})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence();
    const keysOf = this.keys?.expression.elaborateSequence();
    const { location } = this;
    return (context) => {
      const containers = base(context);
      if (count(containers) === 0) return EMPTY;
      const keys = keysOf?.(context);
      try {
        if (keys !== undefined && isAtomic(keys) && isItem(containers)) return valueAt(containers, keys);
        const isWhole = keys === undefined && (containers instanceof XdmArray || containers instanceof XdmMap);
        const known = isWhole ? context.run.store(allValues).get(containers) : undefined;
        if (known !== undefined) return known;
        const items: Item[] = [];
        for (const container of toArray(containers)) {
          for (const value of valuesOf(container, keys)) appendTo(items, value);
        }
        if (isWhole && items.length >= FEWEST_REMEMBERED) context.run.store(allValues).set(containers, items);
        return items;
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}
