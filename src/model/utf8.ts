const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const char = String.fromCharCode;

/** From this length on, `TextDecoder` makes up for the cost of calling it. */
const LONG = 64;
/** A reusable array of each length, in which code units are passed to `String.fromCharCode`. */
const argumentLists: number[][] = [];

function argumentList(length: number): number[] {
  while (argumentLists.length <= length) argumentLists.push(Array.from(argumentLists, () => 0));
  return argumentLists[length];
}

/** Decodes a span of valid UTF-8. */
export function decodeSpan(b: Uint8Array, start: number, end: number): string {
  const length = end - start;
  if (length >= LONG) return decoder.decode(b.subarray(start, end));
  let bits = 0;
  if (length <= 6) {
    for (let i = start; i < end; i++) bits |= b[i];
    if (bits < 0x80) return shortAscii(b, start, length);
  }
  const units = argumentList(length);
  for (let i = 0; i < length; i++) bits |= units[i] = b[start + i];
  return char.apply(null, bits < 0x80 ? units : toCodeUnits(units));
}

/** Converts a list of UTF-8 bytes to UTF-16 code units. It overwrites the list. */
function toCodeUnits(list: number[]): number[] {
  let length = 0;
  for (let i = 0; i < list.length;) {
    const lead = list[i++];
    let code = lead < 0x80 ? lead : lead & (lead < 0xE0 ? 0x1F : lead < 0xF0 ? 0xF : 7);
    while (i < list.length && (list[i] & 0xC0) === 0x80) code = code << 6 | list[i++] & 0x3F;
    if (code > 0xFFFF) list[length++] = 0xD7C0 + (code >> 10);
    list[length++] = code > 0xFFFF ? 0xDC00 | code & 0x3FF : code;
  }
  const units = argumentList(length);
  for (let i = 0; i < length; i++) units[i] = list[i];
  return units;
}

function shortAscii(b: Uint8Array, i: number, length: number): string {
  switch (length) {
    case 0:
      return "";
    case 1:
      return char(b[i]);
    case 2:
      return char(b[i], b[i + 1]);
    case 3:
      return char(b[i], b[i + 1], b[i + 2]);
    case 4:
      return char(b[i], b[i + 1], b[i + 2], b[i + 3]);
    case 5:
      return char(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4]);
    default:
      return char(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5]);
  }
}
