import { type Language, thousands } from "./language.ts";

const SMALL = ("null ein zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn fünfzehn " +
  "sechzehn siebzehn achtzehn neunzehn").split(" ");
const TENS = "  zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig".split(" ");
const POWERS = ["", "tausend", "million", "milliarde", "billion", "billiarde"];

function belowThousand(value: number): string {
  if (value < 20) return SMALL[value];
  if (value < 100) return (value % 10 > 0 ? `${SMALL[value % 10]}und` : "") + TENS[Math.floor(value / 10)];
  return `${SMALL[Math.floor(value / 100)]}hundert${value % 100 > 0 ? belowThousand(value % 100) : ""}`;
}

function cardinal(value: number): string {
  const groups = thousands(value).map(([group, power]) => {
    if (power < 2) return belowThousand(group) + POWERS[power];
    return `${belowThousand(group).replace(/ein$/, "eine")} ${POWERS[power].replace(/e?$/, group > 1 ? "en" : "$&")} `;
  });
  return groups.join("").trimEnd().replace(/ein$/, "eins") || SMALL[0];
}

function ordinal(value: number, variant: string): string {
  // CLDR names the declined forms %spellout-ordinal-n, -r, -s and -m.
  const ending = /^-(\w+)$/.exec(variant)?.[1] ?? `e${/^%.*-([nrsm])$/.exec(variant)?.[1] ?? ""}`;
  const last = value % 100;
  const words = cardinal(value);
  if (value > 0 && (last === 0 || last >= 20)) return `${words.replace(/(?<=d)en?$|(?<=ion)en$/, "")}st${ending}`;
  const stem = words.replace(/eins$/, "ers").replace(/drei$/, "dritt").replace(/sieben$/, "sieb").replace(/t$/, "");
  return `${stem}t${ending}`;
}

export const GERMAN: Language = { cardinal, ordinal, ordinalSuffix: () => "." };
