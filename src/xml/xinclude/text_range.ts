/** The fragment identifiers of plain text (RFC 5147), which the `fragid` attribute of XInclude 1.1 takes. */

const RANGE = /^(char|line)=(?=[,\d]*\d)(\d*)(,(\d*))?(?:;length=(\d+)(?:,[^;]+)?)?$/;

/** Whether a fragment identifier is understood: a range of characters or lines, perhaps with a check of the length. */
export function isTextRange(fragment: string): boolean {
  return RANGE.test(fragment);
}

/**
 * The part of a text that a range selects. Positions lie between the characters or lines, and count from 0. Returns
 * undefined if the range is backwards, or the text has not the length that it states.
 */
export function selectTextRange(text: string, fragment: string): string | undefined {
  const [, unit, from, isRange, to, length] = RANGE.exec(fragment) ?? [];
  // A line ending counts as one character, however it is written.
  const characters = (): string[] => text.match(/\r\n|./gsu) ?? [];
  const start = Number(from);
  const end = !isRange ? start : to === "" ? Infinity : Number(to);
  if (end < start || (length !== undefined && characters().length !== Number(length))) return undefined;
  return (unit === "char" ? characters() : text.split(/(?<=\n|\r(?!\n))/)).slice(start, end).join("");
}
