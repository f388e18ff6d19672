/** What `explain` says about streaming. */
import { Depends } from "../expressions/traits.ts";
import { GlobalVariable } from "../instructions/components/global_variable.ts";
import type { Package } from "../instructions/components/package.ts";
import type { Location } from "../model/error.ts";
import type { QName } from "../model/names/qname.ts";
import { UNNAMED_MODE } from "../model/names/reserved_names.ts";
import { type HasBody, holdingsOf } from "./holdings.ts";
import { obstacleToStreaming } from "./verdict.ts";
import { type Component, Linkage } from "../dynamic_context/component.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { RuleSet } from "../instructions/rules/rule_set.ts";

/** The posture and sweep of all that is declared streamable, and whether a large source is streamed in the default mode. */
export function explainStreaming(compiled: Package): string {
  const declared = compiled.streamability.map((line) => `  ${line}\n`).join("");
  const mode = compiled.initialModes.get((compiled.defaultMode ?? UNNAMED_MODE).key)!;
  const { text, isStreamed } = verdictOn(compiled, mode);
  const held = explainHoldings(isStreamed ? mode : undefined, compiled.streamability.length > 0 ? compiled.bodies : [])
    .map((line) => `  ${line}\n`).join("");
  return `${declared && `Declared streamable:\n${declared}`}${text}.\n${
    held && `What the run holds grows with a streamed document where the stylesheet:\n${held}`
  }`;
}

/** The most names of the outermost element that are tried. */
const MOST_NAMES = 100;

/**
 * A line for each thing that is held of the streamed documents.
 * @param mode The initial mode, if the principal source is streamed.
 * @param bodies The code that may stream other documents.
 */
export function explainHoldings(mode: Component<Mode> | undefined, bodies: readonly HasBody[]): string[] {
  const linkage = new Linkage();
  const rules = mode && RuleSet.of(linkage.resolve(mode));
  const { expected, names } = holdingsOf(linkage, rules, {}, bodies);
  const linesFor = (outermost: QName | undefined): string[] =>
    holdingsOf(linkage, rules, { outermost, isCautious: true }, bodies).holdings
      .map(({ what, location }) => what + place(location));
  const certain = new Set([
    ...linesFor(undefined),
    ...linesFor(expected),
  ]);
  const conditional = names.slice(0, MOST_NAMES).flatMap((name) =>
    linesFor(name).filter((line) => !certain.has(line)).map((line) =>
      `${line}, if the outermost element is ${name.key}`
    )
  );
  return [...certain, ...conditional];
}

function verdictOn(compiled: Package, mode: Component<Mode>): { text: string; isStreamed: boolean } {
  const { label, properties } = mode.implementation;
  if (properties.streamable) {
    const reader = compiled.components.all().map(({ implementation, origin }) => origin ? undefined : implementation)
      .filter((each) => each instanceof GlobalVariable).find(readsSource);
    const but = reader
      ? `, but the source is read whole for the global variable $${reader.name}${place(reader.location)}`
      : "";
    return { text: `The ${label} is guaranteed streamable${but}`, isStreamed: !reader };
  }
  const obstacle = obstacleToStreaming(compiled, mode);
  if (!obstacle) return { text: "A large source is streamed", isStreamed: true };
  return {
    text: `A large source is not streamed, because ${obstacle.reason}${place(obstacle.location)}`,
    isStreamed: false,
  };
}

function readsSource({ body }: Partial<GlobalVariable>): boolean {
  return body !== undefined && (body().prepare().dependencies & (Depends.ITEM | Depends.ROOT)) !== 0;
}

function place({ module, line }: Location = {}): string {
  return line === undefined ? "" : ` (${module === undefined ? "" : `${module.split("/").at(-1)}, `}line ${line})`;
}
