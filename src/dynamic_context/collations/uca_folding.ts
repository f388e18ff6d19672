import { BoundedCache } from "../bounded_cache.ts";

export type Compare = (a: string, b: string) => number;

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const KATAKANA_OFFSET = 0x60;

/** Plain spellings that a collator may take another character for: "o" for "ø", "ss" for "ß", "7" for "٧". */
function plainSpellings(): string[] {
  return [..."0123456789", ...LETTERS, ...[...LETTERS].flatMap((first) => Array.from(LETTERS, (next) => first + next))];
}

/** The first of some sorted strings that compares as equal to a text. */
export function firstEqual(sorted: readonly string[], text: string, compare: Compare): string | undefined {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = low + high >> 1;
    if (compare(sorted[middle], text) < 0) low = middle + 1;
    else high = middle;
  }
  return low < sorted.length && compare(sorted[low], text) === 0 ? sorted[low] : undefined;
}

/** Simpler forms of a character with its accents, the simplest first. */
function simplifications(character: string): string[] {
  const compatible = character.normalize("NFKD")
    .replace(/[\u30A1-\u30F6]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_OFFSET));
  const forms = [compatible.replace(/\p{M}/gu, ""), compatible, character];
  return ["", ...forms.flatMap((form) => [form.toUpperCase().toLowerCase(), form.toLowerCase(), form])];
}

/**
 * Gives strings that a collator finds equal the same spelling, for hashing: `Intl` has no sort keys. Each character,
 * with its accents, becomes the simplest form that the collator takes for it.
 */
export class Folding {
  private readonly folded = new BoundedCache<string>(4096);
  private sortedSpellings: string[] | undefined = undefined;

  constructor(private readonly compare: Compare, private readonly isNumeric: boolean) {}

  fold(text: string): string {
    const folded = text.normalize("NFD").replace(/[^]\p{M}*/gu, (each) => this.folded.get(each, this.simplest));
    return this.isNumeric ? folded.replace(/(?<!\d)0+(?=\d)/g, "") : folded;
  }

  private readonly simplest = (character: string): string => {
    const isSame = (form: string): boolean => this.compare(form, character) === 0;
    const form = simplifications(character).find(isSame) ?? character;
    if (/^[ -~]*$/.test(form)) return form;
    this.sortedSpellings ??= plainSpellings().sort(this.compare);
    return firstEqual(this.sortedSpellings, character, this.compare) ?? form;
  };
}
