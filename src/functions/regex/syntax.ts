/** A parsed regular expression. Sets and assertions are in the notation of a `RegExp` with the `u` flag. */

/** A set of characters, the number of a group that is referred back to, a group or an assertion. */
export type Atom = string | number | RegexGroup | Assertion;

export interface RegexGroup {
  /** Undefined if it does not capture. */
  readonly number: number | undefined;
  readonly branches: readonly (readonly RegexPiece[])[];
  /** For a look-ahead or look-behind, what follows its "(?": "=", "!", "<=" or "<!". */
  readonly look?: string;
}

/** A test of a position, such as an anchor, that looks no further than the characters beside it. */
export interface Assertion {
  readonly assertion: string;
}

/** An atom with its quantifier. */
export interface RegexPiece {
  readonly atom: Atom;
  readonly least: number;
  readonly most: number;
  readonly isReluctant: boolean;
}

/** No string is this long, so larger bounds all mean the same. */
export const MOST_REPEATS = 2 ** 31 - 1;

export function isGroup(atom: Atom): atom is RegexGroup {
  return typeof atom === "object" && "branches" in atom;
}

function sourceOfPiece({ atom, least, most, isReluctant }: RegexPiece): string {
  if (least === 1 && most === 1) return sourceOf(atom);
  // JavaScript lets what matches no character be repeated only inside a group.
  const isBare = typeof atom === "object" && (!isGroup(atom) || atom.look);
  const source = isBare ? `(?:${sourceOf(atom)})` : sourceOf(atom);
  return `${source}{${least},${most < MOST_REPEATS ? most : ""}}${isReluctant ? "?" : ""}`;
}

/** The source of a `RegExp` for an atom. */
export function sourceOf(atom: Atom): string {
  if (typeof atom !== "object") return typeof atom === "number" ? `\\${atom}` : atom;
  if (!isGroup(atom)) return atom.assertion;
  const source = atom.branches.map((branch) => branch.map(sourceOfPiece).join("")).join("|");
  return atom.number === 0 ? source : `(${atom.number ? "" : `?${atom.look ?? ":"}`}${source})`;
}

/** A search for a longer text than this could take the product of the two lengths. */
const LONGEST_FIXED_TEXT = 32;

/** The one text that a pattern matches, if it is a short row of single characters. */
export function fixedTextOf({ branches: [pieces, ...others] }: RegexGroup): string | undefined {
  if (others.length > 0 || pieces.length > LONGEST_FIXED_TEXT) return undefined;
  let text = "";
  for (const { atom, least, most } of pieces) {
    const single = typeof atom === "string" && least === 1 && most === 1 && /^(?:[a-z]|\\u\{(\w+)\})$/i.exec(atom);
    if (!single) return undefined;
    text += single[1] ? String.fromCodePoint(parseInt(single[1], 16)) : atom;
  }
  return text;
}
