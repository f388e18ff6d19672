/** Each legacy encoding against the `iconv` of the GNU C library, in both directions and for every character. */
import { assert, assertEquals } from "@std/assert";
import { spawnSync } from "node:child_process";
import { canEncode, encode, encodingNamed } from "../../../src/serialize/encodings.ts";
import { decode } from "../../../src/xml/encodings.ts";

const iconv = (input, from, to) =>
  spawnSync("iconv", ["-c", "-f", from, "-t", to], { input, maxBuffer: 1 << 26 }).stdout;
const ignore = !/GLIBC|GNU libc/.test(String(spawnSync("iconv", ["--version"]).stdout));
const hex = (characters) => characters.map((each) => each.codePointAt(0).toString(16)).join(" ");
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** All but the controls and the private characters, which programs do not agree on. */
const CHARACTERS = [...range(0x20, 0xFFFD), ...range(0x20000, 0x200FF), 0x1F600].map((code) =>
  String.fromCodePoint(code)
)
  .filter((each) => !/[\p{Cc}\p{Cs}\p{Co}]/u.test(each));

const ENCODINGS = [
  ...range(1, 16).filter((part) => part !== 12).map((part) => `ISO-8859-${part}`),
  ...[874, ...range(1250, 1258)].map((page) => `windows-${page}`),
  ...[437, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 865, 866, 869].map((page) => `CP${page}`),
  ..."US-ASCII TIS-620 KOI8-R KOI8-U KOI8-RU macintosh mac-cyrillic mac-centraleurope".split(" "),
  ..."Shift_JIS windows-31j EUC-JP EUC-KR CP949 GB2312 GBK GB18030 Big5 Big5-HKSCS".split(" "),
];

/** Where Jute differs on purpose: the characters of either side. */
const DIFFERENCES = {
  // The bytes 0x5C and 0x7E are ASCII, as in Java and browsers.
  "Shift_JIS": /[\\~¥‾]/,
  // Apple's own tables.
  "macintosh": /[Δ∆]/,
  "mac-cyrillic": /[¤€]/,
  // iconv joins a letter and its marks into one character.
  "windows-1255": /[\uFB1D-\uFB4F]/,
  "windows-1258": { test: (each) => each.normalize("NFD").length > 1 },
};

for (const name of ENCODINGS) {
  Deno.test(`${name} is read and written as iconv does`, { ignore }, () => {
    const characters = CHARACTERS.filter((each) => !DIFFERENCES[name]?.test(each));
    const encoding = encodingNamed(name);
    const lines = (bytes) => String(iconv(bytes, name, "UTF-8")).split("\n");
    const own = characters.filter((each) => canEncode(encoding, each.codePointAt(0)));
    const readBack = lines(encode(own.join("\n"), encoding));
    assertEquals(hex(own.filter((each, i) => readBack[i] !== each)), "", "written wrongly");

    const kept = lines(iconv(characters.join("\n"), "UTF-8", name));
    let theirs = characters.filter((each, i) => kept[i] === each);
    // Node has no table for the characters of Hong Kong, and there they are refused.
    if (name === "Big5-HKSCS" && !decode(Uint8Array.of(0x87, 0x40), name).complete) theirs = own;
    assert(theirs.length >= 95);
    assertEquals(hex(theirs.filter((each) => !canEncode(encoding, each.codePointAt(0)))), "", "not written");
    const read = decode(iconv(theirs.join("\n"), "UTF-8", name), name).text.split("\n");
    assertEquals(hex(theirs.filter((each, i) => read[i] !== each)), "", "read wrongly");
  });
}

Deno.test("ISO-2022-JP is read as iconv writes it", { ignore }, () => {
  assertEquals(decode(iconv("a日本〜−b", "UTF-8", "ISO-2022-JP"), "ISO-2022-JP").text, "a日本〜−b");
});

Deno.test("UTF-16 and UTF-32 are read and written as iconv does", { ignore }, () => {
  for (const name of ["UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"]) {
    const text = "aé\uFFFD😀";
    const bytes = iconv(text, "UTF-8", name);
    assertEquals([decode(bytes, name).text, [...encode(text, encodingNamed(name))]], [text, [...bytes]]);
  }
});
