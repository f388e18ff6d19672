import { evaluate, XsltError } from "../../../mod.ts";
import { filesIn, fileUrl, folderUri, statOf } from "../../host/paths.ts";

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

/** A folder as a collection, with Saxon's query parameters: `chapters/?select=*.xml;recurse=yes`. */
export function folderCollection(uri: string | undefined): string[] | undefined {
  const [location, written = ""] = uri?.split(/\?(.*)/s) ?? [""];
  const folder = fileUrl(location);
  if (!folder || !statOf(folder)?.isDirectory) return undefined;
  const query = new URLSearchParams(written.replaceAll(";", "&").replaceAll("+", "%2B"));
  for (const [name, value] of query) {
    if (Object.hasOwn(PARAMETERS, name) && PARAMETERS[name].test(value)) continue;
    const advice = name === "xinclude"
      ? "Pass --xinclude"
      : "It has select, match, recurse, on-error, strip-space and content-type";
    throw new XsltError("FODC0004", `Jute cannot honour ${name}=${value} in the query of a collection. ${advice}`);
  }
  const patterns = [globToPattern(query.get("select") ?? "*"), query.get("match") ?? ".*"];
  const files = filesIn(folderUri(folder.href), /^(?:yes|true)$/.test(query.get("recurse") ?? ""));
  const names = files.map((file) => decodeURIComponent(file.slice(file.lastIndexOf("/") + 1)));
  const isChosen = evaluate(
    `$names?* ! (every $pattern in $patterns?* satisfies matches(., "^(?:" || $pattern || ")$", "s;j"))`,
    null,
    { variables: { names, patterns } },
  );
  return files.filter((_, i) => isChosen[i]);
}
