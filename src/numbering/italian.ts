import { type Language, thousands } from "./language.ts";

const SMALL = ("zero uno due tre quattro cinque sei sette otto nove dieci undici dodici tredici quattordici " +
  "quindici sedici diciassette diciotto diciannove").split(" ");
const TENS = "  venti trenta quaranta cinquanta sessanta settanta ottanta novanta".split(" ");
const ONE_OF_POWER = ["uno", "mille", "un milione ", "un miliardo ", "un bilione ", "un biliardo "];
const MANY_OF_POWER = ["", "mila", " milioni ", " miliardi ", " bilioni ", " biliardi "];
const ORDINAL_STEMS = "zeresim prim second terz quart quint sest settim ottav non decim".split(" ");

function belowThousand(value: number): string {
  if (value < 20) return SMALL[value];
  const unit = value < 100 ? 10 : 100;
  const count = Math.floor(value / unit);
  const start = unit === 10 ? TENS[count] : `${count > 1 ? SMALL[count] : ""}cento`;
  const rest = value % unit > 0 ? belowThousand(value % unit) : "";
  // The last vowel is dropped before another.
  return (rest.startsWith("o") || (unit === 10 && rest === "uno") ? start.slice(0, -1) : start) + rest;
}

function cardinal(value: number): string {
  const groups = thousands(value).map(([group, power]) =>
    group === 1 ? ONE_OF_POWER[power] : belowThousand(group) + MANY_OF_POWER[power]
  );
  return groups.join("").trimEnd().replace(/(?<=\w)tre$/, "tré") || SMALL[0];
}

const endingOf = (variant: string): string =>
  /^-([aeio])$/.exec(variant)?.[1] ?? (/ª|feminine/.test(variant) ? "a" : "o");

export const ITALIAN: Language = {
  cardinal,
  ordinal(value, variant) {
    const stem = ORDINAL_STEMS[value] ??
      `${cardinal(value).replace(/mila$/, "mille").replace(/(?<!se)[aeio]$/, "").replace(/é$/, "e")}esim`;
    return stem + endingOf(variant);
  },
  ordinalSuffix: (_, variant) => endingOf(variant) === "a" ? "ª" : "º",
};
