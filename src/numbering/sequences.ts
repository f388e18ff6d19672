/** The numbering sequences that are neither decimal digits nor words. */

/** Writes a whole number, or gives undefined if it is outside the range of the sequence. */
export type NumberingSequence = (value: number) => string | undefined;

/** The characters of some runs of code points, each given by its first and last. */
function characters(...bounds: number[]): string[] {
  const all: string[] = [];
  for (let i = 0; i < bounds.length; i += 2) {
    for (let code = bounds[i]; code <= bounds[i + 1]; code++) all.push(String.fromCodePoint(code));
  }
  return all;
}

/** The alphabetic sequence over some letters: a, b, ... z, aa, ab, ... */
function alphabetic(letters: readonly string[]): NumberingSequence {
  return (value) => {
    let text = "";
    for (; value > 0; value = Math.floor((value - 1) / letters.length)) {
      text = letters[(value - 1) % letters.length] + text;
    }
    return text || undefined;
  };
}

/** A sequence that has one symbol for each number from 1, and optionally one for 0. */
function symbols(zero: number | undefined, ...bounds: number[]): NumberingSequence {
  const all = [zero === undefined ? undefined : String.fromCodePoint(zero), ...characters(...bounds)];
  return (value) => all[value];
}

/**
 * An additive sequence, which has a sign for each of 1 to 9 in each decimal place, from the units up. A zero digit is
 * not written.
 */
function additive(...places: (readonly string[])[]): NumberingSequence {
  return (value) => {
    const digits = [...String(value)].map(Number);
    const signs = digits.map((digit, i) => digit === 0 ? "" : places[digits.length - 1 - i]?.[digit - 1]);
    return value === 0 || signs.some((sign) => sign === undefined) ? undefined : signs.join("");
  };
}

function roman([i, v, x, l, c, d, m]: string): NumberingSequence {
  const place = (one: string, five: string, ten: string): string[] =>
    ["1", "11", "111", "15", "5", "51", "511", "5111", "1X"].map((shape) =>
      shape.replace(/./g, (sign) => sign === "1" ? one : sign === "5" ? five : ten)
    );
  const thousands = Array.from({ length: 9 }, (_, index) => m.repeat(index + 1));
  return additive(place(i, v, x), place(x, l, c), place(c, d, m), thousands);
}

function greekNumerals(inCase: (text: string) => string): NumberingSequence {
  const [units, tens, hundreds] = ["αβγδεϛζηθ", "ικλμνξοπϟ", "ρστυφχψωϡ"].map((signs) => [...inCase(signs)]);
  return additive(units, tens, hundreds, units.map((unit) => `\u0375${unit}`));
}

function hebrewNumerals(): NumberingSequence {
  const hundreds = [..."קרשת", "תק", "תר", "תש", "תת", "תתק"];
  const units = [..."אבגדהוזחט"];
  const plain = additive(units, [..."יכלמנסעפצ"], hundreds, units.map((unit) => `${unit}\u05F3`));
  // 15 and 16 are written as 9 + 6 and 9 + 7.
  return (value) => plain(value)?.replace(/יה$/, "טו").replace(/יו$/, "טז");
}

/** Japanese numerals, which leave out a one before ten, a hundred or a thousand. */
function kanjiNumerals(): NumberingSequence {
  const digits = [..."一二三四五六七八九"];
  const place = (sign: string): string[] => digits.map((digit, i) => (i === 0 ? "" : digit) + sign);
  const myriad = additive(digits, place("十"), place("百"), place("千"));
  return (value) => {
    let text = value === 0 ? "〇" : "";
    for (const sign of ["", "万", "億", "兆"]) {
      if (value % 10_000 > 0) text = myriad(value % 10_000) + sign + text;
      value = Math.floor(value / 10_000);
    }
    return text;
  };
}

/** The sequences, by the format token that represents 1 in each. */
const SEQUENCES: Readonly<Record<string, (traditional: boolean) => NumberingSequence>> = {
  "a": () => alphabetic(characters(0x61, 0x7a)),
  "A": () => alphabetic(characters(0x41, 0x5a)),
  "i": () => roman("ivxlcdm"),
  "I": () => roman("IVXLCDM"),
  // The small letters include the final sigma, as the W3C's tests have it.
  "α": (traditional) => traditional ? greekNumerals(String) : alphabetic(characters(0x3b1, 0x3c9)),
  "Α": (traditional) =>
    traditional ? greekNumerals((text) => text.toUpperCase()) : alphabetic(characters(0x391, 0x3a1, 0x3a3, 0x3a9)),
  "а": () => alphabetic([..."абвгдежзиклмнопрстуфхцчшщыэюя"]),
  "А": () => alphabetic([..."АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯ"]),
  "א": (traditional) => traditional ? hebrewNumerals() : alphabetic([..."אבגדהוזחטיכלמנסעפצקרשת"]),
  "あ": () =>
    alphabetic([..."あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわゐゑをん"]),
  "ア": () =>
    alphabetic([..."アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヰヱヲン"]),
  "い": () =>
    alphabetic([..."いろはにほへとちりぬるをわかよたれそつねならむうゐのおくやまけふこえてあさきゆめみしゑひもせす"]),
  "イ": () =>
    alphabetic([..."イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセス"]),
  "一": kanjiNumerals,
  "①": () => symbols(0x24ea, 0x2460, 0x2473, 0x3251, 0x325f, 0x32b1, 0x32bf),
  "⑴": () => symbols(undefined, 0x2474, 0x2487),
  "⒈": () => symbols(0x1f100, 0x2488, 0x249b),
  "⓵": () => symbols(undefined, 0x24f5, 0x24fe),
  "❶": () => symbols(0x24ff, 0x2776, 0x277f, 0x24eb, 0x24f4),
  "➀": () => symbols(0x1f10b, 0x2780, 0x2789),
  "➊": () => symbols(0x1f10c, 0x278a, 0x2793),
  "㈠": () => symbols(undefined, 0x3220, 0x3229),
  "㊀": () => symbols(undefined, 0x3280, 0x3289),
  "\u{10107}": () => symbols(undefined, 0x10107, 0x10110), // Aegean
  "\u{102E1}": () => symbols(undefined, 0x102e1, 0x102ea), // Coptic epact
  "\u{10E60}": () => symbols(undefined, 0x10e60, 0x10e69), // Rumi
  "\u{11052}": () => symbols(undefined, 0x11052, 0x1105b), // Brahmi
  "\u{111E1}": () => symbols(undefined, 0x111e1, 0x111ea), // Archaic Sinhala
  "\u{1D360}": () => symbols(undefined, 0x1d360, 0x1d368), // Counting rods
  "\u{1E8C7}": () => symbols(undefined, 0x1e8c7, 0x1e8cf), // Mende Kikakui
  "\u{1F102}": () => symbols(0x1f101, 0x1f102, 0x1f10a), // With a comma
};

/** The sequence in which a token stands for 1, if there is one. */
export function sequenceFor(token: string, traditional: boolean): NumberingSequence | undefined {
  return Object.hasOwn(SEQUENCES, token) ? SEQUENCES[token](traditional) : undefined;
}
