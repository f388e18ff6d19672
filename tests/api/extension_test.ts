import { assertEquals, assertThrows } from "@std/assert";
import { compile, evaluate, XsltError } from "../../mod.ts";
import { instructions, stylesheet } from "../xslt_support.ts";

const define = (signature: string, call: (...args: never[]) => unknown) => ({
  functions: { "Q{urn:f}f": { signature, call } },
});
const call = (xpath: string, options: object) =>
  evaluate(xpath, "<a>3</a>", { namespaces: { f: "urn:f" }, ...options });

Deno.test("an extension function's arguments and result follow its signature", () => {
  const show = define("function(xs:integer, xs:string?, item()*) as xs:string", (...args) => JSON.stringify(args));
  assertEquals(call("f:f(a, (), 1)", show), ["[3,null,[1]]"]);
  assertEquals(call("sum(f:f()) instance of xs:integer", define("function() as xs:integer*", () => [1, 2])), [true]);
  assertEquals(
    assertThrows(() => call("f:f()", define("function() as xs:integer", () => undefined)), XsltError).code,
    "XPTY0004",
  );
});

Deno.test("what an extension function throws can be caught, and keeps its cause", () => {
  const cause = new TypeError("No luck");
  const options = define("function() as item()*", () => {
    throw cause;
  });
  const body = `<xsl:try select="f:f()"><xsl:catch select="$err:description"/></xsl:try>`;
  assertEquals(instructions(body, "<a/>", options), "No luck");
  assertEquals(assertThrows(() => call("f:f()", options), XsltError).cause, cause);
});

Deno.test("an XsltError from an extension function keeps its code and value", () => {
  const options = define("function() as item()*", () => {
    throw new XsltError("Q{urn:f}no", "No", { value: { n: 2 } });
  });
  assertEquals(
    instructions(`<xsl:try select="f:f()"><xsl:catch errors="f:no" select="$err:value?n"/></xsl:try>`, "<a/>", options),
    "2",
  );
});

Deno.test("a call with effects is neither lifted out of a loop nor dropped", () => {
  let calls = 0;
  assertEquals(
    call("(1 to 3) ! f:f(), let $unused := f:f() return 0", define("function() as xs:integer", () => ++calls)),
    [1, 2, 3, 0],
  );
  assertEquals(calls, 4);
});

Deno.test("a malformed signature fails the compilation", () => {
  assertEquals(assertThrows(() => compile(stylesheet(""), define("xs:string", () => "")), XsltError).code, "XPST0003");
});
