/**
 * The proof that a source can be streamed unasked. A streamed source is read as segments: small trees that each hold a
 * run of nodes under copies of their ancestors' start tags. Code may do what it likes with the nodes that are handed
 * down to it and all beneath them, so the proof shows only that it never goes sideways, or down from an ancestor.
 */
import { testsContent } from "../../expressions/operand.ts";
import type { Package } from "../../instructions/components/package.ts";
import type { Mode } from "../../instructions/rules/mode.ts";
import { isStackOverflow, XsltError } from "../../model/error.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { Component, Target } from "../../dynamic_context/component.ts";
import { Unstreamable } from "../unstreamable.ts";
import { layersOf, LocalityFlow, rulesOf } from "./flow.ts";
import { Gain } from "./gain.ts";
import { refuse, type StreamingObstacle } from "./obstacle.ts";
import { From, narrow, readContent } from "./origins.ts";
import { followPattern } from "./patterns.ts";
import { Reach } from "./reach.ts";

const verdicts = new WeakMap<Component<Mode>, StreamingObstacle | undefined>();

/** Why the principal source cannot be streamed from this initial mode, or would gain nothing; undefined if it can. */
export function obstacleToStreaming(compiled: Package, mode: Component<Mode>): StreamingObstacle | undefined {
  if (!verdicts.has(mode)) verdicts.set(mode, findObstacle(compiled, mode));
  return verdicts.get(mode);
}

function findObstacle(compiled: Package, mode: Component<Mode>): StreamingObstacle | undefined {
  try {
    const flow = new LocalityFlow(compiled);
    const initial = flow.linkage.resolve(mode);
    checkDeclarations(compiled, initial, flow);
    prove(flow, initial);
    new Gain().apply(initial, 0);
    return undefined;
  } catch (error) {
    if (error instanceof Unstreamable) return { reason: error.reason, location: error.location };
    if (isStackOverflow(error)) return { reason: "the stylesheet is nested too deeply to tell", location: undefined };
    if (!(error instanceof XsltError)) throw error;
    const { module, line, column } = error;
    // The `lazy` option put it off, or a component is abstract. It is an error only in a run that gets there.
    return { reason: `a part of the stylesheet has the error ${error.code}`, location: { module, line, column } };
  }
}

function checkDeclarations(compiled: Package, initial: Target<Mode>, flow: LocalityFlow): void {
  const { accumulators } = layersOf(initial).at(-1)!.implementation.properties;
  const declared = compiled.globalContextItem;
  if (declared && testsContent(new SequenceType(declared.type, ONE))) {
    refuse("xsl:global-context-item tests the content of the document node");
  }
  if (accumulators === "all" && compiled.components.all().some(({ origin }) => origin)) {
    refuse("the accumulators of used packages may apply to the source");
  }
  for (const { name, streamable, location } of accumulators === "all" ? compiled.accumulators.values() : accumulators) {
    if (!streamable) refuse(`the accumulator ${name} applies to the source and is not streamable`, location);
    flow.readAllGlobals();
  }
}

/** Follows every reachable pattern and body, again and again until nothing new is learnt. */
function prove(flow: LocalityFlow, initial: Target<Mode>): void {
  flow.apply(initial, From.TOP);
  while (flow.hasGrown) {
    flow.hasGrown = false;
    for (const mode of flow.modes) followRules(flow, mode);
    for (const callee of flow.callees) {
      const body = callee.body();
      const reach = new Reach(flow, callee.linkage, callee.modes, body.options.parameters);
      flow.giveResult(callee, reach.of(body.prepare(), flow.input(callee)));
    }
    // What the rules return is copied to the principal result.
    readContent(flow.result(initial));
  }
}

function followRules(flow: LocalityFlow, mode: Target<Mode>): void {
  const focus = flow.input(mode);
  for (const layer of layersOf(mode)) {
    const reach = new Reach(flow, layer.linkage);
    for (const { matcher, itemType, template } of rulesOf(layer)) {
      const { pattern, terms } = matcher.parts();
      const matched = narrow(focus & ~From.UNCOUNTED, itemType);
      followPattern(pattern, terms, matched, reach, flow);
      flow.giveResult(mode, flow.call(template.body, layer.linkage, matched | (focus & From.UNCOUNTED), [mode]));
    }
  }
  // The built-in rules that copy return maps, arrays and functions as they are.
  flow.giveResult(mode, focus & From.LOADED);
}
