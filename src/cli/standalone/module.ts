/** The text of the module that `jute bundle --standalone` writes. */
import { compile, type CompileOptions, compileSchema, type Resource } from "../../../mod.ts";
import { literal, portableNames, resolverText, type Resources } from "../bundle/bundle_module.ts";
import { usageError } from "../command_error.ts";
import type { Found } from "../reading/reader.ts";
import { runtimeCode } from "./runtime_file.ts";

/**
 * @param needed The files that a run may read. The others are modules, which are compiled in.
 * @param options How the stylesheet was compiled.
 * @param schemas The URIs of the schemas that it was given.
 * @param kept The optional features of the engine to keep.
 */
export async function standaloneText(
  stylesheet: Found,
  resources: Resources,
  needed: ReadonlySet<string>,
  options: CompileOptions,
  schemas: readonly string[],
  kept: readonly string[],
): Promise<string> {
  const rename = portableNames(resources.files);
  const contents = new Map<string, Resource>();
  for (const [uri, content] of resources.files) contents.set(rename(uri), { uri: rename(uri), content });
  for (const [asked, uri] of resources.redirects) {
    const found = contents.get(rename(uri));
    if (found) contents.set(rename(asked), found);
  }
  const resolver = (uri: string): Resource | undefined => contents.get(URL.parse(uri)?.href ?? uri);
  // The stylesheet is compiled again under the portable URIs, because its graph holds the URIs of its modules.
  const exported = compile(stylesheet.content, {
    ...options,
    baseUri: rename(stylesheet.uri),
    packages: options.packages?.map((uri) => rename(String(uri))),
    schemas: schemas.length > 0 ? [compileSchema(schemas.map(rename), { resolver })] : undefined,
    resolver,
  }).export();
  // The packaging tasks build the linker and its parser into a file of their own, which no other run has to load.
  const { Linker } = await import("./linker.ts");
  const linker = await Linker.of(await runtimeCode());
  const unknown = kept.find((name) => name !== "all" && !linker.features.includes(name));
  if (unknown) usageError(`Expected --keep ${linker.features.join(", ")} or all, but found "${unknown}"`);
  const settings = `{resolver,limits:${literal(options.limits ?? {})}}`;
  const linked = linker.link(exported, settings, kept.includes("all") ? linker.features : kept);
  const files = new Map([...resources.files].filter(([uri]) => needed.has(uri)));
  const redirects = new Map([...resources.redirects].filter(([, uri]) => needed.has(uri)));
  // The engine gets a scope of its own, because its minified names could clash with those of the resolver.
  const text = `// deno-fmt-ignore-file
// deno-lint-ignore-file
// Written by "jute bundle --standalone". Change the stylesheet, not this file. It holds a part of Jute (MIT licence).
${resolverText({ ...resources, files, redirects }, rename).replace(/^\/\*\*.*\n|\n\s*(?!$)/gm, "")}
export const {${linked.names}}=(()=>{${linked.code}})();export default stylesheet;
`;
  // One character beyond ASCII would make the host hold all of the module in two bytes a character.
  return text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
