/** The runner of w3c/qt3tests, for XPath 3.1. */
import { fnTransform } from "../../src/api/compiling/fn_transform.ts";
import { type DecimalFormat, DEFAULT_DECIMAL_FORMAT } from "../../src/model/decimal_format.ts";
import { head, type Sequence } from "../../src/model/sequence.ts";
import { Optimizer } from "../../src/optimizer/optimizer.ts";
import { Run } from "../../src/dynamic_context/run.ts";
import { inScopeFor } from "../../src/schema_compilers/xsd/in_scope.ts";
import { namespacesOf } from "../namespaces.ts";
import { STANDARD_PREFIXES } from "../prefixes.ts";
import { judge, plainXml } from "./assertions.ts";
import { absentFile, casesOfSet, type CatalogCase, type Entry, setNames } from "./catalog.ts";
import { asksForXml11, unmet } from "./claims.ts";
import { documentOf, schemaOf, settingsFor, uriOf, validationOf } from "./environment.ts";
import { brief } from "./mismatch.ts";
import type { RunOptions, Suite } from "./suite.ts";
import { evaluate, type Scope } from "./xpath.ts";

/** The variables that the suite's guide asks a driver to set. */
const ENVIRONMENT_VARIABLES = { QTTEST: "42", QTTEST2: "other", QTTESTEMPTY: "" };

/** The catalog lets a driver put its own URI for a collation in place of the suite's. */
const CASE_BLIND = "http://www.w3.org/2010/09/qt-fots-catalog/collation/caseblind";
const withOwnCollations = (text: string) =>
  text.replaceAll(CASE_BLIND, "http://www.w3.org/2013/collation/UCA?strength=secondary");

function decimalFormatOf(entry: Entry): [string, DecimalFormat] {
  const properties = Object.entries(DEFAULT_DECIMAL_FORMAT).map(([name, value]) => [name, entry.get(name) ?? value]);
  return [entry.qname?.key ?? "", Object.fromEntries(properties)];
}

function scopeOf({ entry, environment, dependencies }: CatalogCase): Scope {
  const all = (kind: string) => environment?.all(kind) ?? [];
  const { "": defaultElementNamespace, ...prefixes } = Object.fromEntries(
    all("namespace").map((namespace) => [namespace.get("prefix"), namespace.get("uri")]),
  );
  const baseUri = all("static-base-uri")[0]?.get("uri") ?? (entry.first("test")!.file ?? entry.base).href;
  const collation = all("collation").find((collation) => collation.flag("default"))?.get("uri");
  const run = new Run({
    ...settingsFor(environment),
    environment: ENVIRONMENT_VARIABLES,
    transform: fnTransform,
    allowsControls: asksForXml11(dependencies),
  });
  const isAware = dependencies.some(({ value, satisfied }) => satisfied && /^(schema|typedData)/.test(value));
  const given = all("schema").length > 0 ? [schemaOf(environment!)] : isAware ? [] : undefined;
  const schema = inScopeFor(entry.first("test")!.text, given);
  const context = {
    run,
    schema,
    namespaces: namespacesOf({ ...STANDARD_PREFIXES, ...prefixes }),
    defaultElementNamespace,
    baseUri: baseUri === "#UNDEFINED" ? undefined : baseUri,
    defaultCollation: collation && withOwnCollations(collation),
    decimalFormats: new Map(all("decimal-format").map(decimalFormatOf)),
  };
  const select = (entry: Entry) => evaluate(withOwnCollations(entry.get("select")!), context);

  const variables: Record<string, Sequence> = {};
  let item = all("context-item").map((entry) => head(select(entry)))[0];
  for (const param of all("param")) variables[param.qname!.key] = select(param);
  for (const source of all("source")) {
    const role = source.get("role");
    const validation = validationOf(source);
    if (!role && !validation) continue;
    const document = (validation && schema?.validation(validation).source(documentOf(source))) ?? documentOf(source);
    run.documents.register(uriOf(source), document);
    if (role === ".") item = document;
    else if (role) variables[role.slice(1)] = document;
  }
  const backwardsCompatible = dependencies.some((it) => it.value === "xpath-1.0-compatibility" && it.satisfied);
  return { ...context, item, variables, backwardsCompatible };
}

function run(testCase: CatalogCase, { optimize }: RunOptions): string | undefined {
  const test = testCase.entry.first("test")!;
  const scope = scopeOf(testCase);
  const expression = withOwnCollations(test.file ? Deno.readTextFileSync(test.file) : test.text);
  let result: Sequence | undefined;
  const analysis = { optimizer: optimize ? new Optimizer() : undefined };
  const value = () => result ??= evaluate(expression, { ...scope, analysis });
  const failure = judge(testCase.entry.first("result")!, { value, serialized: () => plainXml(value()) }, {
    normalizesSpace: false,
    evaluate: (assertion, result) =>
      evaluate(assertion, {
        run: scope.run,
        schema: scope.schema,
        namespaces: scope.namespaces,
        baseUri: scope.baseUri,
        variables: { ...scope.variables, result },
      }),
  });
  return failure && `test     ${brief(expression.trim().replace(/\s*\n\s*/g, " "))}\n${failure}`;
}

function whyNotApplicable(testCase: CatalogCase): string | undefined {
  // "The test drivers should assume a dependency on schema-awareness", says the catalog's schema of this element.
  const implied = testCase.environment?.first("schema")
    ? [{ type: "feature", value: "schemaValidation", satisfied: true }]
    : [];
  return unmet([...testCase.dependencies, ...implied])[0] ?? absentFile(testCase);
}

export default {
  sets: setNames,
  cases: (root, set) =>
    casesOfSet(root, set).map((testCase) => ({
      name: testCase.entry.get("name")!,
      file: testCase.entry.base,
      notApplicable: whyNotApplicable(testCase),
      run: (options) => run(testCase, options),
    })),
} satisfies Suite;
