/** Attribute-value normalization (XML 3.3.3). */
import { AMPERSAND, APOSTROPHE, END, LESS, QUOTE, STOPS_ATTRIBUTE } from "./characters.ts";
import { readReference } from "./references.ts";
import type { Scanner } from "./scanner.ts";
import type { ValueBuffer } from "./value_buffer.ts";

/**
 * Reads an attribute value, from after its opening delimiter to after its closing one. Returns undefined if the value is
 * just what stands between them. Otherwise it is put together in `buffer`, which must be empty.
 */
export function readAttributeValue(scanner: Scanner, delimiter: number, buffer: ValueBuffer): string | undefined {
  const start = scanner.position;
  let stop = scanner.scan(STOPS_ATTRIBUTE);
  while (stop !== delimiter && (stop === QUOTE || stop === APOSTROPHE)) {
    scanner.position++;
    stop = scanner.scan(STOPS_ATTRIBUTE);
  }
  if (stop !== delimiter) return normalize(scanner, delimiter, buffer, start);
  scanner.position++;
  return undefined;
}

/** The further normalization of a value whose type is not CDATA. It leaves other whitespace than spaces alone. */
export function collapseSpaces(value: string): string {
  return value.includes(" ") ? value.split(" ").filter((token) => token !== "").join(" ") : value;
}

function normalize(scanner: Scanner, delimiter: number, buffer: ValueBuffer, start: number): string {
  const depth = scanner.depth;
  for (let from = start;; from = scanner.position) {
    const stop = scanner.scan(STOPS_ATTRIBUTE);
    const position = scanner.position;
    buffer.addSpan(from, position);
    if (stop === delimiter && scanner.depth === depth) break;
    if (stop === AMPERSAND) readReference(scanner, buffer, "attribute");
    else if (stop === QUOTE || stop === APOSTROPHE) buffer.addSpan(position, ++scanner.position);
    else if (stop === LESS) scanner.fail('An attribute value cannot contain "<". Write "&lt;", or add a missing quote');
    else if (stop !== END) buffer.addSpace(scanner.position++);
    else if (scanner.depth > depth) scanner.leave();
    else scanner.fail("This attribute value has no closing quote", start - 1);
  }
  scanner.position++;
  return buffer.toString();
}
