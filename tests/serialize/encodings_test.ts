import { assertEquals } from "@std/assert";
import { output, serialized } from "./support.ts";

const bytes = (text, encoding, values = {}) => [...serialized(text, { method: "text", encoding, ...values }).bytes()];

Deno.test("Unicode encodings have a byte order mark where it is needed or asked for", () => {
  assertEquals(bytes("é", "UTF-8"), [0xC3, 0xA9]);
  assertEquals(bytes("a", "UTF-8", { "byte-order-mark": "yes" }), [0xEF, 0xBB, 0xBF, 0x61]);
  assertEquals([output("a", { "byte-order-mark": "yes" }), output("a", { encoding: "UTF-16" })], ["\uFEFFa", "a"]);
  assertEquals(bytes("a", "utf16"), [0xFE, 0xFF, 0, 0x61]);
  assertEquals(bytes("a", "UTF-16LE"), [0x61, 0]);
  assertEquals(bytes("😀", "UTF-32BE"), [0, 1, 0xF6, 0]);
  assertEquals(bytes("a", "latin1", { "byte-order-mark": "yes" }), [0x61]);
});

Deno.test("legacy encodings go by the names that people type", () => {
  assertEquals(bytes("é", "Latin1"), [0xE9]);
  assertEquals(bytes("€", "CP1252"), [0x80]);
  assertEquals(bytes("€", "iso8859-15"), [0xA4]);
  assertEquals(bytes("ж", "koi8-r"), [0xD6]);
  assertEquals(bytes("aあ", "Shift_JIS"), [0x61, 0x82, 0xA0]);
  const names = ["utf8", "utf-8", "latin1", "ascii", "cp1250", "iso-8859-2"];
  assertEquals(
    names.map((encoding) => serialized("", { encoding }).encoding),
    ["UTF-8", "utf-8", "ISO-8859-1", "US-ASCII", "windows-1250", "iso-8859-2"],
  );
  assertEquals(output("", { encoding: "klingon" }), "SESU0007");
});

Deno.test("a character outside the encoding is a reference or an error", () => {
  assertEquals(output("<a b='€'>é€😀</a>", { encoding: "ISO-8859-1" }), '<a b="&#x20AC;">é&#x20AC;&#x1F600;</a>');
  assertEquals(output("€", { encoding: "ISO-8859-9", method: "html" }), "&#8364;");
  for (const xml of ["<é/>", "<!--é-->", "<html><script>é</script></html>"]) {
    assertEquals(output(xml, { encoding: "ascii" }), "SERE0008");
  }
  assertEquals(output("é", { encoding: "ascii", method: "text" }), "SERE0008");
});
