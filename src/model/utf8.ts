const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const char = String.fromCharCode;

/** Decodes a span of valid UTF-8. A call of `TextDecoder` costs more than building a short ASCII string here. */
export function decodeSpan(b: Uint8Array, start: number, end: number): string {
  if (end - start <= 12) {
    let bits = 0;
    for (let i = start; i < end; i++) bits |= b[i];
    if (bits < 0x80) return shortAscii(b, start, end - start);
  }
  return decoder.decode(b.subarray(start, end));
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
      return char(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5]) + shortAscii(b, i + 6, length - 6);
  }
}
