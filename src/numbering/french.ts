import { type Language, thousands } from "./language.ts";

const SMALL = ("zéro un deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze quinze seize " +
  "dix-sept dix-huit dix-neuf").split(" ");
const TENS = "  vingt trente quarante cinquante soixante  quatre-vingt".split(" ");
const POWERS = ["", "mille", "million", "milliard", "billion", "billiard"];

function belowThousand(value: number): string {
  if (value < 20) return SMALL[value];
  if (value < 100) {
    const rest = value % (value < 60 ? 10 : 20);
    const tens = TENS[(value - rest) / 10];
    if (rest === 0) return value === 80 ? `${tens}s` : tens;
    return tens + (rest % 10 === 1 && value < 80 ? " et " : "-") + SMALL[rest];
  }
  const hundreds = Math.floor(value / 100);
  const start = hundreds > 1 ? `${SMALL[hundreds]} cent` : "cent";
  return value % 100 > 0 ? `${start} ${belowThousand(value % 100)}` : hundreds > 1 ? `${start}s` : start;
}

function cardinal(value: number): string {
  const groups = thousands(value).map(([group, power]) => {
    const words = belowThousand(group);
    if (power === 1) return group === 1 ? "mille" : `${words.replace(/ts$/, "t")} mille`;
    return power === 0 ? words : `${words} ${POWERS[power]}${group > 1 ? "s" : ""}`;
  });
  return groups.join(" ") || SMALL[0];
}

const isFeminine = (variant: string): boolean => /^-.*e$|feminine/.test(variant);

export const FRENCH: Language = {
  cardinal,
  ordinal(value, variant) {
    if (value === 1) return isFeminine(variant) ? "première" : "premier";
    return `${cardinal(value).replace(/e$|(?<!i)s$/, "").replace(/q$/, "qu").replace(/f$/, "v")}ième`;
  },
  ordinalSuffix: (value, variant) => value !== 1 ? "e" : isFeminine(variant) ? "re" : "er",
};
