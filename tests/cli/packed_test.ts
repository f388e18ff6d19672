import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import { Folder, sheet, template } from "./support.ts";

/** A zip file. `statedSize` makes the directory lie about the size of every entry. */
function zip(files: Record<string, string | Uint8Array>, statedSize?: number): Uint8Array {
  const fields = (...values: [size: number, value: number][]) =>
    Buffer.concat(values.map(([size, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, size)));
  const [bodies, directory]: Buffer[][] = [[], []];
  for (const [path, text] of Object.entries(files)) {
    const [name, content] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(content);
    const size = statedSize ?? content.length;
    const common = fields([2, 20], [2, 0], [2, 8], [4, 0], [4, crc32(content)], [4, packed.length], [4, size]);
    const lengths = fields([2, name.length], [2, 0]);
    const offset = fields([2, 0], [4, 0], [4, 0], [4, Buffer.concat(bodies).length]);
    directory.push(fields([4, 0x02014B50], [2, 20]), common, lengths, offset, name);
    bodies.push(fields([4, 0x04034B50]), common, lengths, name, packed);
  }
  const [body, list, count] = [Buffer.concat(bodies), Buffer.concat(directory), Object.keys(files).length];
  const end = fields([4, 0x06054B50], [4, 0], [2, count], [2, count], [4, list.length], [4, body.length], [2, 0]);
  return Buffer.concat([body, list, end]);
}

const start = (body: string) => sheet(`<xsl:template name="xsl:initial-template">${body}</xsl:template>`);
const inZip = (path: string) => `'jar:' || resolve-uri('a.zip') || '!/${path}'`;

Deno.test("gzip is read from a file, a pipe, a folder and doc(), in several members too", async () => {
  using folder = new Folder({
    "s.xsl": template("{count(//b)} {doc('in/a.xml.gz')}"),
    "in/a.xml.gz": Buffer.concat([gzipSync("<a><b>x</b>"), gzipSync("<b/></a>")]),
  });
  assertEquals((await folder.shell(`cat in/a.xml.gz | "$JUTE" s.xsl`)).out, "2 x");
  await folder.output("s.xsl in -o out -q");
  assertEquals(folder.read("out/a.txt"), "2 x");
});

Deno.test("a large gzip file is streamed, and one that is cut short is an error", async () => {
  const packed = gzipSync(`<a>${Array.from({ length: 6000 }, (_, i) => `<b>${`${i} `.repeat(200)}</b>`).join("")}</a>`);
  using folder = new Folder({
    "s.xsl": sheet(`<xsl:template match="/">{count(a/b)}</xsl:template>`),
    "a.gz": packed,
    "cut.gz": packed.subarray(0, -99),
  });
  assertEquals(await folder.output("s.xsl a.gz --max-source 1000000"), "6000");
  const { code, err } = await folder.jute("s.xsl cut.gz");
  assertEquals(code, 4);
  assertStringIncludes(err, "its gzip data is damaged or cut short");
});

Deno.test("the entries of a zip file are read and listed, and relative URIs stay in it", async () => {
  using folder = new Folder({
    "a.zip": zip({
      "d/one.xml": `<!DOCTYPE a SYSTEM "../../../a.dtd"><a href="e/t wo.xml">&e;</a>`,
      "d/e/t wo.xml": "<b>two</b>",
      "a.dtd": `<!ENTITY e "one">`,
    }),
    "s.xsl": start(`{doc(${inZip("d/one.xml")}) ! (., document(a/@href))} {doc-available(${inZip("no.xml")})}
      {uri-collection('a.zip') ! substring-after(., '!')}; {collection(${inZip("d?select=t*;recurse=yes")})}`),
    "t.xsl": template("{.}"),
  });
  assertEquals(await folder.output("s.xsl"), "one two false\n      /a.dtd /d/e/t%20wo.xml /d/one.xml; two");
  assertEquals(await folder.output("t.xsl jar:a.zip!/d/one.xml"), "one");
});

Deno.test("a document takes no entity from outside its archive, nor from an archive outside its folder", async () => {
  using folder = new Folder({ "t.xsl": template("{.}"), "secret.txt": "secret", "other.zip": zip({ "s": "secret" }) });
  const taking = (uri: string) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${uri}">]><a>&e;</a>`;
  const other = taking(`jar:file://${folder.path}/other.zip!/s`);
  folder.write("a.zip", zip({ "file.xml": taking(`file://${folder.path}/secret.txt`), "zip.xml": other }));
  folder.write("in/a.xml", other);
  const { out, err } = await folder.jute("t.xsl jar:a.zip!/file.xml jar:a.zip!/zip.xml in/a.xml");
  assertEquals([out, err.match(/Pass --allow-entities/g).length], ["", 3]);
});

Deno.test("what unpacks beyond the limits is refused, whatever size it states", async () => {
  const bomb = `<a>${" ".repeat(6 << 20)}</a>`;
  const lying = gzipSync(bomb);
  lying.writeUInt32LE(9, lying.length - 4);
  using folder = new Folder({
    "t.xsl": template("{count(a)}"),
    "try.xsl": start(`{doc-available('lying.gz')}`),
    "a.gz": gzipSync(bomb),
    "lying.gz": lying,
    "a.zip": zip({ "a.xml": bomb }),
    "lying.zip": zip({ "a.xml": bomb }, 9),
  });
  const { code, err } = await folder.jute("t.xsl a.gz jar:a.zip!/a.xml jar:lying.zip!/a.xml --max-expansion 1000000");
  assertEquals(code, 4);
  assertMatch(err, /a.gz unpacks to more than 1000000 bytes; --max-expansion[^]*a.xml unpacks to more[^]*is damaged/);
  assertMatch((await folder.jute("try.xsl --max-source 5000")).err, /lying.gz unpacks to more .* --max-source/);
});
