import { BoundedCache } from "../bounded_cache.ts";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const KATAKANA_OFFSET = 0x60;

/** Plain spellings that a collator may take another character for: "o" for "ø", "ss" for "ß", "7" for "٧". */
function plainSpellings(): string[] {
  return [..."0123456789", ...LETTERS, ...[...LETTERS].flatMap((first) => Array.from(LETTERS, (next) => first + next))];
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

  constructor(private readonly compare: (a: string, b: string) => number, private readonly isNumeric: boolean) {}

  fold(text: string): string {
    const folded = text.normalize("NFD").replace(/[^]\p{M}*/gu, (each) => this.folded.get(each, this.simplest));
    return this.isNumeric ? folded.replace(/(?<!\d)0+(?=\d)/g, "") : folded;
  }

  private readonly simplest = (character: string): string => {
    const isSame = (form: string): boolean => this.compare(form, character) === 0;
    const form = simplifications(character).find(isSame) ?? character;
    return /^[ -~]*$/.test(form) ? form : plainSpellings().find(isSame) ?? form;
  };
}
