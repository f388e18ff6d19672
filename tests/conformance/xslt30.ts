/** The runner of w3c/xslt30-test. */
import { count, head } from "../../src/model/sequence.ts";
import { judge } from "./assertions.ts";
import { absentFile, casesOfSet, type CatalogCase, setNames } from "./catalog.ts";
import { unmet } from "./claims.ts";
import { type Case, NotApplicable, type RunOptions, type Suite } from "./suite.ts";
import { Awaited } from "./detours.ts";
import { Transformation } from "./transformation.ts";
import { evaluate, withStandardPrefixes } from "./xpath.ts";

/** Documents of many megabytes that stylesheets name, and that a copy of the suite may have left out. */
const LARGE_FILES = /\/strm\/docs\/big-transaction(s|-content)\.xml$/;

async function run(testCase: CatalogCase, options: RunOptions & { version4: boolean }): Promise<string | undefined> {
  const transformation = new Transformation(testCase, options);
  for (;;) {
    try {
      return verdictOf(testCase, transformation);
    } catch (error) {
      if (!(error instanceof Awaited)) throw error;
      await error.ending;
      if (transformation.isShared) options.onShared?.();
    }
  }
}

function verdictOf(testCase: CatalogCase, transformation: Transformation): string | undefined {
  const resultVariable = transformation.all("output")[0]?.get("result-var") ?? "result";
  const failure = judge(testCase.entry.first("result")!, transformation, {
    normalizesSpace: true,
    evaluate: (expression, result, assertion) =>
      evaluate(expression, {
        item: count(result) === 1 ? head(result) : undefined,
        variables: { result, [resultVariable]: result },
        namespaces: withStandardPrefixes(assertion.node.namespaces),
      }),
  });
  if (transformation.notFound.some((uri) => LARGE_FILES.test(uri))) throw new NotApplicable("absent file");
  return failure;
}

/** The cases that need streaming are counted apart. */
export function xsltCase(testCase: CatalogCase, version4 = false): Case {
  const { entry, environment, dependencies } = testCase, reasons = unmet(dependencies);
  const streams = dependencies.some(({ value, satisfied }) => value === "streaming" && satisfied);
  const modules = [...entry.first("test")!.all(), ...environment?.all() ?? []];
  const principal = modules.find((it) => /stylesheet|package/.test(it.kind) && it.get("role") !== "secondary");
  return {
    name: entry.get("name")!,
    file: principal?.file ?? entry.base,
    notApplicable: reasons[0] ?? absentFile(testCase),
    countedApart: streams ? "streaming cases" : undefined,
    run: (options) => run(testCase, { ...options, version4 }),
  };
}

export default {
  sets: setNames,
  cases: (root, set) => casesOfSet(root, set).map((testCase) => xsltCase(testCase)),
} satisfies Suite;
