/** The text of the module that `jute bundle --standalone` writes. */
import { compile, type CompileOptions, compileSchema, type Resource } from "../../../mod.ts";
import { literal, portableNames, resolverText, type Resources } from "../bundle/bundle_module.ts";
import { link } from "./link.ts";

/**
 * @param needed The files that a run may read. The others are modules, which are compiled in.
 * @param options How the stylesheet was compiled.
 * @param schemas The URIs of the schemas that it was given.
 * @param kept The optional features of the engine to keep.
 */
export async function standaloneText(
  stylesheet: string,
  resources: Resources,
  needed: ReadonlySet<string>,
  options: CompileOptions,
  schemas: readonly string[],
  kept: readonly string[],
): Promise<string> {
  const rename = portableNames(resources.files);
  const contents = new Map<string, Resource>();
  const listed = [...resources.files.keys()].map((uri) => [uri, uri]);
  for (const [asked, uri] of [...listed, ...resources.redirects]) {
    contents.set(rename(asked), { uri: rename(uri), content: resources.files.get(uri)! });
  }
  const resolver = (uri: string): Resource | undefined => contents.get(URL.parse(uri)?.href ?? uri);
  // Compiled again, as the names of its modules are part of it.
  const exported = compile(contents.get(rename(stylesheet))!.content, {
    ...options,
    baseUri: rename(stylesheet),
    packages: options.packages?.map((uri) => rename(String(uri))),
    schemas: schemas.length > 0 ? [compileSchema(schemas.map(rename), { resolver })] : undefined,
    resolver,
  }).export();
  const linked = await link(exported, `{resolver,limits:${literal(options.limits ?? {})}}`, kept);
  const files = new Map([...resources.files].filter(([uri]) => needed.has(uri)));
  const redirects = new Map([...resources.redirects].filter(([, uri]) => needed.has(uri)));
  // The engine has a scope of its own, as its short names could be any of those above it.
  const text = `// deno-fmt-ignore-file
// deno-lint-ignore-file
// Written by "jute bundle --standalone". Change the stylesheet, not this file. It holds a part of Jute (MIT licence).
${resolverText({ ...resources, files, redirects }, rename).replace(/^\/\*\*.*\n|\n\s*(?!$)/gm, "")}
export const {${linked.names}}=(()=>{${linked.code}})();export default stylesheet;
`;
  // One character beyond ASCII would make the host hold all of the module in two bytes a character.
  return text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
