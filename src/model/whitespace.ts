/** Whitespace as XML defines it: space, tab, line feed and carriage return. JavaScript's own notion is wider. */

export function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

/** Whether the text is empty or all whitespace. */
export function isWhitespace(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (!isSpace(text.charCodeAt(i))) return false;
  return true;
}

export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
  return end - start === text.length ? text : text.slice(start, end);
}

/** Up to this length, a look at each character is quicker than starting a regular expression. */
const SHORT = 40;

/** Whether a trimmed text has no whitespace but single spaces. It may answer no for a control character too. */
function isCollapsed(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 32 || (code === 32 && text.charCodeAt(i + 1) === 32)) return false;
  }
  return true;
}

/** Trims the text and reduces each run of whitespace in it to one space. */
export function collapse(text: string): string {
  const trimmed = trim(text);
  return trimmed.length <= SHORT && isCollapsed(trimmed) ? trimmed : trimmed.replace(/[ \t\n\r]{2,}|[\t\n\r]/g, " ");
}

/** The whitespace-separated tokens of the text. */
export function tokens(text: string): string[] {
  return text.match(/[^ \t\n\r]+/g) ?? [];
}
