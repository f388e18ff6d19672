/** What `explain` says about streaming. */
import { Depends } from "../expressions/traits.ts";
import { GlobalVariable } from "../instructions/components/global_variable.ts";
import type { Package } from "../instructions/components/package.ts";
import type { Location } from "../model/error.ts";
import { UNNAMED_MODE } from "../model/names/reserved_names.ts";
import { obstacleToStreaming } from "./verdict.ts";

/** The posture and sweep of all that is declared streamable, and whether a large source is streamed in the default mode. */
export function explainStreaming(compiled: Package): string {
  const declared = compiled.streamability.map((line) => `  ${line}\n`).join("");
  return `${declared && `Declared streamable:\n${declared}`}${verdictOn(compiled)}.\n`;
}

function verdictOn(compiled: Package): string {
  const mode = compiled.initialModes.get((compiled.defaultMode ?? UNNAMED_MODE).key)!;
  const { label, properties } = mode.implementation;
  if (properties.streamable) {
    const reader = compiled.components.all().map(({ implementation, origin }) => origin ? undefined : implementation)
      .filter((each) => each instanceof GlobalVariable).find(readsSource);
    const but = reader
      ? `, but the source is read whole for the global variable $${reader.name}${place(reader.location)}`
      : "";
    return `The ${label} is guaranteed streamable${but}`;
  }
  const obstacle = obstacleToStreaming(compiled, mode);
  if (!obstacle) return "A large source is streamed";
  return `A large source is not streamed, because ${obstacle.reason}${place(obstacle.location)}`;
}

function readsSource({ body }: Partial<GlobalVariable>): boolean {
  return body !== undefined && (body().prepare().dependencies & (Depends.ITEM | Depends.ROOT)) !== 0;
}

function place({ module, line }: Location = {}): string {
  return line === undefined ? "" : ` (${module === undefined ? "" : `${module.split("/").at(-1)}, `}line ${line})`;
}
