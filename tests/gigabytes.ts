/** `deno task test:large`: inputs that are too large for every run of the tests. */
import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { parseXml, transform, transformAsync, XsltError } from "../mod.ts";
import { Folder, template } from "./cli/support.ts";
import { stylesheet } from "./xslt_support.ts";

const utf8 = (text) => new TextEncoder().encode(text);
const root = (select) => stylesheet(`<xsl:template match="."><xsl:copy-of select="${select}"/></xsl:template>`);

function padded(length, start, end) {
  const bytes = new Uint8Array(length).fill(120);
  bytes.set(utf8(start));
  bytes.set(utf8(end), length - end.length);
  return bytes;
}

Deno.test("a value that is too long for a string is XPDY0130", () => {
  const bytes = padded(540e6, "<r>", "</r>");
  for (
    const call of [
      () => transform(root("string-length(.)"), bytes),
      () => transform(root("."), bytes).output,
      () => transform(root("unparsed-text-available('urn:t')"), "<a/>", { resolver: () => bytes }),
      () => transform(root("."), bytes, { sourceFormat: "json" }),
      () => parseXml(bytes).stringValue,
    ]
  ) assertEquals(assertThrows(call, XsltError).code, "XPDY0130");
});

Deno.test("the command reports the fault in a source that is too long for a string", async () => {
  using folder = new Folder({ "s.xsl": template("{count(//*/..)}"), "a.xml": padded(540e6, "<r>", "</q>") });
  const { code, err } = await folder.jute("s.xsl a.xml");
  assertEquals(code, 4);
  assertMatch(err, /^a.xml:1:\d+: error FODC0002: Expected <\/r>/);
});

Deno.test("a source over 2 GiB is refused, not misread", () => {
  const bytes = padded(2 ** 31 + 1000, "<r><pad>", "</pad><s>END</s></r>");
  const call = () => transform(root("reverse(//*)/string()"), bytes, { limits: { sourceBytes: Infinity } });
  assertThrows(call, XsltError, "the most that can be");
});

Deno.test("an endless stream is refused at the default limit", async () => {
  let megabytes = 0;
  const chunk = utf8("x".repeat(1 << 20));
  const pull = (controller) => controller.enqueue(megabytes++ < 2100 ? chunk : null);
  const error = await transformAsync(root("."), new ReadableStream({ pull }), { sourceFormat: "json" }).catch((error) =>
    error
  );
  assertEquals(error.code, "Q{urn:jute:errors}limit");
});
