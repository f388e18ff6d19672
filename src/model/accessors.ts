/** The accessors that every construct needs: the string value, the atomized value and the effective boolean value. */
import type { Atomic } from "./atomic/atomic_value.ts";
import { toDouble } from "./atomic/cast.ts";
import { UntypedAtomic } from "./atomic/strings.ts";
import { fail, quote } from "./error.ts";
import { FunctionItem } from "./function_item.ts";
import { annotationOf, isNilled } from "./tree/annotations.ts";
import { count, EMPTY, head, IntegerRange, isItem, type Item, type Sequence, toArray } from "./sequence.ts";
import { COMMENT } from "./tree/columns.ts";
import { XdmNode } from "./tree/node.ts";
import { atomicTypeOf } from "./types/atomic_type.ts";
import { type ItemType, Kinds } from "./types/item_type.ts";
import { KIND_NAMES } from "./types/node_type.ts";
import { SequenceType, typeOfKinds, ZERO_OR_MORE } from "./types/sequence_type.ts";

/** `fn:string` of an item. */
export function stringValue(item: Item): string {
  if (typeof item === "string") return item;
  if (item instanceof XdmNode) return item.tree.stringValue(item.row);
  return item instanceof FunctionItem
    ? fail("FOTY0014", `There is no string value for ${describe(item)}`)
    : item.toString();
}

/** `fn:number` of an item. */
export function numberValue(item: Item | undefined): number {
  if (typeof item === "number") return item;
  if (item === undefined) return NaN;
  if (item instanceof XdmNode) return item.tree.numberValue(item.row);
  return item instanceof FunctionItem ? numberValue(head(atomize(item))) : toDouble(item);
}

/** The typed value of any node. That of a validated one may be empty, or a list. */
export function atomizeNode(node: XdmNode): Sequence {
  const type = annotationOf(node);
  return type === undefined ? typedValue(node) : isNilled(node) ? EMPTY : type.typedValue(node);
}

/** The typed value of a node that is known to be untyped. */
export function typedValue(node: XdmNode): Atomic {
  return node.kind >= COMMENT ? node.stringValue : new UntypedAtomic(node.stringValue);
}

/** Atomization (XPath 3.1 section 2.4.2). Every item of the result is atomic. */
export function atomize(sequence: Sequence): Sequence {
  if (typeof sequence !== "object" || sequence instanceof IntegerRange) return sequence;
  if (sequence instanceof XdmNode) return atomizeNode(sequence);
  return isItem(sequence) && !(sequence instanceof FunctionItem) ? sequence : atomizeToArray(sequence);
}

/** Atomizes a sequence onto the end of an array, which it returns. */
export function atomizeToArray(sequence: Sequence, target: Atomic[] = []): Atomic[] {
  for (const item of toArray(sequence)) {
    if (item instanceof XdmNode) {
      if (item.tree.annotations === undefined) target.push(typedValue(item));
      else atomizeToArray(atomizeNode(item), target);
    } else if (item instanceof FunctionItem) {
      const members = item.members ?? fail("FOTY0013", `Cannot atomize ${describe(item)}`);
      for (const member of members) atomizeToArray(member, target);
    } else target.push(item);
  }
  return target;
}

const STRING_NODES = Kinds.COMMENT | Kinds.PROCESSING_INSTRUCTION | Kinds.NAMESPACE;

function atomizedItemType(type: ItemType): ItemType {
  if (type.within(Kinds.ATOMIC)) return type;
  if (type.overlaps(Kinds.ARRAY)) return typeOfKinds(Kinds.ATOMIC);
  const untyped = type.overlaps(Kinds.NODE & ~STRING_NODES) ? Kinds.UNTYPED : 0;
  return typeOfKinds(type.kinds & Kinds.ATOMIC | untyped | (type.overlaps(STRING_NODES) ? Kinds.STRING : 0));
}

/** The static type of the result of atomizing a value of this type. */
export function atomizedType(type: SequenceType): SequenceType {
  return new SequenceType(
    atomizedItemType(type.item),
    type.item.overlaps(Kinds.ARRAY) ? ZERO_OR_MORE : type.cardinality,
  );
}

/** The effective boolean value (XPath 3.1 section 2.4.3). */
export function effectiveBoolean(sequence: Sequence): boolean {
  if (typeof sequence !== "object") return Boolean(sequence);
  const first = head(sequence);
  if (first === undefined) return false;
  if (first instanceof XdmNode) return true;
  if (count(sequence) === 1) {
    if (typeof first !== "object") return Boolean(first);
    const type = atomicTypeOf(first);
    if (type?.overlaps(Kinds.TEXTUAL)) return String(first) !== "";
    // The cast of a tiny decimal to a double could underflow.
    if (type?.overlaps(Kinds.DECIMAL)) return String(first) !== "0";
    if (type?.overlaps(Kinds.NUMERIC)) return Boolean(numberValue(first));
  }
  return fail("FORG0006", `There is no effective boolean value for ${describe(sequence)}`);
}

/** Describes a value for an error message. */
export function describe(sequence: Sequence): string {
  const item = head(sequence);
  const length = count(sequence);
  if (item === undefined) return "an empty sequence";
  if (length > 1) return `a sequence of ${length} items starting with ${describe(item)}`;
  if (item instanceof XdmNode) return `the node ${KIND_NAMES[item.kind]}(${item.name})`;
  if (!(item instanceof FunctionItem)) return `the ${atomicTypeOf(item)} ${quote(String(item))}`;
  if (item.kind !== Kinds.FUNCTION) return item.kind === Kinds.MAP ? "a map" : "an array";
  return item.name ? `the function ${item.name}#${item.arity}` : "an anonymous function";
}
