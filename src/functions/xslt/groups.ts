/** The functions that read the current group (XSLT 14.2) and the current merge group (15.6). */
import { itemByItem, type Resumable } from "../../expressions/resumable/output.ts";
import { Use } from "../../expressions/resumable/stream_traits.ts";
import { CURRENT_GROUP, CURRENT_MERGE_GROUP, returning } from "../../expressions/node_flow.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { StreamedGroup } from "../../instructions/control/streamed_grouping.ts";
import { fail, type Location, quote } from "../../model/error.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Group } from "../../dynamic_context/xslt_state.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";

const depends = Depends.STATE;

/**
 * The current group, as a call sees it. A streamed group is hidden from a template that is called from inside the
 * grouping.
 */
function groupOf({ state: { group } }: Context, site: StaticContext): Group | undefined {
  return group instanceof StreamedGroup && !site.surroundings?.isInGrouping ? undefined : group;
}

/** Every call of a template or function hides the merge group, so only code inside `xsl:merge-action` sees one. */
function mergeGroupOf(context: Context, site: StaticContext): Group | undefined {
  return site.surroundings?.mergeSources && context.state.mergeGroup;
}

function unknownSource(name: string, known: Iterable<string>, location?: Location): never {
  fail("XTDE3490", `No xsl:merge-source is named ${quote(name)}${didYouMean(name, known)}`, location);
}

/** Reports at compile time a name that is written out and that no source has. */
function checkSourceName(call: BuiltInCall): undefined {
  const name = call.literal(0);
  const known = call.site.surroundings?.mergeSources;
  if (typeof name === "string" && known && !known.includes(name)) unknownSource(name, known, call.location);
}

/** `fn:current-group` while the group is being read. A call that cannot see the group is left to fail. */
function streamedGroup(call: BuiltInCall): Resumable | undefined {
  if (!call.site.surroundings?.isInGrouping) return undefined;
  return itemByItem(call, ({ state }, consume) => state.group!.feed!.read(consume));
}

export const GROUP_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:current-group() as item()*",
    (context, site) =>
      groupOf(context, site)?.items ?? fail("XTDE1061", "There is no current group outside xsl:for-each-group"),
    {
      depends,
      flow: () => returning(CURRENT_GROUP),
      streamTraits: { root: "group", use: Use.READS },
      elaborate: { streamed: streamedGroup },
    },
  ),
  define(
    "fn:current-grouping-key() as xs:anyAtomicType*",
    (context, site) =>
      groupOf(context, site)?.key ??
        fail("XTDE1071", "There is no current grouping key outside xsl:for-each-group with group-by or group-adjacent"),
    { depends },
  ),
  define("fn:current-merge-group($source? as xs:string) as item()*", (source, context, site) => {
    const { items, sources } = mergeGroupOf(context, site) ??
      fail("XTDE3480", "There is no current merge group outside xsl:merge-action");
    if (source === undefined) return items;
    return sources!.get(source) ??
      unknownSource(source, sources!.keys());
  }, { depends, flow: () => returning(CURRENT_MERGE_GROUP), specialize: checkSourceName }),
  define(
    "fn:current-merge-key() as xs:anyAtomicType*",
    (context, site) =>
      mergeGroupOf(context, site)?.key ?? fail("XTDE3510", "There is no current merge key outside xsl:merge-action"),
    { depends },
  ),
];
