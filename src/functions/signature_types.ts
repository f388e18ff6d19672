/**
 * The types that the signatures of built-in functions name. They are looked up, since the grammar of types belongs to
 * the XPath parser, which a run does without. A signature that needs another type adds it here.
 */
import { DOCUMENT, ELEMENT } from "../model/tree/columns.ts";
import { AtomicType, XS_STRING } from "../model/types/atomic_type.ts";
import { ANY_ARRAY, ANY_FUNCTION, ANY_MAP, FunctionType, MapType } from "../model/types/function_types.ts";
import type { ItemType } from "../model/types/item_type.ts";
import { ANY_NODE, NODE_OF_KIND } from "../model/types/node_type.ts";
import {
  ANY_ITEM,
  OCCURRENCES,
  ONE,
  ONE_ATOMIC,
  ONE_BOOLEAN,
  ONE_STRING,
  SequenceType,
  ZERO_OR_MORE,
} from "../model/types/sequence_type.ts";

const ITEM = new SequenceType(ANY_ITEM, ONE);
const ITEMS = SequenceType.ANY;
const ATOMICS = ONE_ATOMIC.times(ZERO_OR_MORE);

function functionOf(parameters: readonly SequenceType[], result: SequenceType): FunctionType {
  return new FunctionType({ parameters, result });
}

/** The item types that are not atomic, each under its XPath spelling. */
const ITEM_TYPES: ReadonlyMap<string, ItemType> = new Map([
  ANY_ITEM,
  ANY_NODE,
  NODE_OF_KIND[DOCUMENT],
  NODE_OF_KIND[ELEMENT],
  ANY_ARRAY,
  ANY_MAP,
  new MapType(XS_STRING, ITEM),
  ANY_FUNCTION,
  ...[ITEM, ITEMS].flatMap((parameter) =>
    [ITEMS, ATOMICS, ONE_BOOLEAN].map((result) => functionOf([parameter], result))
  ),
  ...[ITEM, ITEMS, ONE_ATOMIC, ONE_STRING].map((first) => functionOf([first, ITEMS], ITEMS)),
  ...[ITEM, ITEMS].map((first) => functionOf([first, ITEM], ITEMS)),
].map((type) => [type.toString(), type]));

function itemTypeNamed(name: string): ItemType | undefined {
  return name.startsWith("xs:") ? AtomicType.named(name.slice("xs:".length)) : ITEM_TYPES.get(name);
}

/** The sequence type with this spelling. The text is ours, so a mistake in it is a plain `Error`. */
export function typeNamed(text: string): SequenceType {
  if (text === "none") return SequenceType.NEVER;
  if (text === "empty-sequence()") return SequenceType.EMPTY;
  // The whole text is looked up first, since an occurrence indicator at the end of a function type belongs to its
  // result.
  const whole = itemTypeNamed(text);
  if (whole) return new SequenceType(whole, ONE);
  const item = itemTypeNamed(text.slice(0, -1));
  const occurrence = OCCURRENCES.get(text.slice(-1));
  if (!item || !occurrence) throw new Error(`Unknown type ${text} in a signature. Add it to signature_types.ts`);
  return new SequenceType(item, occurrence);
}
