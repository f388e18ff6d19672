/** Reads the members of a collection, as the query of its URI says in Saxon's terms. The caller has chosen them. */
import type { StaticContext } from "../../expressions/static_context.ts";
import { fail, XsltError } from "../../model/error.ts";
import type { Item } from "../../model/sequence.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { preload } from "../../dynamic_context/tasks/drivers.ts";
import { jsonToValue } from "../json/json.ts";

/** The parameters that are about reading, with the values that Jute honours. */
const READING: Readonly<Record<string, RegExp>> = {
  "on-error": /^(?:fail|warning|ignore)$/,
  "strip-space": /^(?:yes|no|ignorable|true|false)$/,
  "content-type": /[/+](?:xml|json)$|^text\//,
};

/** The parameters of the query of a URI, as in `in/?select=*.xml;recurse=yes`. */
function queryOf(uri: string): Map<string, string> {
  const pairs = /\?(.*)/s.exec(uri)?.[1].split(/[;&]/).filter(Boolean) ?? [];
  return new Map(pairs.map((pair) => {
    const [name, value = ""] = pair.replace(/%[2-7][\dA-F]/gi, decodeURIComponent).split(/=(.*)/s);
    return [name, value];
  }));
}

const stripAll = (): boolean => true;

export function readMembers(uris: readonly string[], reference = "", context: Context, site: StaticContext): Item[] {
  const query = queryOf(reference);
  const { documents, settings } = context.run;
  for (const [name, value] of query) {
    if (!Object.hasOwn(READING, name) || READING[name].test(value)) continue;
    fail("FODC0004", `The query of a collection cannot have ${name}=${value}`);
  }
  const onError = query.get("on-error") ?? "fail";
  const type = query.get("content-type") ?? "/xml";
  const stripSpace = /^(?:yes|true)$/.test(query.get("strip-space") ?? "") ? stripAll : site.package?.stripSpace;
  preload(context.run, uris, (uri) => type.endsWith("xml") ? documents.load(uri, stripSpace) : documents.text(uri));
  return uris.flatMap((uri) => {
    try {
      if (type.endsWith("xml")) return documents.load(uri, stripSpace);
      return type.endsWith("json")
        ? jsonToValue("fn:collection", documents.text(uri), undefined, context.run) ?? []
        : documents.text(uri);
    } catch (error) {
      if (onError === "fail" || !(error instanceof XsltError) || error.catchableDepth === 0) throw error;
      if (onError === "warning") settings.onWarning?.(error);
      return [];
    }
  });
}
