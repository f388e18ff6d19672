/** Path maps: which parts of its source a run can reach. Whatever the analysis does not know keeps everything. */
import type { Template } from "../../instructions/components/template.ts";
import type { UserFunction } from "../../instructions/components/user_function.ts";
import { Mode } from "../../instructions/rules/mode.ts";
import { RuleSet } from "../../instructions/rules/rule_set.ts";
import { ATTRIBUTE, ELEMENT } from "../../model/tree/columns.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { KIND_NAMES } from "../../model/types/node_type.ts";
import type { Component, Linkage, Target } from "../../dynamic_context/component.ts";
import type { SourcePath } from "./place.ts";
import { CHILD_KINDS, PlaceGraph } from "./place_graph.ts";
import { ReachedPlaces } from "./reached_places.ts";
import type { QName } from "../../model/names/qname.ts";
import { NO_MODE } from "../flow/units.ts";
import { FlowWalker } from "../flow/walker.ts";
import { obstacleTo, refuse } from "../unstreamable.ts";

/** How a run starts. */
export interface Start {
  /** The mode that is applied to the source, or the template or function that is called. */
  readonly component: Component<Mode | Template | UserFunction>;
  /** That of the top-level package. */
  readonly linkage: Linkage;
  /** The URI under which `fn:doc` finds the source. */
  readonly sourceUri: string | undefined;
  /** Whether the caller gets the nodes of a result themselves. */
  readonly isRaw: boolean;
  /** The name of the outermost element, if it is known. */
  readonly outermost?: QName;
}

/** The most paths that are shown. */
const MOST_SHOWN = 200;

/** The place of the document node in the map of a run; or why there is none, as the end of a sentence. */
export function pathMapOf({ component, linkage, sourceUri, isRaw, outermost }: Start): SourcePath | string {
  const graph = new PlaceGraph(outermost);
  const walker = new FlowWalker(new ReachedPlaces(graph, sourceUri));
  const obstacle = obstacleTo(() => {
    const target = linkage.resolve(component);
    const { implementation } = target;
    const scope = { linkage: target.linkage, focus: graph.document, modes: NO_MODE };
    walker.units.settle(() => {
      const result = implementation instanceof Mode
        ? walker.apply(RuleSet.of(target as Target<Mode>), graph.document)
        : walker.call(implementation.body(), scope);
      if (isRaw && result.size > 0) refuse("it returns nodes of the source");
      graph.keepWhole(result);
    });
  });
  if (obstacle) return obstacle.reason + (obstacle.location?.line ? ` (line ${obstacle.location.line})` : "");
  prune(graph.root);
  return graph.root;
}

/** Drops the places that lead to nothing that is kept, so that the parser can pass over their nodes. */
function prune(root: SourcePath): void {
  const all = new Set([root]);
  for (const place of all) for (const child of place.children) all.add(child);
  const useful = new Set([...all].filter(({ isKept }) => isKept));
  for (const place of useful) for (const parent of place.parents) useful.add(parent);
  for (const place of all) for (const child of place.children) if (!useful.has(child)) place.children.delete(child);
}

function stepTo({ test: { kinds, name, except } }: SourcePath): string {
  const isAnyName = name.uri === undefined && name.local === undefined;
  const steps = KIND_NAMES.flatMap((kindName, kind) => {
    if (!(kinds >> kind & 1)) return [];
    return kind === ELEMENT ? `${name}` : kind === ATTRIBUTE ? `@${name}` : `${kindName}(${isAnyName ? "" : name})`;
  });
  const step = kinds === CHILD_KINDS && isAnyName ? "node()" : steps.join("|");
  return except?.length ? `(${step} except ${except.join("|")})` : step.includes("|") ? `(${step})` : step;
}

/** A line for each path to what is kept. A step that may be repeated has a "+"; longer cycles are shown once round. */
export function showPathMap(root: SourcePath): string[] {
  const lines = new Set<string>();
  const paths: [path: string, places: SourcePath[]][] = [["", [root]]];
  for (const [path, places] of paths) {
    for (const place of places.at(-1)!.children) {
      if (places.includes(place)) continue;
      if (lines.size >= MOST_SHOWN || paths.length > 50 * MOST_SHOWN) return [...[...lines].sort(), "and more"];
      const longer = `${path}/${stepTo(place)}${place.children.has(place) ? "+" : ""}`;
      const isWhole = place.isWhole && (place.test.kinds & Kinds.ELEMENT) !== 0;
      if (place.isKept) lines.add(isWhole ? `${longer}, with all that is in it` : longer);
      if (!isWhole) paths.push([longer, [...places, place]]);
    }
  }
  return [...lines].filter((line) => !lines.has(`${line}, with all that is in it`)).sort();
}
