import { assertEquals } from "@std/assert";
import { parseDocument } from "../../../src/xml/parse.ts";

function element(content: string) {
  return parseDocument(`<a n="x">${content}</a>`).children()[0];
}

Deno.test("a number is read from a node as from its string value", () => {
  const numbers = { "12.50": 12.5, ".5": 0.5, "5.": 5, " -3 ": -3, "1<b>2</b>": 12, "<b c='1'/>2": 2, "&#49;": 1 };
  const others = { "": NaN, ".": NaN, "1.2.3": NaN, "12345678901234567890": 12345678901234567000 };
  for (const [content, number] of Object.entries({ ...numbers, ...others })) {
    const { tree, row } = element(content);
    assertEquals(tree.numberValue(row), number, content);
  }
});

Deno.test("a node has just one string value, however it is stored", () => {
  const values = {
    "": "",
    "a": "a",
    "ab": "ab",
    "aé": "aé",
    "aÃ©": "aÃ©",
    "😀": "😀",
    "a<b>c</b>": "ac",
    "&amp;": "&",
  };
  for (const [content, value] of Object.entries(values)) {
    const { tree, row } = element(content);
    assertEquals(Object.values(values).filter((text) => tree.hasValue(row, text)), [value]);
  }
});
