import { assertEquals, assertThrows } from "@std/assert";
import { Run } from "../../src/dynamic_context/run.ts";
import { XsltState } from "../../src/dynamic_context/xslt_state.ts";
import { portableSettings } from "../../src/threads/settings.ts";
import { DeferredToMainThread } from "../../src/threads/thread_forms.ts";
import { WorkerRun } from "../../src/threads/worker_run.ts";

/** The settings of a worker's run, after the structured clone that posting makes. */
function inWorker(settings) {
  return new WorkerRun(structuredClone({ settings: portableSettings(new Run(settings)) })).run.settings;
}

Deno.test("a worker gets a new setting that no code in threads/ names", () => {
  const settings = { addedLater: { depth: 3 }, allowsControls: true, limits: { depth: 9 }, now: 5, timezone: 60 };
  assertEquals(inWorker(settings), settings);
});

Deno.test("a worker has a stand-in for each callback that the host gave, and for no other", () => {
  const { onTrace, environment, resolver } = inWorker({ onTrace() {}, environment: { A: "1" }, resolver: undefined });
  assertThrows(() => onTrace([], undefined), DeferredToMainThread);
  assertThrows(() => environment.A, DeferredToMainThread);
  assertEquals(resolver, undefined);
});

Deno.test("a new field of the XSLT state is copied with the others, and its caches are not", () => {
  const state = Object.assign(XsltState.INITIAL.with({ outputUri: "urn:out" }), { addedLater: 1 });
  const derived = [state.asTemporary, state.cleared, state.inMode({ label: "m" })];
  const copy = XsltState.from(structuredClone(state.fields));
  assertEquals([copy.addedLater, copy.outputUri, copy.asTemporary.temporary], [1, "urn:out", true]);
  assertEquals(Object.values(state.fields).filter((value) => derived.includes(value)), []);
});
