/** The test cases of Schematron/schematron-conformance and of SchXslt2. A set is a folder of cases. */
import { readdirSync } from "node:fs";
import { compileSchematron, evaluate, loadSchematron, parseXml, type XmlNode, XsltError } from "../../mod.ts";
import type { Case, RunOptions, Suite } from "./suite.ts";

const FOLDERS = ["conformance/tests", "schxslt2/testcases"];

const select = (xpath: string, node: XmlNode) => evaluate(xpath, node) as XmlNode[];

/** What the suites call invalid is any finding, whatever its flag or role says. */
function judge(testcase: XmlNode, schema: XmlNode, options: RunOptions): string | undefined {
  const expected = testcase.attribute("expect");
  const files = new Map(
    select("*:documents/*", testcase).map((file) => [
      `file:///case/${file.attribute("filename")}`,
      file.children.join("").trim(),
    ]),
  );
  const [[baseUri, document]] = files;
  const resolver = (uri: string) => files.get(uri);
  let result;
  try {
    const rules = compileSchematron(String(schema), {
      baseUri: "file:///case/schema.sch",
      resolver,
      phase: schema.parent!.attribute("phase"),
    });
    result = (options.exports ? loadSchematron(rules.export(), { resolver }) : rules).validate(document, { baseUri });
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return expected === "error" ? undefined : `expected ${expected}\nactual   error ${error.message}`;
  }
  const actual = result.findings.length === 0 ? "valid" : "invalid";
  if (actual !== expected) return `expected ${expected}\nactual   ${actual}`;
  const report = parseXml(result.svrl());
  const namespaces = { svrl: "http://purl.oclc.org/dsdl/svrl" };
  const unmet = select("*:expectations/*/@test | *:assertions/*/@assert", testcase)
    .find(({ stringValue }) => !evaluate(`boolean(${stringValue})`, report, { namespaces })[0]);
  return unmet && `expected ${unmet}\nactual   ${report}`;
}

function caseIn(file: URL, name: string): Case {
  return {
    name,
    file,
    run(options) {
      const [testcase] = select("*", parseXml(Deno.readFileSync(file)));
      const schemas = select("*:schemas/*", testcase);
      if (schemas.length === 0) return "the case has no schema";
      return schemas.map((schema) => judge(testcase, schema, options)).find((fault) => fault !== undefined);
    },
  };
}

const namesIn = (folder: URL) => readdirSync(folder).sort();

export default {
  sets: (root) => FOLDERS.flatMap((folder) => namesIn(new URL(folder, root)).map((set) => `${folder}/${set}`)),
  cases: (root, set) =>
    namesIn(new URL(set, root)).map((file) =>
      caseIn(new URL(`${set}/${file}`, root), `${set.split("/")[0]}/${file.replace(/\.xml$/, "")}`)
    ),
} satisfies Suite;
