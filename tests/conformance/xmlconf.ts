/** The W3C XML conformance suite, for a namespace-aware parser that reads external entities, and validates on request. */
import { ownDtd } from "../../mod.ts";
import { XsltError } from "../../src/model/error.ts";
import { Namespaces } from "../../src/model/names/namespaces.ts";
import { ELEMENT, PROCESSING_INSTRUCTION, TEXT } from "../../src/model/tree/columns.ts";
import { XdmNode } from "../../src/model/tree/node.ts";
import { baseUriOf } from "../../src/model/tree/node_properties.ts";
import { xmlBytes } from "../../src/xml/decode.ts";
import { declaresXml11 } from "../../src/xml/xml11.ts";
import { parseDocument } from "../../src/xml/parse.ts";
import { seeded, segmentedOutcome, wholeOutcome } from "../xml/segment_support.ts";
import { exists, readFile } from "./files.ts";
import { difference, mismatch, showError } from "./mismatch.ts";
import type { Case, Suite } from "./suite.ts";

function optionsFor(file: URL) {
  return {
    baseUri: file.href,
    resolver: readFile,
    externalEntities: true,
    elementContentWhitespace: true,
    locations: true,
  };
}

function parse(file: URL): XdmNode {
  return parseDocument(Deno.readFileSync(file), optionsFor(file));
}

/** A number that orders errors by their line and column; NaN for an outcome that is not an error. */
function place(outcome: string): number {
  const [, line, column] = /^FODC0002 (\d+):(\d+)/.exec(outcome) ?? [];
  return Number(line) * 1e6 + Number(column);
}

/** Read in chunks of random sizes, a document has the same nodes, or the same error in the same place. */
function judgeSegments(file: URL): string | undefined {
  const bytes = Deno.readFileSync(file);
  const options = optionsFor(file);
  const expected = wholeOutcome(bytes, options);
  for (const window of bytes.length > 50_000 ? [1000] : [0, 1, 40, 1000]) {
    const actual = segmentedOutcome(bytes, options, window, seeded(bytes.length + window));
    // A whole file is decoded before it is parsed, so of two faults a bad byte is found first, wherever it is.
    if (expected.includes("not valid in the file's encoding") && place(actual) < place(expected)) continue;
    const fault = difference(expected, actual);
    if (fault) return `in segments of ${window}: ${fault}`;
  }
}

/** The TEST elements, by the catalog file that holds them. */
function testsBySet(root: URL): Map<string, XdmNode[]> {
  const { tree, row } = parse(new URL("xmlconf.xml", root));
  const tests = Array.from({ length: tree.ends[row] - row }, (_, i) => new XdmNode(tree, row + i))
    .filter((node) => node.name.key === "TEST");
  return Map.groupBy(tests, (test) => baseUriOf(test)!.slice(root.href.length).replace(/\.xml$/, ""));
}

function whyNotApplicable(test: XdmNode, file: URL): string | undefined {
  const lacks = (name: string, token: string) => test.attribute(name)?.split(" ").includes(token) === false;
  if (lacks("EDITION", "5")) return "an earlier edition of XML 1.0";
  if (test.attribute("NAMESPACE") === "no") return "a parser without namespaces";
  if (test.attribute("TYPE") === "error") return "an error that a parser need not report";
  return exists(file) ? undefined : "absent file";
}

const escape = (text: string) =>
  text.replace(
    /[&<>"\t\n\r]/g,
    (c) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" })[c] ?? `&#${c.charCodeAt(0)};`,
  );

/** James Clark's canonical XML, in which the suite gives its expected output. */
function canonical(node: XdmNode, inherited = Namespaces.NONE): string {
  const name = node.name.lexical;
  if (node.kind === TEXT) return escape(node.stringValue);
  if (node.kind === PROCESSING_INSTRUCTION) return `<?${name} ${node.stringValue}?>`;
  if (node.kind !== ELEMENT) return node.children().map((child) => canonical(child)).join("");
  const attributes = [
    ...node.namespaces.declarationsSince(inherited).map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : "xmlns", uri]),
    ...node.attributes().map((attribute) => [attribute.name.lexical, attribute.stringValue]),
  ].sort(([a], [b]) => a < b ? -1 : 1).map(([name, value]) => ` ${name}="${escape(value)}"`);
  const content = node.children().map((child) => canonical(child, node.namespaces));
  return `<${name}${attributes.join("")}>${content.join("")}</${name}>`;
}

/** For XML 1.1 the suite's form has a declaration, and references for the control characters. */
function canonical11(document: XdmNode): string {
  return `<?xml version="1.1"?>${canonical(document).replace(/\p{Cc}/gu, (c) => `&#${c.charCodeAt(0)};`)}`;
}

/** The data model has no notations, so the expected output is compared without its list of them. */
function expectedOutput(file: URL): string {
  return Deno.readTextFileSync(file).replace(/<!DOCTYPE \S+ \[\n(<!NOTATION .*\n)*\]>\n/, "");
}

function judge(test: XdmNode, file: URL): string | undefined {
  const isMalformed = test.attribute("TYPE") === "not-wf";
  const output = test.attribute("OUTPUT");
  let document: XdmNode;
  try {
    document = parse(file);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    if (!isMalformed) return mismatch("a document", showError(error));
    return error.code === "FODC0002" && error.line ? undefined : mismatch("a located FODC0002", showError(error));
  }
  if (isMalformed) return mismatch(`an error: ${test.stringValue.trim()}`, canonical(document));
  if (!output) return undefined;
  const isXml11 = declaresXml11(xmlBytes(Deno.readFileSync(file), file.href, "FODC0002"));
  return difference(expectedOutput(new URL(output, baseUriOf(test))), (isXml11 ? canonical11 : canonical)(document));
}

/** Validation against the document's own DTD gives the verdict of the suite, and each error has a line. */
function judgeValidity(test: XdmNode, file: URL): string | undefined {
  const expected = test.attribute("TYPE") === "valid" ? "valid" : "invalid";
  const { valid, errors } = ownDtd().validate(Deno.readFileSync(file), optionsFor(file));
  const unlocated = errors.find(({ line }) => line === undefined);
  if (unlocated) return mismatch("a located error", showError(unlocated));
  return valid === (expected === "valid") ? undefined : mismatch(expected, valid ? "valid" : showError(errors[0]));
}

/** A case of validation, for each test whose document is well-formed. */
function validationCases(test: XdmNode): Case[] {
  if (!/valid$/.test(test.attribute("TYPE")!)) return [];
  const parsing = caseOf(test);
  return [{ ...parsing, name: `${parsing.name}/dtd`, run: () => judgeValidity(test, parsing.file) }];
}

function caseOf(test: XdmNode): Case {
  const file = new URL(test.attribute("URI")!, baseUriOf(test));
  return {
    name: test.attribute("ID")!,
    file,
    notApplicable: whyNotApplicable(test, file),
    run: () => judge(test, file) ?? judgeSegments(file),
  };
}

export default {
  sets: (root) => [...testsBySet(root).keys()],
  cases: (root, set) => testsBySet(root).get(set)!.flatMap((test) => [caseOf(test), ...validationCases(test)]),
} satisfies Suite;
