/** The text of the module that `jute bundle --standalone` writes. */
import { compile, type CompileOptions, compileSchema, compileSchematron, type Resource } from "../../../mod.ts";
import { literal, portableNames, resolverText, type Resources, validatorOptions } from "../bundle/bundle_module.ts";
import { usageError } from "../command_error.ts";
import { uriOf } from "../../host/paths.ts";
import type { Flags } from "../arguments/flags.ts";
import { exportsOf, type Member } from "../bundle/members.ts";
import { runtimeCode } from "./runtime_file.ts";

/**
 * @param needed The files that a run may read. The others are modules, which are compiled in.
 * @param options How the stylesheets were compiled.
 */
export async function standaloneText(
  members: readonly Member[],
  resources: Resources,
  needed: ReadonlySet<string>,
  options: CompileOptions,
  flags: Flags,
): Promise<string> {
  const rename = portableNames(resources.files);
  const contents = new Map<string, Resource>();
  for (const [uri, content] of resources.files) contents.set(rename(uri), { uri: rename(uri), content });
  for (const [asked, uri] of resources.redirects) {
    const found = contents.get(rename(uri));
    if (found) contents.set(rename(asked), found);
  }
  const resolver = (uri: string): Resource | undefined => contents.get(URL.parse(uri)?.href ?? uri);
  const hasSchemas = flags.schema.length > 0 && members.some(({ kind }) => kind === "stylesheet");
  const schemas = hasSchemas ? [compileSchema(flags.schema.map(uriOf).map(rename), { resolver })] : undefined;
  // Each member is compiled again under the portable URIs, because its graph holds the URIs of its modules.
  const exported = members.map(({ kind, uris }) => {
    if (kind === "schema") {
      return compileSchema(uris.map(rename), { ...validatorOptions(kind, flags), resolver }).export();
    }
    const content = resources.files.get(uris[0]) ?? "";
    const place = { baseUri: rename(uris[0]), resolver };
    if (kind === "rules") return compileSchematron(content, { ...validatorOptions(kind, flags), ...place }).export();
    const packages = options.packages?.map((uri) => rename(String(uri)));
    return compile(content, { ...options, packages, schemas, ...place }).export();
  });
  const kept = [...flags.keep, ...flags.xinclude ? ["xinclude"] : []];
  // The packaging tasks build the linker and its parser into a file of their own, which no other run has to load.
  const { Linker } = await import("./linker.ts");
  const linker = await Linker.of(await runtimeCode());
  const unknown = kept.find((name) => name !== "all" && !linker.features.includes(name));
  if (unknown) usageError(`Expected --keep ${linker.features.join(", ")} or all, but found "${unknown}"`);
  const settings = `{resolver,limits:${literal(options.limits ?? {})}}`;
  const linked = linker.linkAll(
    exported,
    exportsOf(members, (i) => `members[${i}]`, literal),
    settings,
    kept.includes("all") ? linker.features : kept,
  );
  const files = new Map([...resources.files].filter(([uri]) => needed.has(uri)));
  const redirects = new Map([...resources.redirects].filter(([, uri]) => needed.has(uri)));
  // The engine gets a scope of its own, because its minified names could clash with those of the resolver.
  const text = `// deno-fmt-ignore-file
// deno-lint-ignore-file
// Written by "jute bundle --standalone". Change the sources, not this file. It holds a part of Jute (MIT licence).
${resolverText({ ...resources, files, redirects }, rename).replace(/^\/\*\*.*\n|\n\s*(?!$)/gm, "")}
export const {${linked.names}}=(()=>{${linked.code}})();export default ${members[0].kind};
`;
  // One character beyond ASCII would make the host hold all of the module in two bytes a character.
  return text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
