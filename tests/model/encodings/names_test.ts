import { assertEquals } from "@std/assert";
import { standardName } from "../../../src/model/encodings/names.ts";
import { decode } from "../../../src/xml/encodings.ts";

const read = (name, ...bytes) => {
  const { text, complete } = decode(Uint8Array.from(bytes), name);
  return complete ? text : `${text}!`;
};

Deno.test("an encoding goes by all its usual names", () => {
  const table = {
    "ibm850": "IBM850 cp850 850 IBM-850",
    "ibm858": "IBM00858",
    "iso-8859-1": "latin1 ISO_8859-1:1987 8859_1 L1",
    "iso-8859-5": "cyrillic",
    "iso-8859-8": "ISO-8859-8-I logical",
    "iso-8859-9": "latin5 ISO_8859-9:1989",
    "iso-8859-15": "latin9 Latin-9 ISO8859_15",
    "macintosh": "MacRoman x-mac-roman mac",
    "windows-31j": "cp932 MS932 Windows-31J",
    "cp949": "ks_c_5601-1987 UHC",
    "gb2312": "EUC-CN GB_2312-80",
    "utf-8": "UTF8 utf_8 cp65001",
    "utf-16": "UCS-2 unicode",
  };
  for (const [name, aliases] of Object.entries(table)) {
    for (const alias of aliases.split(" ")) assertEquals([alias, standardName(alias)], [alias, name]);
  }
  assertEquals([standardName("constructor"), decode(new Uint8Array(), "iso-8859-12")], [undefined, undefined]);
});

Deno.test("code pages are the same on every platform", () => {
  assertEquals(read("windows-1252", 0x80, 0x93, 0x81), "€“\x81");
  assertEquals(["IBM437", "IBM850"].map((name) => read(name, 0x82, 0x9B)), ["é¢", "éø"]);
  assertEquals(["MacRoman", "MacGreek", "MacIceland", "MacTurkish"].map((name) => read(name, 0xDE)), [
    "ﬁ",
    "ό",
    "Þ",
    "Ş",
  ]);
});

Deno.test("a wider form is read under the narrower name, and reading stops at what is neither", () => {
  assertEquals([read("Shift_JIS", 0x87, 0x40), read("GB2312", 0x81, 0x40), read("EUC-KR", 0x81, 0x41)], [
    "①",
    "丂",
    "갂",
  ]);
  for (const name of ["Shift_JIS", "EUC-JP", "EUC-KR", "GBK", "Big5"]) {
    assertEquals([name, read(name, 0x61, 0xE0), read(name, 0x61, 0x90, 0x3C, 0x61)], [name, "a!", "a!"]);
  }
  assertEquals(read("ISO-8859-3", 0x61, 0xA5), "a!");
});
