/** What `explain` says about streaming. */
import type { Package } from "../instructions/components/package.ts";
import { UNNAMED_MODE } from "../model/names/reserved_names.ts";
import { obstacleToStreaming } from "./locality/locality.ts";

/** The posture and sweep of all that is declared streamable, and whether a large source is streamed in the default mode. */
export function explainStreaming(compiled: Package): string {
  const { streamability, initialModes, defaultMode = UNNAMED_MODE } = compiled;
  const declared = streamability.length === 0
    ? []
    : ["Declared streamable:", ...streamability.map((line) => `  ${line}`)];
  const mode = initialModes.get(defaultMode.key)!, obstacle = obstacleToStreaming(compiled, mode);
  const { module, line } = obstacle?.location ?? {};
  const place = line === undefined
    ? ""
    : ` (${module === undefined ? "" : `${module.split("/").at(-1)}, `}line ${line})`;
  const verdict = mode.implementation.properties.streamable
    ? `The ${mode.implementation.label} is guaranteed streamable.`
    : obstacle
    ? `A large source is not streamed, because ${obstacle.reason}${place}.`
    : "A large source is streamed.";
  return [...declared, verdict].map((text) => `${text}\n`).join("");
}
