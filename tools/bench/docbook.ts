/** Debian's DocBook stylesheets on real documents: Jute's results against Saxon-HE's and xsltproc's. */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { canonicalXml } from "../../tests/conformance/canonical_xml.ts";
import { COMMANDS, type Transformation } from "./engines.ts";
import { fromDebian, run, SCRATCH, scratchFile, unpackedDebian } from "./tools.ts";
import { measureRow, row, type Settings, type Workload } from "./workloads.ts";

type Job = Omit<Transformation, "output">;

const CONSISTENT_IDS = { "generate.consistent.ids": "1" };
const sheet = (path: string) =>
  fromDebian("docbook-xsl-ns", `/usr/share/xml/docbook/stylesheet/docbook-xsl-ns/${path}`);
const guide = (file: string) => `${unpackedDebian("mate-user-guide")}/usr/share/help/C/mate-user-guide/${file}`;

/** A chapter of 200 KB, to one file of HTML or FO. */
function chapterJob(format: string, params = {}): Job {
  return {
    stylesheet: sheet(`${format}/docbook.xsl`),
    source: guide("goscaja.xml"),
    params: { ...CONSISTENT_IDS, ...params },
  };
}

/**
 * DocBook moves blocks out of paragraphs only where EXSLT's set functions are available, as they are in Jute and
 * xsltproc but not in Saxon-HE. With that turned off, all three do the same work.
 */
export const portableHtmlJob = () => chapterJob("html", { "html.cleanup": "0" });

/** The same job for the warm drivers, which take no parameters. Its source is a book of the chapter, `scale` times. */
export const DOCBOOK_WORKLOAD: Workload = {
  name: "docbook",
  stylesheet() {
    const { stylesheet, params = {} } = portableHtmlJob();
    return scratchFile(
      "docbook.xsl",
      `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:import href="${stylesheet}"/>
        ${Object.entries(params).map(([name, value]) => `<xsl:param name="${name}" select="${value}"/>`).join("")}
      </xsl:stylesheet>`,
    );
  },
  source(scale) {
    const chapter = readFileSync(portableHtmlJob().source, "utf8").replace(/^[^]*?(?=<chapter)/, "");
    // A link to another chapter of the guide would cost a message.
    const ids = new Set(Array.from(chapter.matchAll(/xml:id="([^"]*)"/g), ([, id]) => id));
    const [first] = ids;
    const copy = (n: number) =>
      chapter.replace(
        /(xml:id|linkend|endterm)="([^"]*)"/g,
        (_, name, id) => `${name}="${ids.has(id) ? id : first}-${n}"`,
      );
    const chapters = Array.from({ length: Math.ceil(scale) }, (_, n) => copy(n)).join("");
    return `<book xmlns="http://docbook.org/ns/docbook" version="5.0"><title>Guide</title>${chapters}</book>`;
  },
  contentOf: htmlContent,
};

function manPageJob(): Job {
  const source = `${unpackedDebian("docbook-xsl-ns")}/usr/share/doc/docbook-xsl-ns/examples/foo.1.example_manpage.xml`;
  return { stylesheet: sheet("manpages/docbook.xsl"), source };
}

function chunksJob(): Job {
  const xmllint = fromDebian("libxml2-utils", "/usr/bin/xmllint");
  const source = scratchFile("guide.xml", run([xmllint, "--nonet", "--xinclude", guide("index.docbook")]));
  return { stylesheet: sheet("html/chunk.xsl"), source, params: CONSISTENT_IDS };
}

const tagPerLine = (xml: string) => xml.replaceAll("<", "\n<");

/**
 * The elements, attributes and text of an HTML file, as libxml2 reads them. Left out is what the HTML output method
 * leaves to the serializer: the `meta` element for the encoding, and whitespace added around tags. Square brackets in a
 * URI count as equal to their escapes, which libxml2 writes and the Serialization specification does not.
 */
export function htmlContent(file: string): string {
  const xml = run([fromDebian("libxml2-utils", "/usr/bin/xmllint"), "--html", "--xmlout", "--dropdtd", file]);
  const content = canonicalXml(xml).replace(/<meta [^>]*http-equiv="Content-Type"\/>/i, "")
    .replace(/ href="[^"]*"/g, (attribute) => attribute.replace(/%5[BD]/g, decodeURIComponent));
  return tagPerLine(content.replace(/[ \t\n]+/g, " ").replace(/ ?(<[^>]*>) ?/g, "$1"));
}

export const xmlContent = (file: string) => tagPerLine(canonicalXml(readFileSync(file, "utf8")));
const manPageContent = (file: string) => readFileSync(file, "utf8").replace(/\d\d\/\d\d\/\d{4}/g, "DATE");

/** Runs an engine in a new folder, and puts the content of every file that it writes there into one file. */
function contentFrom(engine: string, name: string, job: Job, contentOf: (file: string) => string) {
  const folder = `${SCRATCH}/docbook/${name}.${engine}`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  run(COMMANDS[engine]({ ...job, output: `${folder}/principal` }), folder);
  // An engine may or may not write a principal result that has no content.
  const files = readdirSync(folder).sort()
    .filter((file) => file !== "principal" || /<\w|^\w/.test(readFileSync(`${folder}/${file}`, "latin1")));
  const content = files.map((file) => `=== ${file}\n${contentOf(`${folder}/${file}`)}\n`).join("");
  writeFileSync(`${folder}.txt`, content);
  return { content, path: `${folder}.txt`, count: files.length };
}

const COMPARISONS: [name: string, peer: string, job: () => Job, contentOf: (file: string) => string][] = [
  ["html", "saxon", portableHtmlJob, htmlContent],
  ["html-cleanup", "libxslt", () => chapterJob("html"), htmlContent],
  ["fo", "saxon", () => chapterJob("fo"), xmlContent],
  ["manpages", "libxslt", manPageJob, manPageContent],
  ["chunk", "libxslt", chunksJob, htmlContent],
];

export function docbook(settings: Settings): void {
  row("stylesheet", "same as", "files", "characters");
  for (const [name, peer, makeJob, contentOf] of COMPARISONS) {
    measureRow(name, settings, () => {
      const job = makeJob();
      const [actual, expected] = ["jute", peer].map((engine) => contentFrom(engine, name, job, contentOf));
      if (actual.count === 0) throw new Error("Jute wrote no file");
      if (actual.content !== expected.content) throw new Error(`See diff ${expected.path} ${actual.path}`);
      return [peer, String(actual.count), String(actual.content.length)];
    });
  }
}
