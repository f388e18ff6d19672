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
import type { SequenceType } from "../model/types/sequence_type.ts";
import { typeNamed } from "./signature_types.ts";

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
export type ArgumentsOf<Text extends string> = Text extends `${string}$${infer Name} as ${infer Rest}`
  ? [Name extends `${string}?` ? Argument<Rest> | undefined : Argument<Rest>, ...ArgumentsOf<Rest>]
  : [];

export interface Parameter {
  readonly name: string;
  readonly type: SequenceType;
  /** Whether a call may leave it out. */
  readonly optional: boolean;
  /** The expression that stands for the argument when it is left out. Without one, the body receives undefined. */
  readonly fallback: "." | "string(.)" | undefined;
}

export interface ParsedSignature {
  readonly parameters: readonly Parameter[];
  /** Whether the last parameter may be repeated. */
  readonly variadic: boolean;
  readonly result: SequenceType;
}

/** `prefix:name(PARAMETERS, ...) as RESULT`. The result is what follows the last `) as`. */
const SIGNATURE = /^[^(]*\((.*?)(, \.\.\.)?\) as ((?:(?!\) as ).)+)$/;
/** `$name? as TYPE := FALLBACK` */
const PARAMETER = /^(\$[\w-]+)(\?)? as (.+?)(?: := (\.|string\(\.\)))?$/;

/** Takes a signature apart. The text is ours, so a mistake in it is a plain `Error`. */
export function parseSignature(text: string): ParsedSignature {
  const [, list, ellipsis, result] = partsOf(text, SIGNATURE);
  const parameters = list === "" ? [] : list.split(/, (?=\$)/).map(parseParameter);
  return { parameters, variadic: ellipsis !== undefined, result: typeNamed(result) };
}

function parseParameter(text: string): Parameter {
  const [, name, questionMark, type, fallback] = partsOf(text, PARAMETER);
  const optional = questionMark !== undefined || fallback !== undefined;
  return { name, type: typeNamed(type), optional, fallback: fallback as Parameter["fallback"] };
}

function partsOf(text: string, form: RegExp): RegExpExecArray {
  const parts = form.exec(text);
  if (!parts) throw new Error(`Malformed signature: ${text}`);
  return parts;
}
