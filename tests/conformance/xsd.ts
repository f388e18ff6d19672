/** The W3C XML Schema test suite, for a processor of XSD 1.1 with all of XPath in type alternatives. */
import { XsltError } from "../../src/model/error.ts";
import { compileSchema, type XmlSchema } from "../../mod.ts";
import { Entry } from "./catalog.ts";
import { exists, readFile } from "./files.ts";
import { mismatch, showError } from "./mismatch.ts";
import type { Case, Suite } from "./suite.ts";

const HREF = "Q{http://www.w3.org/1999/xlink}href";
const SUPPORTED = ["1.1", "XML-1.0", "XML-1.0-5e", "Unicode_6.0.0", "full-xpath-in-CTA", "comments-and-PIs-excluded"];

const fileOf = (entry: Entry) => new URL(entry.get(HREF)!, entry.base);
const versionsOf = (entry: Entry) => entry.get("version")?.trim().split(/\s+/);
const isSupported = (version: string) => SUPPORTED.includes(version);

function setFiles(root: URL): Map<string, URL> {
  const files = Entry.load(new URL("suite.xml", root)).all("testSetRef").map(fileOf).filter(exists);
  return new Map(files.map((file) => [file.href.slice(root.href.length).replace(/Meta|(_w3c)?\.\w+$/g, ""), file]));
}

/** The verdict for this processor: a set or a test is for any of its versions, and a verdict for all of its own. */
function expectedOf(test: Entry): string | undefined {
  const verdicts = test.all("expected").filter((verdict) => versionsOf(verdict)?.every(isSupported) ?? true);
  return (verdicts.find(versionsOf) ?? verdicts[0])?.get("validity");
}

function whyNotApplicable(test: Entry, around: Entry[], files: URL[]): string | undefined {
  const status = test.first("current")?.get("status") ?? "accepted";
  const expected = expectedOf(test);
  const other = [...around, test].map(versionsOf).find((versions) => versions && !versions.some(isSupported));
  if (other) return `version ${other.join(" ")}`;
  if (status !== "accepted" && status !== "stable") return `the status ${status}`;
  if (expected !== "valid" && expected !== "invalid") return "no verdict for XSD 1.1";
  return files.every(exists) ? undefined : "absent file";
}

/** What a call returns, or the error that it throws. An error must say where it is. */
function attempt<T>(call: () => T): T | XsltError {
  try {
    return call();
  } catch (error) {
    if (error instanceof XsltError && error.line !== undefined) return error;
    throw error;
  }
}

function judge(test: Entry, error: XsltError | undefined): string | undefined {
  const expected = expectedOf(test)!;
  return (expected === "valid") === !error ? undefined : mismatch(expected, error ? showError(error) : "valid");
}

function casesOf(set: string, catalog: Entry, group: Entry): Case[] {
  const schemaTest = group.first("schemaTest");
  const documents = schemaTest?.all("schemaDocument").map(fileOf) ?? [];
  let compiled: XmlSchema | XsltError | undefined;
  const schema = () =>
    compiled ??= attempt(() =>
      compileSchema(documents.map(({ href }) => href), { resolver: readFile, dialect: "standard" })
    );
  const caseOf = (test: Entry, name: string, file: URL, run: Case["run"]): Case => ({
    name: `${set}/${name}`.replaceAll(" ", "_"),
    file,
    notApplicable: whyNotApplicable(test, [catalog, group], [...documents, file]),
    run,
  });
  const instances = group.all("instanceTest").map((test) => {
    const file = fileOf(test.first("instanceDocument")!);
    return caseOf(test, `${group.get("name")}/${test.get("name")}`, file, () => {
      const found = schema();
      if (found instanceof XsltError) return mismatch("a schema", showError(found));
      // A group without a schema leaves it to the document to name one.
      const options = { baseUri: file, resolver: readFile, externalEntities: true, schemaLocations: !schemaTest };
      const result = attempt(() => found.validate(Deno.readFileSync(file), options));
      if (result instanceof XsltError) return mismatch("a verdict", showError(result));
      if (result.valid && !result.document) return mismatch("a typed document", "none");
      const unlocated = result.errors.find(({ line }) => line === undefined);
      return unlocated ? mismatch("a located error", showError(unlocated)) : judge(test, result.errors[0]);
    });
  });
  if (!schemaTest) return instances;
  const run = () => {
    const found = schema();
    return judge(schemaTest, found instanceof XsltError ? found : undefined);
  };
  return [caseOf(schemaTest, group.get("name")!, documents[0], run), ...instances];
}

export default {
  sets: (root) => [...setFiles(root).keys()],
  cases(root, set) {
    const catalog = Entry.load(setFiles(root).get(set)!);
    return catalog.all("testGroup").flatMap((group) => casesOf(set, catalog, group));
  },
} satisfies Suite;
