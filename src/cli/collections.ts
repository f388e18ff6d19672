import { isAboutReading, queryOf } from "../functions/collections.ts";
import { compileRegex } from "../functions/regex/regex.ts";
import { fail } from "../model/error.ts";
import { filesIn, fileUrl, folderUri, statOf } from "./paths.ts";

/** The parameters of a query that choose the files, or that change nothing here, with the values that Jute honours. */
const CHOOSING: Readonly<Record<string, RegExp>> = {
  select: /^/,
  match: /^/,
  recurse: /^(?:yes|no|true|false)$/,
  stable: /^(?:yes|no|true|false)$/,
  validation: /^(?:strip|preserve|skip)$/,
  xinclude: /^(?:no|false)$/,
  metadata: /^(?:no|false)$/,
  unparsed: /^(?:no|false)$/,
};

/** Besides wildcards, Saxon allows alternatives, as in `*.(xml|xhtml)`. */
function globToPattern(glob: string): string {
  return glob.replace(/[.+^${}\\]/g, "\\$&").replaceAll("?", ".").replaceAll("*", ".*");
}

/** A folder as a collection, with Saxon's query parameters: `chapters/?select=*.xml;recurse=yes`. */
export function folderCollection(uri: string | undefined): string[] | undefined {
  const folder = fileUrl(uri?.split("?")[0] ?? "");
  if (!folder || !statOf(folder)?.isDirectory) return undefined;
  const query = queryOf(uri!);
  for (const [name, value] of query) {
    if (isAboutReading(name) || (Object.hasOwn(CHOOSING, name) && CHOOSING[name].test(value))) continue;
    const advice = name === "xinclude"
      ? "Pass --xinclude"
      : "It has select, match, recurse, on-error, strip-space and content-type";
    fail("FODC0004", `Jute cannot honour ${name}=${value} in the query of a collection. ${advice}`);
  }
  const patterns = [globToPattern(query.get("select") ?? "*"), query.get("match") ?? ".*"]
    .map((pattern) => compileRegex(`^(?:${pattern})$`, "s;j"));
  return filesIn(folderUri(folder.href), /^(?:yes|true)$/.test(query.get("recurse") ?? ""))
    .filter((file) =>
      patterns.every((pattern) => pattern.test(decodeURIComponent(file.slice(file.lastIndexOf("/") + 1))))
    );
}
