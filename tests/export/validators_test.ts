import { assert, assertEquals, assertThrows } from "@std/assert";
import { readFileSync } from "node:fs";
import {
  compile,
  compileSchema,
  compileSchematron,
  loadSchema,
  loadSchematron,
  loadStylesheet,
  XsltError,
} from "../../mod.ts";
import { readEnvelope, writeEnvelope } from "../../src/export/envelope.ts";
import { beside, rule, say, SCH, schema } from "../schematron/support.ts";

const XS = `xmlns="http://www.w3.org/2001/XMLSchema"`;
const FILES = {
  "part.sch":
    `<pattern ${SCH} id="p"><rule context="n"><assert test="not(x) and . > $least">low</assert></rule></pattern>`,
  "part.xsd": `<schema ${XS}><element name="m"/><element name="n" type="byte"/></schema>`,
};
const SCH_TEXT = schema(`<phase id="p"><let name="least" value="3"/><active pattern="p"/></phase>
  <include href="part.sch"/>${rule("/", say("'other'"))}`);

const rulesExport = () => compileSchematron(SCH_TEXT, { ...beside(FILES), phase: "p" }).export();
const schemaExport = () =>
  compileSchema(`<schema ${XS}><include schemaLocation="part.xsd"/></schema>`, { ...beside(FILES), root: "n" })
    .export();

/** An export as this engine, another one, and the first release that had such exports wrote it. */
function versionsOf(exported: Uint8Array, fixture: string): Uint8Array[] {
  const envelope = readEnvelope(exported);
  assert(envelope.graph);
  const foreign = writeEnvelope({ ...envelope, engine: "other", graph: Uint8Array.of(1) });
  return [exported, foreign, readFileSync(new URL(`fixtures/${fixture}`, import.meta.url))];
}

Deno.test("exported rules keep their includes and their phase, whichever engine wrote them", () => {
  for (const bytes of versionsOf(rulesExport(), "first_rules.jute")) {
    const rules = loadSchematron(loadSchematron(bytes).export());
    assertEquals(rules.validate("<n>2</n>").findings.map(({ description }) => description), ["low"]);
    assertEquals(rules.validate("<n>4</n>").findings, []);
    const error = assertThrows(() => rules.validate("<n>x</n>"), XsltError);
    assertEquals([error.module, error.line], ["file:///rules/part.sch", 1]);
  }
});

Deno.test("an exported schema keeps its includes and its root, whichever engine wrote it", () => {
  const xslt = `<r xsl:version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" n="{data(n) idiv 2}"/>`;
  for (const bytes of versionsOf(schemaExport(), "first_schema.jute")) {
    const loaded = loadSchema(loadSchema(bytes).export());
    assertEquals(["<n>7</n>", "<n>700</n>", "<m/>"].map((xml) => loaded.validate(xml).valid), [true, false, false]);
    const sheet = loadStylesheet(compile(xslt, { schemas: [loaded] }).export());
    assert(sheet.transform("<n>7</n>", { validation: "strict" }).output.includes(`n="3"`));
  }
});

Deno.test("an export of another kind is refused with the name of the function that opens it", () => {
  assertThrows(() => loadStylesheet(rulesExport()), XsltError, "Open it with loadSchematron");
  assertThrows(() => loadSchematron(schemaExport()), XsltError, "Open it with loadSchema");
});

Deno.test("exported rules need their extension functions again", () => {
  const functions = { "Q{urn:f}f": { signature: "function() as xs:string", call: () => "called" } };
  const bytes = compileSchematron(schema(rule("/", say("Q{urn:f}f()"))), { functions }).export();
  assertEquals(loadSchematron(bytes, { functions }).validate("<a/>").findings[0].description, "called");
  assertThrows(() => loadSchematron(bytes), XsltError, "Give it again in the functions option");
});
