import { filesIn, fileUrl, folderUri, statOf } from "./paths.ts";

/** A folder as a collection, with Saxon's query parameters: `chapters/?select=*.xml;recurse=yes`. */
export function folderCollection(uri: string | undefined): string[] | undefined {
  const [location, query = ""] = uri?.split(/\?(.*)/s) ?? [""], folder = fileUrl(location);
  if (!folder || !statOf(folder)?.isDirectory) return undefined;
  const parameters = new URLSearchParams(query.replaceAll(";", "&"));
  // Besides wildcards, Saxon allows alternatives, as in *.(xml|xhtml).
  const glob = (parameters.get("select") ?? "*").replace(/[.+^${}\\]/g, "\\$&").replaceAll("*", ".*").replaceAll(
    "?",
    ".",
  );
  let pattern: RegExp;
  try {
    pattern = new RegExp(`^(?:${glob})$`, "s");
  } catch {
    return undefined;
  }
  return filesIn(folderUri(folder.href), parameters.get("recurse") === "yes")
    .filter((file) => pattern.test(decodeURIComponent(file.slice(file.lastIndexOf("/") + 1))));
}
