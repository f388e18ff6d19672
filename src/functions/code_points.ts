/** XPath counts code points and JavaScript counts UTF-16 units. The two agree on text without surrogates. */

const SURROGATE = /[\uD800-\uDFFF]/;
/** Up to this many characters, a loop is quicker than a regular expression. */
const SHORT = 24;

function isHighSurrogate(unit: number): boolean {
  return (unit & 0xFC00) === 0xD800;
}

/** The number of code points in the text. */
export function codePointLength(text: string): number {
  let length = text.length;
  if (length > SHORT && !SURROGATE.test(text)) return length;
  for (let i = 0; i < text.length; i++) if (isHighSurrogate(text.charCodeAt(i))) length--;
  return length;
}

/** The offset that is `count` code points after `offset`, or the end. Looks at no more of the text than that. */
export function advance(text: string, offset: number, count: number): number {
  if (count >= text.length - offset) return text.length;
  if (count > SHORT && !SURROGATE.test(text.slice(offset, offset + count))) return offset + count;
  for (; count > 0 && offset < text.length; count--) offset += isHighSurrogate(text.charCodeAt(offset)) ? 2 : 1;
  return offset;
}

export function toCodePoints(text: string): number[] {
  const codes: number[] = [];
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i)!;
    codes.push(code);
    if (code > 0xFFFF) i++;
  }
  return codes;
}

/** Makes the function that does what `fn:translate` does with this map string and translation string. */
export function translator(from: string, to: string): (text: string) => string {
  const targets = [...to], replacements: (string | undefined)[] = new Array(128).fill(undefined);
  const beyondAscii = new Map<number, string>();
  toCodePoints(from).forEach((code, i) => {
    if (code < 128) replacements[code] ??= targets[i] ?? "";
    else if (!beyondAscii.has(code)) beyondAscii.set(code, targets[i] ?? "");
  });
  return (text) => {
    let result = "", copied = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      const replacement = code < 128 ? replacements[code] : beyondAscii.get(text.codePointAt(i)!);
      if (replacement === undefined) continue;
      result += copied === i ? replacement : text.slice(copied, i) + replacement;
      if (isHighSurrogate(code)) i++;
      copied = i + 1;
    }
    return copied === 0 ? text : result + text.slice(copied);
  };
}
