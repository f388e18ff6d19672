/** Tells the schemas among the operands of `jute validate` from the files to check. */
import { fileUrl, statOf, uriOf } from "../../host/paths.ts";
import { isExportFile } from "../exports.ts";
import type { ResourceReader } from "../reading/reader.ts";
import { rootElementOf } from "../reading/root_element.ts";
import { kindOf } from "./schema_kind.ts";

/**
 * How many of the operands, from the first on, are schemas. A schema is also a document, so one after the first is a file
 * to check if no other file follows, or if the first is a schema for its language.
 */
export async function countSchemas(operands: readonly string[], reader: ResourceReader): Promise<number> {
  let target: string | undefined;
  for (const [i, uri] of operands.map(uriOf).entries()) {
    if (isExportFile(uri)) continue;
    const head = await headOf(uri, i === 0, reader);
    if (kindOf(head, uri) === undefined) return i;
    const root = rootElementOf(head);
    if (i === 0) target = root?.attribute("targetNamespace");
    else if (root && root.namespaceUri === target) return i;
  }
  return Math.min(operands.length, 1);
}

/**
 * The first bytes of a file. A folder has none, and nor has a file that cannot be read, which is reported later. A pipe
 * or a download is looked into only in the first place, since another thread may have to read it.
 */
async function headOf(uri: string, isFirst: boolean, reader: ResourceReader): Promise<Uint8Array> {
  const url = fileUrl(uri);
  const info = url && statOf(url);
  if (info?.isDirectory || !(info?.isFile || isFirst)) return new Uint8Array();
  return await reader.open(uri, "file").then(({ head }) => head, () => new Uint8Array());
}
