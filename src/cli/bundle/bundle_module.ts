/**
 * The text of the module that `jute bundle` writes. Whatever comes from a user's file goes into it as a JSON string.
 */
import type { CompileSchemaOptions, DialectName, SchematronOptions } from "../../../mod.ts";
import { exportsOf, type Member } from "./members.ts";
import { toBase64 } from "./base64.ts";
import { type Flags, limitsFrom, splitAssignment } from "../arguments/flags.ts";
import { parentOf, uriOf } from "../../host/paths.ts";

/** What a bundle holds, by URI. */
export interface Resources {
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** The URIs that a catalog or a server has redirected, with their targets. */
  readonly redirects: ReadonlyMap<string, string>;
  /** What `fn:doc` is to get in place of a file that has external entities. */
  readonly documents: ReadonlyMap<string, string>;
}

/** Writes a value as JavaScript. Tags that would disturb a page's `script` element are escaped. */
export function literal(value: unknown): string {
  return JSON.stringify(value).replace(/<(?=\/?script|!--)/gi, "\\u003C");
}

/** The declarations of the files, and of the function that serves them. */
export function resolverText({ files, redirects, documents }: Resources, rename: (uri: string) => string): string {
  const table = <T>(entries: ReadonlyMap<string, T>, write: (content: T) => string): string =>
    `new Map([${
      Array.from(entries, ([uri, content]) => `\n  [${literal(rename(uri))}, ${write(content)}],`).join("")
    }\n])`;
  return `const utf8 = (text) => new TextEncoder().encode(text);
const base64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
const files = ${table(files, bytesExpression)};
const redirects = ${table(redirects, (uri) => literal(rename(uri)))};
const documents = ${table(documents, literal)};

/** Supplies the bundled files. A resolver passed to a run replaces it, and can fall back on it. */
export function resolver(asked, kind) {
  const normal = URL.canParse(asked) ? new URL(asked).href : asked, uri = redirects.get(normal) ?? normal;
  const content = (kind === "document" && documents.get(uri)) || files.get(uri);
  return content && { uri, content };
}`;
}

/** The options with which a schema or a set of rules is compiled, as far as they are data. */
export function validatorOptions(kind: "schema" | "rules", flags: Flags): CompileSchemaOptions & SchematronOptions {
  const options = { limits: limitsFrom(flags), dialect: flags.dialect as DialectName | undefined };
  return kind === "schema" ? { ...options, root: flags.root } : { ...options, phase: flags.phase };
}

/** The options of `compile` that all stylesheets share, as lines of JavaScript. */
function stylesheetOptions(flags: Flags, rename: (uri: string) => string): string {
  const params = (texts: readonly string[], write: (value: string) => string): string[] =>
    texts.map((text) => splitAssignment(text)!).map(([name, value]) => `[${literal(name)}]: ${write(literal(value))}`);
  const staticParams = [
    ...params(flags["string-param"], (text) => text),
    ...params(flags["xpath-param"], (xpath) => `evaluateValue(${xpath})`),
    ...params([...flags.param, ...flags["static-param"]], (text) => `XdmValue.of("xs:untypedAtomic", ${text})`),
  ];
  const otherOptions = Object.entries({
    dialect: flags.dialect,
    streamingFallback: flags["no-streaming-fallback"] ? false : undefined,
    xincludeModules: flags["xinclude-modules"] || undefined,
    optimizer: flags["no-optimizer"] ? false : undefined,
  }).filter(([, value]) => value !== undefined).map(([name, value]) => `\n  ${name}: ${literal(value)},`);
  return `
  resolver,${flags.schema.length > 0 ? "\n  schemas: [givenSchema]," : ""}
  packages: ${literal(flags.package.map(uriOf).map(rename))},
  staticParams: {${staticParams.join(", ")}},
  limits: ${literal(limitsFrom(flags))},
  assertions: ${flags.assertions},
  xslt40: ${flags.xslt40},${otherOptions.join("")}`;
}

/** The JavaScript expression that compiles a member. */
function compiling({ kind, uris }: Member, flags: Flags, rename: (uri: string) => string): string {
  const uri = literal(rename(uris[0]));
  if (kind === "stylesheet") {
    return `compile(files.get(${uri}), {\n  baseUri: ${uri},${stylesheetOptions(flags, rename)}\n})`;
  }
  const options = `...${literal(validatorOptions(kind, flags))}, resolver`;
  return kind === "schema"
    ? `compileSchema(${literal(uris.map(rename))}, { ${options} })`
    : `compileSchematron(files.get(${uri}), { baseUri: ${uri}, ${options} })`;
}

export function moduleText(members: readonly Member[], resources: Resources, flags: Flags, engine: string): string {
  const rename = portableNames(resources.files);
  const has = (kind: Member["kind"]): boolean => members.some((member) => member.kind === kind);
  const hasGivenSchema = has("stylesheet") && flags.schema.length > 0;
  const imports = [
    ...has("stylesheet") ? ["compile", "evaluateValue", "XdmValue"] : [],
    ...has("schema") || hasGivenSchema ? ["compileSchema"] : [],
    ...has("rules") ? ["compileSchematron"] : [],
  ];
  const given = `const givenSchema = compileSchema(${literal(flags.schema.map(uriOf).map(rename))}, { resolver });\n`;
  const exports = exportsOf(members, (i) => `member${i}`, literal);
  if (hasGivenSchema && !has("schema")) exports.push(["schema", "givenSchema"]);
  return `// deno-fmt-ignore-file
// deno-lint-ignore-file
// Written by "jute bundle". Change the sources, not this file.
import { ${imports.join(", ")} } from ${literal(engine)};

${resolverText(resources, rename)}

${hasGivenSchema ? given : ""}${
    members.map((it, i) => `const member${i} = ${compiling(it, flags, rename)};\n`).join("")
  }
${exports.map(([name, value]) => `export const ${name} = ${value};\n`).join("")}export default member0;
`;
}

/** Renames each local file to `bundle:/` and its path from the common folder, so that a bundle shows no local paths. */
export function portableNames(files: ReadonlyMap<string, Uint8Array>): (uri: string) => string {
  const local = [...files.keys()].filter((uri) => uri.startsWith("file:"));
  const decoder = new TextDecoder();
  // A file that names another by its absolute URI would no longer find it.
  const isNamed = (uri: string, text: string): boolean => text.includes(uri.replace(/^file:\/+/, "/"));
  const texts = Array.from(files.values(), (bytes) => decoder.decode(bytes));
  if (local.length === 0 || local.some((uri) => texts.some((text) => isNamed(uri, text)))) return (uri) => uri;
  let root = parentOf(local[0]);
  while (root !== "file:///" && !local.every((uri) => uri.startsWith(root))) root = new URL("..", root).href;
  // One more level, for a reference that goes up through the common folder's parent and back down.
  root = new URL("..", root).href;
  return (uri) => uri.startsWith(root) ? `bundle:/${uri.slice(root.length)}` : uri;
}

/** An expression for exactly these bytes, which shows them as readable text if they are UTF-8. */
function bytesExpression(bytes: Uint8Array): string {
  try {
    return `utf8(${literal(new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes))})`;
  } catch {
    return `base64(${literal(toBase64(bytes))})`;
  }
}
