import { type Language, thousands } from "./language.ts";

const SMALL = ("zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen " +
  "sixteen seventeen eighteen nineteen").split(" ");
const TENS = "  twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const POWERS = ["", " thousand", " million", " billion", " trillion", " quadrillion"];
const IRREGULAR_ORDINALS: Readonly<Record<string, string>> = {
  one: "first",
  two: "second",
  three: "third",
  five: "fifth",
  eight: "eighth",
  nine: "ninth",
  twelve: "twelfth",
};

function cardinal(value: number): string {
  if (value < 20) return SMALL[value];
  if (value < 100) return TENS[Math.floor(value / 10)] + (value % 10 > 0 ? ` ${SMALL[value % 10]}` : "");
  if (value < 1000) {
    return `${SMALL[Math.floor(value / 100)]} hundred${value % 100 > 0 ? ` and ${cardinal(value % 100)}` : ""}`;
  }
  return thousands(value)
    .map(([group, power]) => (power === 0 && group < 100 ? "and " : "") + cardinal(group) + POWERS[power])
    .join(" ");
}

export const ENGLISH: Language = {
  cardinal,
  ordinal: (value) =>
    cardinal(value).replace(/\w+$/, (word) => IRREGULAR_ORDINALS[word] ?? `${word.replace(/y$/, "ie")}th`),
  ordinalSuffix: (value) => Math.floor(value / 10) % 10 === 1 ? "th" : ["th", "st", "nd", "rd"][value % 10] ?? "th",
};
