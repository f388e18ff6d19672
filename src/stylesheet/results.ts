import { type Delivered, type Delivery, type Producer, ResultSet } from "../instructions/result_set.ts";
import type { Run } from "../runtime/run.ts";
import type { OutputParameters } from "../serialize/parameters.ts";
import { OutputDefinitions } from "./output_definitions.ts";
import type { Package } from "./package.ts";

export type { Delivered, Delivery };

/** What the caller decides about the results of a run. */
export interface ResultOptions {
  readonly baseOutputUri?: string;
  readonly delivery: Delivery;
  /** Serialization parameters for the principal result, which override the stylesheet's. */
  readonly parameters?: OutputParameters;
  /** Whether the principal module is an XSLT 1.0 stylesheet. */
  readonly backwardsCompatible: boolean;
}

/** Runs a transformation whose principal result `produce` makes, and delivers that and the secondary results. */
export function produceResults(
  run: Run,
  topLevel: Package,
  options: ResultOptions,
  produce: Producer,
): { principal: Delivered; secondary: Map<string, Delivered> } {
  const results = ResultSet.of(run);
  results.delivery = options.delivery;
  results.baseOutputUri = options.baseOutputUri;
  results.overrides = options.parameters;
  return results.produceAll(topLevel.part(OutputDefinitions).principal(options.backwardsCompatible), produce);
}
