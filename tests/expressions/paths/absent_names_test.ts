import { assertEquals } from "@std/assert";
import { assertXPath } from "../../support.ts";
import { evaluate } from "../../../mod.ts";

const LARGE = `<r xmlns:p="u">${"<a><b/></a>".repeat(200)}<a><p:c d="1"/><?e?></a></r>`;

Deno.test("a search of a large document finds a rare name, and not an absent one", () => {
  const cases = {
    "r/a/p:c": true,
    "r/a/c": false,
    "r/(a | z)/*/@d": true,
    "//@d": true,
    "//@z": false,
    "r/a/d": false,
    "r/a/processing-instruction(e)": true,
    "r/a/namespace::p": true,
    "r/a/parse-xml('<z/>')/z": true,
  };
  for (const [path, expected] of Object.entries(cases)) {
    assertEquals(evaluate(`exists(${path})`, LARGE, { namespaces: { p: "u" } }), [expected], path);
  }
});

Deno.test("a filter for an attribute finds it in a large document that has it, and nothing in one that lacks it", () => {
  const source = `<r k="1">${"<a><b/></a>".repeat(100)}</r>`;
  assertXPath({ "(//b)[1] ! (count(ancestor::*[@k]), count(ancestor::*[@none]))": "1 0" }, { source });
});
