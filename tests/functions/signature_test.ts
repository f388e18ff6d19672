import { assertEquals, assertThrows } from "@std/assert";
import { parseSignature } from "../../src/functions/signature.ts";
import { typeNamed } from "../../src/functions/signature_types.ts";

Deno.test("a signature gives its parameters, which of them may be left out, and its result", () => {
  const { parameters, variadic, result } = parseSignature(
    "fn:f($a as xs:string? := string(.), $f? as function(item(), item()) as item()*) as map(xs:string, item())",
  );
  assertEquals(parameters.map(({ name, type, optional, fallback }) => [name, `${type}`, optional, fallback]), [
    ["$a", "xs:string?", true, "string(.)"],
    ["$f", "function(item(), item()) as item()*", true, undefined],
  ]);
  assertEquals([variadic, `${result}`], [false, "map(xs:string, item())"]);
});

Deno.test("an occurrence indicator after a function type belongs to its result", () => {
  assertEquals(typeNamed("function(item()) as item()*").allowsMany, false);
  assertEquals(typeNamed("function(*)*").allowsMany, true);
});

Deno.test("a type that is not in the table says where to add it", () => {
  assertThrows(() => typeNamed("comment()?"), Error, "Add it to signature_types.ts");
});
