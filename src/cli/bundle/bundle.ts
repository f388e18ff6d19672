/** `jute bundle`: collects stylesheets, schemas and rules with all that they read, for a host that has no files. */
import { compileSchemaAsync, compileSchematronAsync, XsltError } from "../../../mod.ts";
import { fileSystem, readTextFile } from "../../host/host.ts";
import { filesIn, fileUrl, folderUri, parentOf, realUri, shown, statOf, uriOf } from "../../host/paths.ts";
import type { Flags } from "../arguments/flags.ts";
import { warnOfRunFlags } from "../arguments/run_flags.ts";
import { classified, CommandError, Exit, usageError } from "../command_error.ts";
import { print, STANDARD_STREAMS } from "../process/streams.ts";
import { decodeStart } from "../reading/root_element.ts";
import type { Session } from "../running/session.ts";
import { standaloneText } from "../standalone/module.ts";
import { SCHEMATRON_NAMESPACE } from "../validate/schema_kind.ts";
import { checkNotAmong, replaceFiles } from "../writing/writer.ts";
import { moduleText, validatorOptions } from "./bundle_module.ts";
import { Collector } from "./collector.ts";
import { type Member, membersOf } from "./members.ts";

const PACKAGE = "@jute/xslt";

export async function bundle(flags: Flags, operands: readonly string[], session: Session): Promise<number> {
  if (flags.validate || flags["validate-lax"]) {
    usageError(`A bundle does not hold how its sources are validated. Give each run the option validation`);
  }
  if (flags.standalone && flags.engine) usageError("A standalone bundle imports no engine. Leave out --engine");
  const { reader } = session;
  const members = await membersOf(flags, operands, reader);
  const has = (kind: Member["kind"]): boolean => members.some((member) => member.kind === kind);
  if (flags.phase !== undefined && !has("rules")) usageError("--phase needs Schematron rules, and the bundle has none");
  if (flags.root !== undefined && !has("schema")) usageError("--root needs an XML Schema among the bundle's files");
  const output = flags.output && flags.output !== "-" ? uriOf(flags.output) : undefined;
  const warn = (text: string): void => void (flags.quiet || STANDARD_STREAMS.log(`jute: warning: ${text}\n`));
  const collector = new Collector(reader, warn);
  if (!has("stylesheet")) warnOfRunFlags("A bundle", flags, undefined);
  for (const member of members) await compileMember(member, collector, flags, session);
  for (const uri of members.flatMap(({ kind, uris }) => kind === "schema" ? uris : [])) {
    const hasRules = decodeStart(collector.file(uri).content).includes(SCHEMATRON_NAMESPACE);
    if (hasRules && !flags.rules.map(uriOf).includes(uri)) {
      warn(`The Schematron rules in ${shown(uri)} are left out. Name it with --rules too`);
    }
  }
  collector.neededByRuns.clear();
  for (const file of flags.include.map(uriOf).flatMap(filesAt)) {
    // A module that is written into an included folder would otherwise hold its own last version.
    if (file !== output) collector.keep(file, "text", await reader.named(file, "file"));
  }
  try {
    await collector.addReferences();
  } catch (error) {
    throw error instanceof XsltError ? new CommandError(Exit.INPUT, "jute", error) : error;
  }
  const target = output && fileUrl(output);
  if (target) checkNotAmong([...collector.files.keys(), ...flags.include.map(uriOf)], target, "The bundle");
  const place = output ?? uriOf("-");
  const found = members.map((member) => ({ ...member, uris: member.uris.map((uri) => collector.file(uri).uri) }));
  const text = flags.standalone
    ? await standaloneText(found, collector, collector.neededByRuns, session.values.compileOptions(), flags)
    : moduleText(found, collector, flags, importable(flags.engine ?? engineFor(place), place));
  if (output === undefined) print(text);
  else await replaceFiles(new Map([[output, new TextEncoder().encode(text)]]));
  return Exit.OK;
}

/** Compiles a member, so that its errors are reported and the collector gets the files that it reads. */
async function compileMember(
  { kind, uris }: Member,
  collector: Collector,
  flags: Flags,
  session: Session,
): Promise<void> {
  for (const uri of uris) {
    collector.keep(uri, kind === "schema" ? "schema" : "stylesheet", await session.reader.named(uri, "file"));
  }
  const [uri] = uris;
  if (kind === "stylesheet") {
    return warnOfRunFlags("A bundle", flags, await session.stylesheet(uri, collector.resolver));
  }
  const options = { ...validatorOptions(kind, flags), onWarning: session.warn };
  const { content, uri: baseUri } = collector.file(uri);
  try {
    if (kind === "schema") await compileSchemaAsync(uris, { ...options, resolver: collector.resolver });
    else await compileSchematronAsync(content, { ...options, baseUri, resolver: collector.rulesResolver });
  } catch (error) {
    throw classified(error, Exit.STATIC, uri);
  }
}

/** A file, or all the files in a folder and below it but the hidden ones. */
function filesAt(uri: string): string[] {
  const url = fileUrl(uri);
  return url && statOf(url)?.isDirectory ? filesIn(folderUri(uri), true) : [uri];
}

/** The package's name where a configuration above the output mentions it; otherwise the engine of this command. */
function engineFor(output: string): string {
  for (
    let folder = parentOf(output), previous;
    folder !== previous;
    [previous, folder] = [folder, new URL("..", folder).href]
  ) {
    const configurations = ["deno.json", "deno.jsonc", "package.json"].map((name) => new URL(name, folder));
    if (configurations.some((file) => statOf(file)?.isFile && readTextFile(file).includes(`"${PACKAGE}"`))) {
      return PACKAGE;
    }
  }
  // The first path holds when the command runs from source, and the second when it is installed. A command from JSR has
  // its engine at an https: URL, which Node and bundlers refuse to import.
  const engines = ["../../../mod.ts", "./mod.js"].map((path) => new URL(path, import.meta.url).href);
  return engines.find((uri) => fileUrl(uri) && statOf(new URL(uri))) ?? PACKAGE;
}

/** A local file is imported by its path from the output, as no bundler or host takes a `file:` URL. */
function importable(specifier: string, output: string): string {
  const file = fileUrl(specifier);
  if (!file) return specifier;
  const [to, from] = [realUri(file), parentOf(realUri(new URL(output)))].map((uri) => new URL(uri));
  const down = to.pathname.split("/");
  const up = from.pathname.split("/").slice(0, -1);
  // No path leads to another drive or server.
  if (to.host !== from.host || (fileSystem.isWindows && down[1] !== up[1])) return PACKAGE;
  while (up.length > 0 && up[0] === down[0]) {
    up.shift();
    down.shift();
  }
  return ("../".repeat(up.length) || "./") + down.join("/");
}
