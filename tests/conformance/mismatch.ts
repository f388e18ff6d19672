/** Short accounts of how a result differs from the expected one. */
import { describe } from "../../src/model/accessors.ts";
import type { XsltError } from "../../src/model/error.ts";
import { count, type Item, type Sequence, slice, toArray } from "../../src/model/sequence.ts";
import { outputParameters } from "../../src/serialize/parameters/parameters.ts";
import { serializeSequence } from "../../src/serialize/serialize.ts";

const WIDTH = 300;
const ITEMS = 20;
const ADAPTIVE = outputParameters({ method: "adaptive", "omit-xml-declaration": "yes" });

/** Text on one line of bounded length. */
export function brief(text: string): string {
  const line = text.replace(/[\n\r\t]/g, (character) => JSON.stringify(character).slice(1, -1));
  return line.length > WIDTH ? `${line.slice(0, WIDTH)}...` : line;
}

export function mismatch(expected: string, actual: string): string {
  return `expected ${brief(expected)}\nactual   ${brief(actual)}`;
}

/** Undefined for equal texts; otherwise both, from a little before they part. */
export function difference(expected: string, actual: string): string | undefined {
  if (expected === actual) return undefined;
  let same = 0;
  while (expected[same] === actual[same]) same++;
  const excerpt = (text: string) => same > 80 ? `...${text.slice(same - 60)}` : text;
  return mismatch(excerpt(expected), excerpt(actual));
}

export function showError({ code, description, module, line }: XsltError): string {
  return `error ${code}: ${description}${module ? ` (${module.split("/").at(-1)}:${line})` : ""}`;
}

function showItem(item: Item): string {
  try {
    return serializeSequence(item, ADAPTIVE).output;
  } catch {
    return describe(item);
  }
}

export function showValue(value: Sequence): string {
  const items = toArray(slice(value, 0, ITEMS)).map(showItem).join(", ");
  return count(value) === 1 ? items : `(${items}${count(value) > ITEMS ? ", ..." : ""})`;
}
