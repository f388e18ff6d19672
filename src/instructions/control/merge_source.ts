import type { Location } from "../../model/error.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { Group } from "../../dynamic_context/xslt_state.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { fail, quote } from "../../model/error.ts";
import type { Item, Sequence } from "../../model/sequence.ts";
import type { SortKey } from "./sort_key.ts";
import type { SourceReading } from "./source_document.ts";

/** One `xsl:merge-source`. */
export interface MergeSource<Part = Expression> {
  readonly name: string | undefined;
  /** The items for each of which `select` gives one input sequence; without them, it gives the only one. */
  readonly anchors: Part | undefined;
  /** With `for-each-source`: the anchors are the URIs of documents, which are read like this. */
  readonly reading: SourceReading | undefined;
  readonly select: Part;
  readonly keys: readonly SortKey<Part>[];
  /** The `sort-before-merge` attribute. */
  readonly needsSorting: boolean;
  readonly location: Location;
}

/** The group of some items that have one key, each with the index of its source. */
export function mergeGroupOf(
  rows: readonly { readonly item: Item; readonly source: number }[],
  key: Sequence,
  sources: readonly MergeSource<unknown>[],
): Group {
  const byName = new Map<string, Sequence>();
  for (const [index, { name }] of sources.entries()) {
    if (name !== undefined) byName.set(name, rows.filter(({ source }) => source === index).map(({ item }) => item));
  }
  return { items: rows.map(({ item }) => item), key, sources: byName };
}

export function failAsUnsorted(before: readonly Atomic[], after: readonly Atomic[], location: Location): never {
  const description = `the key ${quote(before.join(", "))} comes before ${quote(after.join(", "))}`;
  return fail("XTDE2220", `The input of xsl:merge is not sorted: ${description}`, location);
}
