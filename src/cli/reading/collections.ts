import { evaluate, XsltError } from "../../../mod.ts";
import { isNotGranted, reasonOf } from "../../host/errors.ts";
import { filesIn, fileUrl, folderUri, statOf, unescaped } from "../../host/paths.ts";
import { archiveEntryOf, type Archives } from "./packed/archives.ts";

/** The parameters of a query, with the values that Jute honours. The library checks and heeds the first three. */
const PARAMETERS: Readonly<Record<string, RegExp>> = {
  "on-error": /^/,
  "strip-space": /^/,
  "content-type": /^/,
  select: /^/,
  match: /^/,
  recurse: /^(?:yes|no|true|false)$/,
  stable: /^(?:yes|no|true|false)$/,
  validation: /^(?:strip|preserve|skip)$/,
  xinclude: /^(?:no|false)$/,
  metadata: /^(?:no|false)$/,
  unparsed: /^(?:no|false)$/,
};

/** Turns a glob into a regular expression. Besides wildcards, Saxon allows alternatives, as in `*.(xml|xhtml)`. */
function globToPattern(glob: string): string {
  return glob.replace(/[.+^${}\\]/g, "\\$&").replaceAll("?", ".").replaceAll("*", ".*");
}

/**
 * A folder as a collection, with Saxon's query parameters: `chapters/?select=*.xml;recurse=yes`. It may be a folder in
 * a zip file. A zip file itself stands for all its entries.
 */
export function folderCollection(uri: string | undefined, archives: Archives): string[] | undefined {
  const [location, written = ""] = uri?.split(/\?(.*)/s) ?? [""];
  const query = new URLSearchParams(written.replaceAll(";", "&").replaceAll("+", "%2B"));
  const recurse = query.has("recurse") ? /^(?:yes|true)$/.test(query.get("recurse") ?? "") : undefined;
  const files = filesAt(location, recurse, archives);
  if (!files) return undefined;
  for (const [name, value] of query) {
    if (Object.hasOwn(PARAMETERS, name) && PARAMETERS[name].test(value)) continue;
    const advice = name === "xinclude"
      ? "Pass --xinclude"
      : "It has select, match, recurse, on-error, strip-space and content-type";
    throw new XsltError("FODC0004", `Jute cannot honour ${name}=${value} in the query of a collection. ${advice}`);
  }
  const patterns = [globToPattern(query.get("select") ?? "*"), query.get("match") ?? ".*"];
  const names = files.map((file) => unescaped(file.slice(file.lastIndexOf("/") + 1)));
  const isChosen = evaluate(
    `$names?* ! (every $pattern in $patterns?* satisfies matches(., "^(?:" || $pattern || ")$", "s;j"))`,
    null,
    { variables: { names, patterns } },
  );
  return files.filter((_, i) => isChosen[i]);
}

/** The files of a folder or a zip file, or undefined if the URI names neither. */
function filesAt(uri: string, recurse: boolean | undefined, archives: Archives): string[] | undefined {
  const entry = archiveEntryOf(uri);
  const url = entry?.file ?? fileUrl(uri);
  const status = url && statOf(url);
  if (!status) return undefined;
  if (status.isDirectory) return entry ? undefined : filesIn(folderUri(url.href), recurse ?? false);
  try {
    return archives.filesIn(url, entry?.path ?? "", recurse ?? !entry?.path);
  } catch (error) {
    throw isNotGranted(error) ? error : new XsltError("FODC0002", `Cannot list ${uri}: ${reasonOf(error)}`);
  }
}
