import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import fc from "fast-check";
import { XsltError } from "../../src/model/error.ts";
import { decodeText, withLineFeeds } from "../../src/xml/decode.ts";
import { bytes, fault, parse, utf16, utf8 } from "./support.ts";

const declaring = (encoding: string, text: string) => `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`;

Deno.test("Unicode encodings are recognised with and without a byte-order mark", () => {
  const utf32 = new Uint8Array(Uint32Array.from("\uFEFF<a>é😀</a>", (character) => character.codePointAt(0)!).buffer);
  const inputs = [
    "\uFEFF<a>é😀</a>",
    declaring("UTF-16", "é😀"),
    utf8("\uFEFF<a>é😀</a>"),
    utf16("\uFEFF<a>é😀</a>", true),
    utf16(`\uFEFF${declaring("utf-16", "é😀")}`, false),
    utf16(declaring("UTF-16LE", "é😀"), true),
    utf32,
  ];
  assertEquals(inputs.map((input) => parse(input).stringValue), inputs.map(() => "é😀"));
});

Deno.test("a declared legacy encoding is used, and ISO-8859-1 is not windows-1252", () => {
  const read = (encoding: string, text: string) => parse(bytes(declaring(encoding, text))).stringValue;
  assertEquals(read("ISO-8859-1", "\xE9\x80"), "é\x80");
  assertEquals(read("windows-1252", "\xE9\x80"), "é€");
  assertEquals(read("KOI8-R", "\xC4\xC1"), "да");
  assertEquals(read("Shift_JIS", "\x93\xFA"), "日");
});

Deno.test("bytes that contradict the encoding get a message that says so", () => {
  assertMatch(fault(bytes("<a>\ncaf\xE9</a>")), /^2:4 The byte 0xE9 is not valid here in UTF-8/);
  assertEquals(
    fault(utf8(declaring("UTF-16", ""))),
    "1:1 The file declares the encoding UTF-16, but its bytes are in an 8-bit encoding",
  );
  assertEquals(
    fault(utf16(`\uFEFF${declaring("UTF-8", "")}`, true)),
    "1:1 The file declares the encoding UTF-8, but its byte-order mark says UTF-16LE",
  );
  assertMatch(fault(utf8(`\uFEFF${declaring("ISO-8859-1", "")}`)), /ISO-8859-1, but its byte-order mark says UTF-8/);
  assertEquals(
    fault(utf8(declaring("US-ASCII", "\né"))),
    "2:1 The bytes here are not valid in the file's encoding, US-ASCII",
  );
  assertEquals(fault(utf8(declaring("klingon", ""))), '1:1 The encoding "klingon" is not supported');
});

Deno.test("overlong, surrogate, too large and cut-off UTF-8 is refused wherever it stands", () => {
  for (const bad of ["\xC0\xAF", "\xE0\x80\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82", "\x80"]) {
    for (const xml of [`<a>${bad}</a>`, `<a b="${bad}"/>`, `<a${bad}/>`, `<a/><!--${bad}-->`, `<a/><?p ${bad}`]) {
      assertMatch(fault(bytes(xml)), /is not valid here in UTF-8/);
    }
  }
});

Deno.test("plain text is decoded by its mark, then as asked, then as UTF-8", () => {
  assertEquals(decodeText(utf16("\uFEFFé\r\n", true), "iso-8859-1"), "é\r\n");
  assertEquals(decodeText(bytes("\xE9"), "iso-8859-1"), "é");
  assertEquals(decodeText(utf8("é")), "é");
  const codeOf = (encoding?: string) => assertThrows(() => decodeText(bytes("\xE9"), encoding), XsltError).code;
  assertEquals([codeOf(), codeOf("utf-8"), codeOf("klingon")], ["FOUT1200", "FOUT1190", "FOUT1190"]);
});

Deno.test("line ends become line feeds wherever they fall among the bytes", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom("\r", "\n", "\r\n", "a", "\f", "č", "long") }), (text) => {
      const changed = new TextDecoder().decode(withLineFeeds(new TextEncoder().encode(text)));
      assertEquals(changed, text.replace(/\r\n?/g, "\n"));
    }),
    { seed: 3 },
  );
});
