/** Function, map and array tests (XPath 3.1 sections 2.5.5.7 to 2.5.5.9). */
import type { XdmArray } from "../collections/array.ts";
import type { XdmMap } from "../collections/map.ts";
import { FunctionItem, type Signature } from "../function_item.ts";
import type { Item } from "../sequence.ts";
import { XS_ANY_ATOMIC } from "./atomic_type.ts";
import { ItemType, Kinds } from "./item_type.ts";
import { ONE_ATOMIC, ONE_INTEGER, SequenceType, ZERO } from "./sequence_type.ts";

/** Whether the item is a map. */
export function isMap(item: Item): item is XdmMap {
  return item instanceof FunctionItem && item.kind === Kinds.MAP;
}

/** Whether the item is an array. */
function isXdmArray(item: Item): item is XdmArray {
  return item instanceof FunctionItem && item.kind === Kinds.ARRAY;
}

/** Whether a function with the signature `actual` can stand wherever one with `expected` can. */
export function signatureSubsumes(expected: Signature, actual: Signature): boolean {
  return expected.parameters.length === actual.parameters.length && expected.result.subsumes(actual.result) &&
    actual.parameters.every((parameter, i) => parameter.subsumes(expected.parameters[i]));
}

/** `function(*)`, or `function(A, B) as R`. */
export class FunctionType extends ItemType {
  /** @param signature Undefined for `function(*)`. */
  constructor(readonly signature: Signature | undefined) {
    super(!signature || signature.parameters.length === 1 ? Kinds.CALLABLE : Kinds.FUNCTION, !signature);
  }

  override matches(item: Item): boolean {
    if (!(item instanceof FunctionItem)) return false;
    if (!this.signature) return true;
    if (item.kind === Kinds.FUNCTION) return signatureSubsumes(this.signature, item.signature);
    // Whether a map or an array matches depends on its content.
    const { parameters, result } = this.signature;
    if (parameters.length !== 1 || !item.signature.parameters[0].subsumes(parameters[0])) return false;
    if (isMap(item)) return result.allowsZero && new MapType(XS_ANY_ATOMIC, result).matches(item);
    return new ArrayType(result).matches(item);
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    const signature = signatureOf(other);
    return signature !== undefined && signatureSubsumes(this.signature!, signature);
  }

  override toString(): string {
    const { signature } = this;
    return signature ? `function(${signature.parameters.join(", ")}) as ${signature.result}` : "function(*)";
  }
}

/** `map(K, V)`. */
export class MapType extends ItemType {
  constructor(readonly key: ItemType, readonly value: SequenceType, complete = true) {
    super(Kinds.MAP, complete && key === XS_ANY_ATOMIC && value.subsumes(SequenceType.ANY));
  }

  override matches(item: Item): boolean {
    return isMap(item) && (this.complete || item.conformsTo(this));
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    return other instanceof MapType && this.key.subsumes(other.key) && this.value.subsumes(other.value);
  }

  override toString(): string {
    return this.complete ? "map(*)" : `map(${this.key}, ${this.value})`;
  }
}

/** `array(T)`. */
export class ArrayType extends ItemType {
  constructor(readonly member: SequenceType) {
    super(Kinds.ARRAY, member.subsumes(SequenceType.ANY));
  }

  override matches(item: Item): boolean {
    return isXdmArray(item) && (this.complete || item.conformsTo(this.member));
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    return other instanceof ArrayType && this.member.subsumes(other.member);
  }

  override toString(): string {
    return this.complete ? "array(*)" : `array(${this.member})`;
  }
}

/** `function(*)`. */
export const ANY_FUNCTION: FunctionType = new FunctionType(undefined);
/** `map(*)`. */
export const ANY_MAP: MapType = new MapType(XS_ANY_ATOMIC, SequenceType.ANY);
/** `array(*)`. */
export const ANY_ARRAY: ArrayType = new ArrayType(SequenceType.ANY);

/** The signature that all instances of a type can be called with, if it is known. */
export function signatureOf(type: ItemType): Signature | undefined {
  if (type instanceof FunctionType) return type.signature;
  if (type.within(Kinds.MAP)) {
    const { value } = type instanceof MapType ? type : ANY_MAP;
    return { parameters: [ONE_ATOMIC], result: value.times(value.cardinality | ZERO) };
  }
  if (!type.within(Kinds.ARRAY)) return undefined;
  const { member } = type instanceof ArrayType ? type : ANY_ARRAY;
  return { parameters: [ONE_INTEGER], result: member };
}
