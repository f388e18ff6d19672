import { assertEquals } from "@std/assert";
import { resolveUri } from "../../../src/model/names/uri.ts";

Deno.test("a reference is resolved without being escaped or normalised", () => {
  const expected = {
    "": "http://Host/one/two/page?q",
    "#top": "http://Host/one/two/page?q#top",
    "?r": "http://Host/one/two/page?r",
    "é f.xml": "http://Host/one/two/é f.xml",
    "./": "http://Host/one/two/",
    "..": "http://Host/one/",
    "../../../up": "http://Host/up",
    "/a/./b/../c": "http://Host/a/c",
    "//other/x": "http://other/x",
    "urn:a:b": "urn:a:b",
  };
  assertEquals(
    Object.keys(expected).map((href) => resolveUri(href, "http://Host/one/two/page?q#f")),
    Object.values(expected),
  );
  assertEquals(resolveUri("a", "http://host"), "http://host/a");
});

Deno.test("a relative reference needs an absolute base", () => {
  assertEquals([resolveUri("a", undefined), resolveUri("a", "b/c")], [undefined, undefined]);
});
