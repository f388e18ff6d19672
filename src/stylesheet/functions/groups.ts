/** The functions that read the current group (XSLT 14.2) and the current merge group (15.6). */
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { type BuiltIn, define } from "../../functions/built_in.ts";
import { fail, quote } from "../../model/error.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { Context } from "../../runtime/context.ts";
import type { Group } from "../../runtime/xslt_state.ts";
import type { ElementSite } from "../site.ts";
import type { StyleElement } from "../style_element.ts";

const depends = Depends.STATE;

/** Every call of a template or function hides the merge group, so only code inside `xsl:merge-action` sees one. */
function mergeGroupOf(context: Context, site: StaticContext): Group | undefined {
  let element: StyleElement | undefined = (site as Partial<ElementSite>).element;
  while (element && !element.isXslt("merge-action")) element = element.parent;
  return element && context.state.mergeGroup;
}

export const GROUP_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:current-group() as item()*",
    ({ state }) => state.group?.items ?? fail("XTDE1061", "There is no current group outside xsl:for-each-group"),
    { depends },
  ),
  define(
    "fn:current-grouping-key() as xs:anyAtomicType*",
    ({ state }) =>
      state.group?.key ??
        fail("XTDE1071", "There is no current grouping key outside xsl:for-each-group with group-by or group-adjacent"),
    { depends },
  ),
  define("fn:current-merge-group($source? as xs:string) as item()*", (source, context, site) => {
    const { items, sources } = mergeGroupOf(context, site) ??
      fail("XTDE3480", "There is no current merge group outside xsl:merge-action");
    if (source === undefined) return items;
    return sources!.get(source) ??
      fail("XTDE3490", `No xsl:merge-source is named ${quote(source)}${didYouMean(source, sources!.keys())}`);
  }, { depends }),
  define(
    "fn:current-merge-key() as xs:anyAtomicType*",
    (context, site) =>
      mergeGroupOf(context, site)?.key ?? fail("XTDE3510", "There is no current merge key outside xsl:merge-action"),
    { depends },
  ),
];
