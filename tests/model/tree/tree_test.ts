import { assertEquals } from "@std/assert";
import { parseDocument } from "../../../src/xml/parse.ts";
Deno.test("the string value of an element joins short, long and escaped texts in order", () => {
  const texts = Array.from({ length: 900 }, (_, i) => i % 400 === 399 ? "&" : `é${i}`.repeat(i === 7 ? 200 : 9));
  const source = `<r>${texts.map((text) => `<t>${text.replace("&", "&amp;")}</t>`).join("")}</r>`;
  assertEquals(parseDocument(source, {}).stringValue, texts.join(""));
});
