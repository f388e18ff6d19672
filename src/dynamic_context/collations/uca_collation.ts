/** The Unicode Collation Algorithm (Functions and Operators section 5.3.3), on the platform's `Intl.Collator`. */
import { type Collation, compareCodepoints, type WorkMeter } from "../../model/atomic/collation.ts";
import { fail, quote, rethrowExhaustion } from "../../model/error.ts";
import { type Compare, Folding } from "./uca_folding.ts";
import { findMatch, type MatchPlace } from "./uca_search.ts";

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

type UcaParameters = Readonly<Record<string, string | undefined>>;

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

/** The languages that sort as the root collation does, which every host has as English. */
const UNTAILORED = /^(?:und|root|ca|de|en|fr|ga|id|it|lb|ms|nl|pt|st|sw|xh|zu)(?:-[a-z]{2}|-\d{3})?$/i;

/** The locale to sort by, and the parameter that it does not honour, if there is one. */
function localeFor({ lang = "en", backwards }: UcaParameters): { locale: string; lacks?: "lang" | "backwards" } {
  // No option of Intl compares accents backwards, or stops that. Only Canadian French does so, and is otherwise untailored.
  if (UNTAILORED.test(lang)) {
    return { locale: (backwards ? backwards === "yes" : lang.toLowerCase() === "fr-ca") ? "fr-CA" : "en" };
  }
  const locale = supportedLocale(lang);
  if (locale === undefined) return { locale: backwards === "yes" ? "fr-CA" : "en", lacks: "lang" };
  const isBackwards = /^fr-ca\b/i.test(locale);
  return { locale, lacks: backwards && isBackwards !== (backwards === "yes") ? "backwards" : undefined };
}

class UcaCollation implements Collation {
  declare readonly missingLanguage: string | undefined;
  /** The comparisons that decide in turn. The first sees no variable characters. */
  declare private readonly main: Compare;
  private readonly tieBreakers: Compare[] = [];
  declare private readonly variables: RegExp | undefined;
  declare private readonly folding: Folding;
  declare private readonly primaryFolding: Folding;
  declare private readonly isNumeric: boolean;
  declare private readonly isUpperFirst: boolean;
  /** One spelling for all the texts that compare as equal. Unlike a key, it can be made a character at a time. */
  readonly spelling: (text: string) => string = (text) => this.folding.fold(this.significant(text));

  constructor(readonly uri: string, parameters: UcaParameters) {
    const { strength = "3", alternate = "non-ignorable", maxVariable = "punct" } = parameters;
    const level = Number(strength) || STRENGTHS.indexOf(strength) + 1;
    const hasCaseLevel = parameters.caseLevel === "yes";
    const { locale, lacks } = localeFor(parameters);
    // Thai ignores punctuation by default. Under `alternate`, this class alone decides what is ignored.
    const ignorePunctuation = parameters.alternate ? false : undefined;
    const numeric = this.isNumeric = parameters.numeric === "yes";
    const caseFirst = parameters.caseFirst as "upper" | "lower" | undefined;
    const collator = (sensitivity: Intl.CollatorOptions["sensitivity"]): Compare =>
      new Intl.Collator(locale, { sensitivity, numeric, caseFirst, ignorePunctuation }).compare;

    this.missingLanguage = lacks === "lang" ? parameters.lang : undefined;
    this.isUpperFirst = caseFirst === "upper";
    const primary = collator("base");
    const letters = level === 1 ? primary : collator(level === 2 ? "accent" : "variant");
    const cases = hasCaseLevel && level < 3 ? collator("case") : undefined;
    this.main = cases ? (a, b) => letters(a, b) || cases(a, b) : letters;
    this.variables = alternate === "non-ignorable" ? undefined : new RegExp(`[${VARIABLES[maxVariable]}]`, "gu");
    this.folding = new Folding(this.main, numeric);
    this.primaryFolding = new Folding(primary, numeric);
    if (level >= 4 && alternate === "shifted") {
      this.tieBreakers.push(letters);
      this.spelling = (text) => this.folding.fold(text);
    }
    if (level === 5) {
      this.tieBreakers.push((a, b) => compareCodepoints(a.normalize("NFD"), b.normalize("NFD")));
      this.spelling = (text) => text.normalize("NFD");
    }
  }

  compare(a: string, b: string): number {
    let order = this.main(this.significant(a), this.significant(b));
    for (let i = 0; order === 0 && i < this.tieBreakers.length; i++) order = this.tieBreakers[i](a, b);
    return order;
  }

  key(text: string): string {
    const main = this.folding.fold(this.significant(text));
    return this.tieBreakers.length === 0 ? main : `${main}\0${this.spelling(text)}`;
  }

  /** Letters first, then accents, then case. The platform does not tell its weights, so this follows code points. */
  sortKey(text: string): string {
    const folded = this.folding.fold(this.significant(text));
    const cases = Array.from(folded, (each) => (each === each.toLowerCase()) === this.isUpperFirst ? "2" : "1");
    return [this.primaryFolding.fold(folded), folded.toLowerCase(), cases.join(""), this.key(text)].join("\0");
  }

  startOf(text: string, part: string, meter?: WorkMeter): number {
    return this.find(text, part, "anywhere", meter)?.[0] ?? -1;
  }

  endOf(text: string, part: string, meter?: WorkMeter): number {
    return this.find(text, part, "anywhere", meter)?.[1] ?? -1;
  }

  startsWith(text: string, part: string, meter?: WorkMeter): boolean {
    return this.find(text, part, "start", meter) !== undefined;
  }

  endsWith(text: string, part: string, meter?: WorkMeter): boolean {
    return this.find(text, part, "end", meter) !== undefined;
  }

  private significant(text: string): string {
    return this.variables ? text.replace(this.variables, "") : text;
  }

  private find(text: string, part: string, place: MatchPlace, meter?: WorkMeter): [number, number] | undefined {
    if (this.isNumeric) fail("FOCH0004", `The numeric collation ${quote(this.uri)} cannot match parts of a string`);
    return findMatch(this, text, part, place, meter);
  }
}

/** Whether a locale ignores punctuation on this host even when it is told not to, as Thai does on Node 20. */
function alwaysIgnoresPunctuation(locale: string): boolean {
  return new Intl.Collator(locale, { ignorePunctuation: false }).compare("a-b", "ab") === 0;
}

/** The collation for a URI of the UCA family; undefined if it has `fallback=no` and cannot be honoured. */
export function ucaCollation(uri: string): Collation | undefined {
  const given = uri.slice(UCA_URI.length + 1).split(";").filter(Boolean).map((pair) => pair.split("="));
  const honoured = given.filter(([name, value = ""]) => PARAMETERS.get(name)?.test(value));
  const parameters: UcaParameters = Object.fromEntries(honoured);
  const isExact = honoured.length === given.length && localeFor(parameters).lacks === undefined &&
    !(parameters.alternate && alwaysIgnoresPunctuation(localeFor(parameters).locale));
  return isExact || parameters.fallback !== "no" ? new UcaCollation(uri, parameters) : undefined;
}
