/** Reads the signatures of built-in functions, which are written as the specification writes them. */
import type { Atomic, Integer } from "../model/atomic/atomic_value.ts";
import type { DateTime } from "../model/atomic/date_time.ts";
import type { Duration } from "../model/atomic/duration.ts";
import type { Numeric } from "../model/atomic/numeric.ts";
import type { QNameValue } from "../model/atomic/strings.ts";
import type { XdmArray } from "../model/collections/array.ts";
import type { XdmMap } from "../model/collections/map.ts";
import type { FunctionItem } from "../model/function_item.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { AtomicType } from "../model/types/atomic_type.ts";
import { ANY_ARRAY, ANY_FUNCTION, ANY_MAP, ArrayType, FunctionType, MapType } from "../model/types/function_types.ts";
import type { ItemType } from "../model/types/item_type.ts";
import { ANY_NODE, KIND_NAMES, NODE_OF_KIND } from "../model/types/node_type.ts";
import { ANY_ITEM, OCCURRENCES, ONE, SequenceType } from "../model/types/sequence_type.ts";

/** What a body receives for one item of each type. Strings, doubles and integers are unboxed. */
interface Unboxed {
  "item()": Item;
  "node()": XdmNode;
  "element()": XdmNode;
  "document-node()": XdmNode;
  "map(*)": XdmMap;
  "array(*)": XdmArray;
  "function(*)": FunctionItem;
  "xs:anyAtomicType": Atomic;
  "xs:string": string;
  "xs:boolean": boolean;
  "xs:double": number;
  "xs:integer": Integer;
  "xs:numeric": Numeric;
  "xs:QName": QNameValue;
  "xs:dateTime": DateTime;
  "xs:date": DateTime;
  "xs:time": DateTime;
  "xs:duration": Duration;
  "xs:dayTimeDuration": Duration;
}

/** The argument for a parameter whose type is at the start of `Text`. */
type Argument<Text extends string> = Text extends `item()*${string}` ? Sequence
  : Text extends `function(${string}` ? FunctionItem
  : {
    [Name in keyof Unboxed]: Text extends `${Name}${"*" | "+"}${string}` ? readonly Unboxed[Name][]
      : Text extends `${Name}?${string}` ? Unboxed[Name] | undefined
      : Text extends `${Name}${"," | ")" | " "}${string}` ? Unboxed[Name]
      : never;
  }[keyof Unboxed];

/** The arguments that the body of a function with this signature receives. */
export type Arguments<Text extends string> = Text extends `${string}$${infer Name} as ${infer Rest}`
  ? [Name extends `${string}?` ? Argument<Rest> | undefined : Argument<Rest>, ...Arguments<Rest>]
  : [];

export interface Parameter {
  readonly name: string;
  readonly type: SequenceType;
  /** Whether a call may leave it out. */
  readonly optional: boolean;
  /** What stands for it when it is left out, if not undefined. */
  readonly fallback: "." | "string(.)" | undefined;
}

export interface ParsedSignature {
  readonly parameters: readonly Parameter[];
  /** Whether the last parameter may be repeated. */
  readonly variadic: boolean;
  readonly result: SequenceType;
}

/** Parses what follows the name in a signature. The text is ours, so a mistake in it is a plain `Error`. */
export function parseSignature(text: string): ParsedSignature {
  const tokens = text.slice(text.indexOf("(")).replace(", ...", "").match(/:= (?:string\(\.\)|\.)|[\w:$-]+|\S/g)!;
  let next = 0;
  const take = (token: string): boolean => tokens[next] === token && ++next > 0;

  function expect<T>(token: string, value: T): T {
    if (!take(token)) throw new Error(`Expected "${token}" in the signature ${text}`);
    return value;
  }

  function list<T>(member: () => T): T[] {
    const members: T[] = [];
    for (expect("(", 0); !take(")"); take(",")) members.push(member());
    return members;
  }

  function itemType(): ItemType {
    const name = tokens[next++];
    if (name.startsWith("xs:")) return AtomicType.named(name.slice(3)) ?? expect("a known type", ANY_ITEM);
    const [first, ...others] = list(() => take("*") ? undefined : sequenceType());
    if (name === "map") return first ? new MapType(first.item, others[0]!) : ANY_MAP;
    if (name === "array") return first ? new ArrayType(first) : ANY_ARRAY;
    if (name !== "function") return name === "item" ? ANY_ITEM : NODE_OF_KIND[KIND_NAMES.indexOf(name)] ?? ANY_NODE;
    if (tokens[next - 2] === "*" && !first) return ANY_FUNCTION;
    const parameters = first ? [first, ...others as SequenceType[]] : [];
    return new FunctionType({ parameters, result: expect("as", sequenceType)() });
  }

  function sequenceType(): SequenceType {
    if (take("none")) return SequenceType.NEVER;
    if (take("empty-sequence")) return expect("(", 0), expect(")", SequenceType.EMPTY);
    const item = itemType();
    return new SequenceType(item, OCCURRENCES.has(tokens[next]) ? OCCURRENCES.get(tokens[next++])! : ONE);
  }

  function parameter(): Parameter {
    const name = tokens[next++], omissible = take("?"), type = expect("as", sequenceType)();
    const fallback = take(":= .") ? "." : take(":= string(.)") ? "string(.)" : undefined;
    return { name, type, optional: omissible || fallback !== undefined, fallback };
  }

  return { parameters: list(parameter), variadic: text.includes(", ..."), result: expect("as", sequenceType)() };
}

/** Parses a sequence type in the same notation. */
export function parseType(text: string): SequenceType {
  return parseSignature(`() as ${text}`).result;
}
