/** The runner of w3c/xslt30-test. */
import { count, head } from "../../src/model/sequence.ts";
import { XsltError } from "../../src/model/error.ts";
import { hasStandIn } from "./stand_ins.ts";
import { judge, outcomeOf } from "./assertions.ts";
import { absentFile, casesOfSet, type CatalogCase, setNames } from "./catalog.ts";
import { unmet } from "./claims.ts";
import { type Case, NotApplicable, type RunOptions, type Suite } from "./suite.ts";
import { Awaited } from "./detours.ts";
import { StandaloneRun } from "./standalone.ts";
import { Transformation } from "./transformation.ts";
import { evaluate, withStandardPrefixes } from "./xpath.ts";

/** What a case gives on a stand-in: its serialized result, or its error code. */
function resultOnStandIn(testCase: CatalogCase, options: RunOptions & { version4: boolean }): string {
  const outcome = outcomeOf(() =>
    new Transformation(testCase, {
      version4: options.version4,
      optimize: options.optimize,
      resumes: options.resumes,
      window: options.window,
      standsIn: true,
    }).serialized()
  );
  return outcome instanceof XsltError ? outcome.code : outcome;
}

/** The expected result is for the absent document, so the streamed result is held against that of one whole tree. */
function compareOnStandIn(testCase: CatalogCase, options: RunOptions & { version4: boolean }): NotApplicable | string {
  const streamed = resultOnStandIn(testCase, options);
  const whole = resultOnStandIn(testCase, { ...options, window: 2 ** 30 });
  if (streamed === whole) return new NotApplicable("absent file, and streamed as in memory on a stand-in");
  return `on a stand-in, streamed: ${streamed.slice(0, 300)}\nin memory: ${whole.slice(0, 300)}`;
}

async function run(testCase: CatalogCase, options: RunOptions & { version4: boolean }): Promise<string | undefined> {
  const transformation = new Transformation(testCase, options);
  for (;;) {
    try {
      return verdictOf(testCase, transformation, options) ?? await differenceAlone(testCase, options);
    } catch (error) {
      if (!(error instanceof Awaited)) throw error;
      await error.ending;
      if (transformation.isShared) options.onDetour?.();
    }
  }
}

async function differenceAlone(
  testCase: CatalogCase,
  { standalone, version4, onDetour }: RunOptions & { version4: boolean },
): Promise<string | undefined> {
  const run = new StandaloneRun(testCase, version4);
  const outcomes = standalone !== undefined && run.isPicked(standalone) ? await run.outcomes() : undefined;
  if (!outcomes) return undefined;
  onDetour?.();
  const [library, alone] = outcomes;
  return library === alone ? undefined : `standalone: ${alone.slice(0, 300)}\nthe library: ${library.slice(0, 300)}`;
}

function verdictOf(
  testCase: CatalogCase,
  transformation: Transformation,
  options: RunOptions & { version4: boolean },
): string | undefined {
  const resultVariable = transformation.all("output")[0]?.get("result-var") ?? "result";
  const failure = judge(testCase.entry.first("result")!, transformation, {
    normalizesSpace: true,
    evaluate: (expression, result, assertion) =>
      evaluate(expression, {
        item: count(result) === 1 ? head(result) : undefined,
        schema: transformation.schema,
        variables: { result, [resultVariable]: result },
        namespaces: withStandardPrefixes(assertion.node.namespaces),
      }),
  });
  if (!transformation.notFound.some(hasStandIn)) return failure;
  const verdict = compareOnStandIn(testCase, options);
  if (verdict instanceof NotApplicable) throw verdict;
  return verdict;
}

/** The cases that need streaming are counted apart. */
export function xsltCase(testCase: CatalogCase, version4 = false): Case {
  const { entry, environment, dependencies } = testCase;
  const reasons = unmet(dependencies);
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
