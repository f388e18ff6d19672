/**
 * Checks what the W3C's streaming cases hold. Each streamed document is made long by repeating the content of its
 * outermost element, and the segments that are still in memory are counted before its end. A case that holds more than
 * a few must be one for which `explain` names what is held. `held.ts N` runs one case in N.
 */
import { chunksOf } from "../../src/dynamic_context/streams/chunk_source.ts";
import { Run } from "../../src/dynamic_context/run.ts";
import { awaiting, runAwaiting } from "../../src/dynamic_context/tasks/drivers.ts";
import { initialMode } from "../../src/invocation/entry_points.ts";
import { canStream } from "../../src/invocation/principal_source.ts";
import { XsltError } from "../../src/model/error.ts";
import { INITIAL_TEMPLATE } from "../../src/model/names/reserved_names.ts";
import { explainHoldings } from "../../src/streaming/explain.ts";
import { resourceOf } from "../../src/xml/resolver.ts";
import { SegmentCensus } from "../streaming/segment_census.ts";
import { casesOfSet, setNames } from "./catalog.ts";
import { suiteRoot } from "./files.ts";
import { Transformation } from "./transformation.ts";
import { xsltCase } from "./xslt30.ts";

const WINDOW = 4096;
const LONGEST_CONTENT = 3 * WINDOW;
const SEGMENTS = 24;
const MOST_HELD = 10;

/** A long version of a document, whose reading pauses before its end tag. A large one is left as it is. */
function lengthened(content, uri: string, beforeEnd: () => Promise<void>) {
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  const [, start, inner, end] = /^(.*?<(?:[\w:.-]+)(?:\s[^<>]*)?>)(.+)(<\/.*)$/s.exec(text) ?? [];
  if (!inner || inner.length > LONGEST_CONTENT || text.includes("<!DOCTYPE")) return chunksOf(content, uri);
  const chunks = [end, start + inner.repeat(Math.ceil(SEGMENTS * WINDOW / inner.length))];
  return {
    *next() {
      if (chunks.length === 1) yield* awaiting(beforeEnd());
      return chunks.pop();
    },
    close() {},
  };
}

/** The most segments of a document that a case holds, and whether `explain` accounts for them. */
async function measure(testCase): Promise<{ verdict: string; held?: number }> {
  using census = new SegmentCensus();
  const { executable, run: { settings }, invocation } = new Transformation(testCase, {
    optimize: true,
    version4: false,
  })
    .prepare("serialized");
  const { compiled } = executable;
  let held = -1;
  const count = async () => {
    for (const each of (await census.take()).values()) held = Math.max(held, each.held);
  };
  const run = new Run({
    ...settings,
    // A warning that is kept may keep the nodes that were on the stack when it was made.
    onWarning() {},
    streamWindow: WINDOW,
    // deno-lint-ignore require-yield
    *openDocument(uri) {
      const resource = resourceOf(settings.resolver(uri, "document"), uri);
      return resource && lengthened(resource.content, uri, count);
    },
  });
  run.waits = true;
  const { source, initialTemplate, initialMode: name } = invocation;
  const template = compiled.components.find("template", initialTemplate ?? INITIAL_TEMPLATE);
  const mode = source && !initialTemplate ? initialMode(compiled, name === "#default" ? undefined : name) : undefined;
  const isStreamed = mode && canStream(compiled, mode, "serialized", run);
  const long = isStreamed ? { ...source, content: lengthened(source.content, source.uri, count) } : source;
  await runAwaiting(run, executable.resume(run, { ...invocation, source: long, onOutput() {} }), (promise) => promise);
  if (held <= MOST_HELD) return { verdict: held < 0 ? "unmeasured" : "bounded", held };
  const named = explainHoldings(
    isStreamed ? mode : undefined,
    mode || !template ? compiled.bodies : [template.implementation],
  );
  return { verdict: named.length > 0 ? "named" : "failed", held };
}

const root = suiteRoot("xslt30");
const cases = setNames(root).flatMap((set) => casesOfSet(root, set)).filter((testCase) => {
  const { countedApart, notApplicable } = xsltCase(testCase);
  return countedApart && !notApplicable;
}).filter((_, i) => i % Number(Deno.args[0] ?? 1) === 0);
const counts = { bounded: 0, named: 0, unmeasured: 0, failed: 0 };
for (const testCase of cases) {
  // A case may expect an error, or meet one in a document that has many of what it had one of.
  const { verdict, held } = await measure(testCase).catch((error) =>
    error instanceof XsltError ? { verdict: "unmeasured" } : Promise.reject(error)
  );
  counts[verdict]++;
  if (verdict === "failed") console.log(`${testCase.entry.get("name")} holds ${held} segments`);
}
console.log(`${counts.bounded} bounded, ${counts.named} named by explain, ${counts.unmeasured} not measured`);
console.log(`conformance: ${counts.bounded + counts.named} passed, ${counts.failed} failed`);
Deno.exit(counts.failed === 0 && counts.bounded > cases.length / 4 ? 0 : 1);
