/** Whether a source is streamed unasked: that must be safe, and save memory. */
import { holdingsOf } from "./holdings.ts";
import { obstacleToLocality } from "./locality.ts";
import type { StreamingObstacle } from "./unstreamable.ts";
import { BoundedCache } from "../dynamic_context/bounded_cache.ts";
import { type Component, Linkage } from "../dynamic_context/component.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { RuleSet } from "../instructions/rules/rule_set.ts";
import type { Package } from "../instructions/components/package.ts";
import type { QName } from "../model/names/qname.ts";

const wastes = new WeakMap<Component<Mode>, BoundedCache<{ readonly obstacle?: StreamingObstacle }>>();

/** A stylesheet remembers its verdict for this many names of the outermost element. */
const REMEMBERED_NAMES = 8;

/**
 * Why the principal source is not streamed from this initial mode; undefined if it is.
 * @param outermost The name of its outermost element. By default, it is the one that the stylesheet seems to expect.
 */
export function obstacleToStreaming(
  compiled: Package,
  mode: Component<Mode>,
  outermost?: QName,
): StreamingObstacle | undefined {
  const unsafe = obstacleToLocality(compiled, mode);
  if (unsafe) return unsafe;
  const known = wastes.get(mode) ?? new BoundedCache(REMEMBERED_NAMES);
  wastes.set(mode, known);
  return known.get(outermost?.key ?? "", () => ({ obstacle: findWaste(mode, outermost) })).obstacle;
}

function findWaste(mode: Component<Mode>, outermost: QName | undefined): StreamingObstacle | undefined {
  const linkage = new Linkage();
  const rules = RuleSet.of(linkage.resolve(mode));
  outermost ??= holdingsOf(linkage, rules, {}).expected;
  const waste = holdingsOf(linkage, rules, { outermost }).holdings.find(({ isWasteful }) => isWasteful);
  return waste && { reason: `it would gain nothing: the stylesheet ${waste.what}`, location: waste.location };
}
