import { assertEquals, assertThrows } from "@std/assert";
import { expand } from "../../examples/macros/macros.ts";
import { XsltError } from "../../mod.ts";

const FAIL = "{@try {@include}}";
const FLAG = "{#if/{try$caught$error}/yes/no}";

Deno.test("a catch runs after a failed try, whose text is dropped", () => {
  assertEquals(expand("{@try {@include} file name is missing}{@catch there was an error}"), "there was an error");
});

Deno.test("the flag stays set until a catch clears it", () => {
  assertEquals(expand(`${FAIL}${FLAG} ${FLAG} {@catch}${FLAG}{@catch again}`), "yes yes no");
});

Deno.test("a try that succeeds gives its text and resets the flag", () => {
  assertEquals(expand(`${FAIL}{@try {@include a.txt}}{@catch error}`, { "a.txt": "text" }), "text");
});

Deno.test("an inner catch sees an outer flag but clears it at its own level only", () => {
  assertEquals(expand(`${FAIL}{#ident {@catch in}{@catch twice}} {@catch out}`), "in out");
});

Deno.test("closing a scope drops the flag, unless it is exported", () => {
  assertEquals(expand(`{#block ${FAIL}}${FLAG}`), "no");
  assertEquals(expand(`{#block ${FAIL}{@export try$caught$error}}${FLAG}`), "yes");
});

Deno.test("options sets and resets the flag", () => {
  assertEquals(
    expand(`{@options try$caught$error}{@catch set}${FAIL}{@options ~try$caught$error}{@catch reset}`),
    "set",
  );
});

Deno.test("include without a file name fails outside a try", () => {
  assertThrows(() => expand("{@include}"), XsltError, "include needs a file name");
});
