/** What a stylesheet that was compiled with `tracing` reports as it runs. */
import type { Location } from "../model/error.ts";
import type { Item } from "../model/sequence.ts";
import type { Context, CurrentRule } from "./context.ts";
import type { CurrentMode } from "./xslt_state.ts";

/** A construct that reports to the tracer, with the place where it starts. One construct is always the same object. */
export interface TracePoint extends Location {
  /** A branch is the content of `xsl:if`, `xsl:when` or `xsl:otherwise`. A global variable counts as an instruction. */
  readonly kind: "template" | "function" | "instruction" | "branch";
  /** For example `template match="order"`, `function f:total#1`, `xsl:value-of` or, for a literal element, `<td>`. */
  readonly name: string;
  /** For a branch, the place of its `xsl:if` or `xsl:choose`. */
  readonly branchOf?: Location;
}

/** @internal One search of a mode's rules. */
export interface RuleSearch {
  readonly mode: CurrentMode;
  readonly item: Item;
  /** Undefined if the built-in rule applies. */
  readonly winner: CurrentRule | undefined;
  /** False for the rules that `xsl:next-match` or `xsl:apply-imports` passes over. */
  isEligible(rule: CurrentRule): boolean;
  readonly context: Context;
}

/** @internal The caller's tracer, in the engine's terms. */
export interface RunTracer {
  enter(point: TracePoint, item: Item | undefined): void;
  leave(point: TracePoint, item: Item | undefined): void;
  choose(search: RuleSearch): void;
}
