import { assertEquals } from "@std/assert";
import { decodeSpan } from "../../src/model/utf8.ts";

Deno.test("a span of any length decodes to its text", () => {
  for (const characters of [["a"], ["é"], ["a", "é", "—", "😀", "\uFEFF"]]) {
    for (let length = 0; length < 80; length++) {
      const text = Array.from({ length }, (_, i) => characters[i % characters.length]).join("");
      const bytes = new TextEncoder().encode(`<${text}>`);
      assertEquals(decodeSpan(bytes, 1, bytes.length - 1), text);
    }
  }
});
