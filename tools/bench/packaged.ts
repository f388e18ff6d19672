/** Stylesheet sets for XSLT 1.0 as Debian packages them: the same command line, given to xsltproc and to Jute. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { installedJute } from "./engines.ts";
import { contentOf, withPlainIds } from "./results.ts";
import { fromDebian, HERE, run, SCRATCH, unpackedDebian } from "./tools.ts";
import { measureRow, row, type Settings } from "./workloads.ts";

const from = (debianPackage: string, path: string) => `${unpackedDebian(debianPackage)}/usr/${path}`;
const sample = (name: string) => `${HERE}/samples/${name}.xml`;
const yelp = (path: string) => from("yelp-xsl", `share/yelp-xsl/xslt/${path}`);
const boostBook = (name: string) => from("libboost1.81-tools-dev", `share/boostbook/xsl/${name}.xsl`);
const custom = (debianPackage: string, path: string) => from(debianPackage, `share/xml/docbook/${path}`);
const manPage = () => from("docbook-xsl", "share/doc/docbook-xsl/examples/foo.1.example_manpage.xml");
const slides = () => from("docbook-slides", "share/doc/docbook-slides/doc/slides.xml");

/** What BoostBook's first stage makes for its second. */
function boostDocBook(): string {
  const file = `${SCRATCH}/library.docbook.xml`;
  run(["xsltproc", "--nonet", "-o", file, boostBook("docbook"), sample("library.boostbook")]);
  return file;
}

/** The stylesheet and the source of each job. */
const JOBS: Record<string, () => [stylesheet: string, source: string]> = {
  "yelp-mallard":
    () => [yelp("mallard/html/mal2html.xsl"), from("gnome-user-docs", "share/help/C/gnome-help/keyboard-nav.page")],
  "yelp-xhtml": () => [
    yelp("mallard/html/mal2xhtml.xsl"),
    from("gnome-user-docs", "share/help/C/gnome-help/shell-introduction.page"),
  ],
  "yelp-docbook":
    () => [yelp("docbook/html/db2html.xsl"), from("mate-user-guide", "share/help/C/mate-user-guide/goscaja.xml")],
  "boostbook": () => [boostBook("docbook"), sample("library.boostbook")],
  "boostbook-html": () => [boostBook("html"), boostDocBook()],
  "dblatex": () => [custom("dblatex", "stylesheet/dblatex/xsl/latex_book_fast.xsl"), boostDocBook()],
  "docbook2x-man": () => [from("docbook2x", "share/docbook2X/xslt/man/docbook.xsl"), manPage()],
  "docbook2x-texi": () => [from("docbook2x", "share/docbook2X/xslt/texi/docbook.xsl"), boostDocBook()],
  "gtk-doc": () => [from("gtk-doc-tools", "share/gtk-doc/data/gtk-doc.xsl"), manPage()],
  "slides": () => [custom("docbook-slides", "custom/slides/3.4.0/xsl/html/plain.xsl"), slides()],
  "ldp": () => [custom("ldp-docbook-xsl", "stylesheet/ldp/html/tldp-one-page.xsl"), boostDocBook()],
  "schematron": () => [
    from(
      "python3-lxml",
      "lib/python3/dist-packages/lxml/isoschematron/resources/xsl/iso-schematron-xslt1/iso_svrl_for_xslt1.xsl",
    ),
    sample("rules.schematron"),
  ],
  "marc-mods": () => [from("libyaz-dev", "share/yaz/etc/MARC21slim2MODS.xsl"), sample("record.marc")],
  "nmap": () => [from("nmap-common", "share/nmap/nmap.xsl"), sample("scan.nmap")],
};

/** Runs a command in a new folder, and gives the content of all that it writes there. */
function results(name: string, command: string, job: readonly string[]) {
  const folder = `${SCRATCH}/packaged/${name}`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const env = { ...Deno.env.toObject(), SOURCE_DATE_EPOCH: "1767323045" };
  const { status, stderr } = spawnSync(command, ["--nonet", "-o", `${folder}/principal`, ...job], { cwd: folder, env });
  if (status !== 0) throw new Error(`${command} failed: ${String(stderr).slice(-1500)}`);
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) =>
    statSync(`${folder}/${file}`).isFile()
  )
    .map((file) => [file, contentOf(`${folder}/${file}`)]).filter(([, content]) => content.trim() !== "").sort();
  const content = withPlainIds(files.map(([file, content]) => `=== ${file}\n${content}\n`).join(""));
  writeFileSync(`${folder}.txt`, content);
  return { content, path: `${folder}.txt`, count: files.length };
}

export function packaged(settings: Settings): void {
  fromDebian("docbook-xsl", "/usr/share/xml/docbook/stylesheet/docbook-xsl");
  fromDebian("docbook-xml", "/usr/share/xml/docbook/schema/dtd/4.5");
  const xsltproc = fromDebian("xsltproc", "/usr/bin/xsltproc");
  row("stylesheet", "files", "characters");
  for (const [name, makeJob] of Object.entries(JOBS)) {
    measureRow(name, settings, () => {
      const job = makeJob();
      const expected = results(`${name}.xsltproc`, xsltproc, job);
      const actual = results(`${name}.jute`, installedJute(), job);
      if (actual.count === 0) throw new Error("Jute wrote no file");
      if (actual.content !== expected.content) throw new Error(`See diff ${expected.path} ${actual.path}`);
      return [String(actual.count), String(actual.content.length)];
    });
  }
}
