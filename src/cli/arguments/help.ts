import { type Flag, FLAG_GROUPS } from "./flags.ts";

export const VERSION = "0.1.0";

const INTRODUCTION = `Transforms XML or JSON with an XSLT 3.0 stylesheet.

Usage:
  jute STYLESHEET [SOURCE] [-o FILE] [flags]
  jute STYLESHEET SOURCE... -o FOLDER      a batch; a source may be a folder
  jute SOURCE                              with the stylesheet that its xml-stylesheet instruction names
  jute STYLESHEET --export FILE            compile once; FILE then stands for the stylesheet
  jute validate [SCHEMA...] FILE...        against XML Schemas, DTDs and Schematron rules, or each file's own
  jute xpath EXPRESSION FILE...            print the value for each file, an item a line
  jute bundle FILE... -o FILE              one ES module that exports stylesheets, schemas and rules

Examples:
  jute report.xsl orders.xml -o report.html --param year=2026
  cat orders.json | jute report.xsl - --json --serialize indent=yes
  jute page.xsl chapters/ -o site/ --jobs 4
  jute -xsl:report.xsl -s:orders.xml -o:report.html year=2026
  jute --nonet --xinclude --stringparam toc.depth 2 docbook.xsl book.xml
`;

const CONCLUSION = `Also understood:
  Saxon's     -s: -xsl: -o: -it -im: -xi -lib: -export: -catalog: name=text ?name=xpath +name=file !indent=yes
  xsltproc's  --stringparam NAME VALUE, --param NAME XPATH, --path, --html, --nonet, --novalid, --noout
  and the rest that docs/migrating.md lists

Exit codes: 0 success, 1 a fault in Jute, 2 usage, 3 static error, 4 bad input, 5 dynamic error, 6 cannot write,
  7 not valid, 8 an empty value from jute xpath
`;

export function help(): string {
  const line = ([name, { short, value, help }]: [string, Flag]): string =>
    `  ${`${short ? `-${short},` : "   "} --${name} ${value ?? ""}`.padEnd(31)} ${help}\n`;
  const groups = Object.entries(FLAG_GROUPS)
    .map(([title, flags]) => `${title}:\n${Object.entries<Flag>(flags).map(line).join("")}`);
  return [INTRODUCTION, ...groups, CONCLUSION].join("\n");
}
