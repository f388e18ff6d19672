/** The public side of tracing. */
import type { Rule } from "../../instructions/rules/rule.ts";
import type { RuleSet } from "../../instructions/rules/rule_set.ts";
import type { Location } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import type { Item } from "../../model/sequence.ts";
import type { RuleSearch, RunTracer, TracePoint } from "../../dynamic_context/tracing.ts";
import { toJavaScript } from "../values/to_javascript.ts";
import { XdmValue } from "../values/xdm_value.ts";

/** A template rule, with the place where its template starts. */
export interface TracedRule extends Location {
  /** For example `template match="order"`. */
  readonly name: string;
  /** Its priority, whether declared or by default. */
  readonly priority: number;
}

/** The choice of a template rule for an item. */
export interface RuleChoice {
  /** For example `mode toc` or `unnamed mode`. */
  readonly mode: string;
  /** The item, as {@linkcode Tracer.enter} gets one. */
  readonly item: unknown;
  /** The rule that won, or undefined if the built-in one applies. */
  readonly rule: TracedRule | undefined;
  /** The mode's `on-no-match`, which says what its built-in rule does. */
  readonly onNoMatch: string;
  /** @internal */
  readonly search: RuleSearch;
}

/**
 * Watches a run of a stylesheet that was compiled with `tracing`. A call in tail position is entered after its caller
 * has been left. An asynchronous run may leave an instruction to wait for a resource, and then enter it again.
 */
export interface Tracer {
  /**
   * Called before a construct is evaluated.
   * @param item The context item, if there is one: an `XmlNode`, a primitive value, or an `XdmValue`.
   */
  enter?(point: TracePoint, item: unknown): void;
  /** Called after a construct is evaluated, even if it has failed. */
  leave?(point: TracePoint, item: unknown): void;
  /** Called when a rule has been chosen for an item, before it is applied. */
  choose?(choice: RuleChoice): void;
}

/** A map or array is not converted, since that would copy all of it for each instruction. */
function exposed(item: Item | undefined): unknown {
  if (item === undefined) return undefined;
  return item instanceof FunctionItem ? new XdmValue(item) : toJavaScript(item)[0];
}

export function tracedRule({ template: { heading, location }, declared }: Rule): TracedRule {
  const { module, line, column } = location;
  return { name: heading, priority: declared.priority, module, line, column };
}

export function runTracer(tracer: Tracer): RunTracer {
  return {
    enter: (point, item) => tracer.enter?.(point, exposed(item)),
    leave: (point, item) => tracer.leave?.(point, exposed(item)),
    choose(search) {
      const { target, properties } = search.mode as RuleSet;
      tracer.choose?.({
        mode: target.implementation.label,
        item: exposed(search.item),
        rule: search.winner && tracedRule(search.winner as Rule),
        onNoMatch: properties.onNoMatch,
        search,
      });
    },
  };
}
