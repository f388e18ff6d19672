/** The Unicode Collation Algorithm (Functions and Operators section 5.3.3), on the platform's `Intl.Collator`. */
import { type Collation, compareCodepoints } from "../../model/atomic/collation.ts";
import { fail, quote, rethrowExhaustion } from "../../model/error.ts";
import { Folding } from "./uca_folding.ts";

export const UCA_URI = "http://www.w3.org/2013/collation/UCA";

/** The parameters that are honoured, with their values. Without `fallback=no`, any other is ignored. */
const PARAMETERS: ReadonlyMap<string, RegExp> = new Map([
  ["fallback", /^(?:yes|no)$/],
  ["lang", /^[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*$/],
  ["strength", /^(?:primary|secondary|tertiary|quaternary|identical|[1-5])$/],
  ["maxVariable", /^(?:space|punct|symbol|currency)$/],
  ["alternate", /^(?:non-ignorable|shifted|blanked)$/],
  ["backwards", /^(?:yes|no)$/],
  ["normalization", /^(?:yes|no)$/],
  ["caseLevel", /^(?:yes|no)$/],
  ["caseFirst", /^(?:upper|lower)$/],
  ["numeric", /^(?:yes|no)$/],
]);

const STRENGTHS = ["primary", "secondary", "tertiary", "quaternary", "identical"];

/** The characters that `alternate` makes ignorable, for each `maxVariable`. */
const VARIABLES: Readonly<Record<string, string>> = {
  space: "\\p{White_Space}",
  punct: "\\p{White_Space}\\p{P}",
  symbol: "\\p{White_Space}\\p{P}\\p{Sm}\\p{Sk}\\p{So}",
  currency: "\\p{White_Space}\\p{P}\\p{S}",
};

/** The locale for a language tag, if the platform has a collation for it. */
function supportedLocale(language: string): string | undefined {
  try {
    return Intl.Collator.supportedLocalesOf(language)[0];
  } catch (error) {
    rethrowExhaustion(error);
    // A valid xs:language need not be a well-formed BCP 47 tag.
    return undefined;
  }
}

type Compare = (a: string, b: string) => number;

class UcaCollation implements Collation {
  /** The comparisons that decide in turn. The first sees no variable characters. */
  private readonly main: Compare;
  private readonly tieBreakers: Compare[] = [];
  private readonly primary: Compare;
  private readonly variables: RegExp | undefined;
  private readonly folding: Folding;
  private readonly primaryFolding: Folding;
  private readonly isNumeric: boolean;
  private readonly isUpperFirst: boolean;
  /** What the tie-breakers add to a key. */
  private readonly lastLevel: (text: string) => string = () => "";

  constructor(readonly uri: string, parameters: Readonly<Record<string, string | undefined>>) {
    const { lang = "en", strength = "3", alternate = "non-ignorable", maxVariable = "punct" } = parameters;
    const level = Number(strength) || STRENGTHS.indexOf(strength) + 1;
    const hasCaseLevel = parameters.caseLevel === "yes";
    // Canonical French is the root collation with accents compared backwards, which no option of Intl asks for.
    const locale = parameters.backwards === "yes" ? "fr-CA" : supportedLocale(lang) ?? "en";
    const numeric = this.isNumeric = parameters.numeric === "yes";
    const caseFirst = parameters.caseFirst as "upper" | "lower" | undefined;
    const collator = (sensitivity: Intl.CollatorOptions["sensitivity"]): Compare =>
      new Intl.Collator(locale, { sensitivity, numeric, caseFirst }).compare;

    this.isUpperFirst = caseFirst === "upper";
    this.primary = collator("base");
    const letters = level === 1 ? this.primary : collator(level === 2 ? "accent" : "variant");
    const cases = hasCaseLevel && level < 3 ? collator("case") : undefined;
    this.main = cases ? (a, b) => letters(a, b) || cases(a, b) : letters;
    this.variables = alternate === "non-ignorable" ? undefined : new RegExp(`[${VARIABLES[maxVariable]}]`, "gu");
    this.folding = new Folding(this.main, numeric);
    this.primaryFolding = new Folding(this.primary, numeric);
    if (level >= 4 && alternate === "shifted") {
      this.tieBreakers.push(letters);
      this.lastLevel = (text) => `\0${this.folding.fold(text)}`;
    }
    if (level === 5) {
      this.tieBreakers.push((a, b) => compareCodepoints(a.normalize("NFD"), b.normalize("NFD")));
      this.lastLevel = (text) => `\0${text.normalize("NFD")}`;
    }
  }

  compare(a: string, b: string): number {
    let order = this.main(this.significant(a), this.significant(b));
    for (let i = 0; order === 0 && i < this.tieBreakers.length; i++) order = this.tieBreakers[i](a, b);
    return order;
  }

  key(text: string): string {
    return this.folding.fold(this.significant(text)) + this.lastLevel(text);
  }

  /** Letters first, then accents, then case. The platform does not tell its weights, so this follows code points. */
  sortKey(text: string): string {
    const folded = this.folding.fold(this.significant(text));
    const cases = Array.from(folded, (each) => (each === each.toLowerCase()) === this.isUpperFirst ? "2" : "1");
    return [this.primaryFolding.fold(folded), folded.toLowerCase(), cases.join(""), this.key(text)].join("\0");
  }

  startOf(text: string, part: string): number {
    return this.firstMatch(text, part)?.[0] ?? -1;
  }

  endOf(text: string, part: string): number {
    return this.firstMatch(text, part)?.[1] ?? -1;
  }

  startsWith(text: string, part: string): boolean {
    const match = this.firstMatch(text, part);
    return match !== undefined && this.isIgnorable(text.slice(0, match[0]));
  }

  endsWith(text: string, part: string): boolean {
    return this.isIgnorable(part) ||
      this.firstMatch(text, part, (end) => this.isIgnorable(text.slice(end))) !== undefined;
  }

  private significant(text: string): string {
    return this.variables ? text.replace(this.variables, "") : text;
  }

  private isIgnorable(text: string): boolean {
    return this.compare(text, "") === 0;
  }

  /** The start and end of the first minimal match (Unicode Technical Standard 10, section 8) that ends acceptably. */
  private firstMatch(text: string, part: string, mayEndAt = (_: number) => true): [number, number] | undefined {
    if (this.isNumeric) fail("FOCH0004", `The numeric collation ${quote(this.uri)} cannot match parts of a string`);
    if (this.isIgnorable(part)) return [0, 0];
    const wanted = this.significant(part);
    const bounds = [...Array.from(text.matchAll(/[^]\p{M}*/gu), ({ index }) => index), text.length];
    for (let i = 0; i < bounds.length - 1; i++) {
      const start = bounds[i];
      if (this.isIgnorable(text.slice(start, bounds[i + 1]))) continue;
      // One miss is allowed, since the next character may form a contraction with this one.
      for (let j = i + 1, misses = 0; j < bounds.length && misses < 2; j++) {
        const candidate = text.slice(start, bounds[j]);
        if (this.compare(candidate, part) === 0 && mayEndAt(bounds[j])) return [start, bounds[j]];
        misses = this.couldStart(this.significant(candidate), wanted) ? 0 : misses + 1;
      }
    }
    return undefined;
  }

  /** Whether the letters of `text` start with those of `prefix`. U+FFFF sorts after every other character. */
  private couldStart(prefix: string, text: string): boolean {
    return this.primary(prefix, text) <= 0 && this.primary(text, `${prefix}\uFFFF`) <= 0;
  }
}

/** The collation for a URI of the UCA family; undefined if it has `fallback=no` and cannot be honoured. */
export function ucaCollation(uri: string): Collation | undefined {
  const given = uri.slice(UCA_URI.length + 1).split(";").filter(Boolean).map((pair) => pair.split("="));
  const honoured = given.filter(([name, value = ""]) => PARAMETERS.get(name)?.test(value));
  const parameters: Record<string, string | undefined> = Object.fromEntries(honoured);
  const isExact = honoured.length === given.length && supportedLocale(parameters.lang ?? "en") !== undefined;
  return isExact || parameters.fallback !== "no" ? new UcaCollation(uri, parameters) : undefined;
}
