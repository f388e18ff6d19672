/** Exported stylesheets on the command line. */
import { type Stylesheet, XsltError } from "../../mod.ts";
import { usageError } from "./command_error.ts";
import type { Flags } from "./arguments/flags.ts";
import { STANDARD_STREAMS } from "./process/streams.ts";
import { fileUrl, shown, statOf, uriOf } from "../host/paths.ts";
import { parametersIn } from "./arguments/run_flags.ts";
import { checkNotAmong, replaceFiles } from "./writing/writer.ts";
import { fileSystem } from "../host/host.ts";

/** Whether a file starts as an export does, also after it has been copied as text. No XML document does. */
export function isExport(content: Uint8Array): boolean {
  return /^[\x80-\xFF]{0,3}JUTE/.test(String.fromCharCode(...content.subarray(0, 7)));
}

/**
 * Whether a regular file is an export, judged from its first bytes. False if the file cannot be read; the later attempt
 * to read it whole reports why.
 */
export function isExportFile(uri: string): boolean {
  const url = fileUrl(uri);
  const start = new Uint8Array(7);
  if (!url || !statOf(url)?.isFile) return false;
  try {
    const file = fileSystem.open(url, "read");
    file.readSync(start);
    file.close();
  } catch {
    return false;
  }
  return isExport(start);
}

/** Fails if the command line has a flag that only compiling could honour, since an export would silently ignore it. */
export function checkNothingToCompile(sheet: Stylesheet, uri: string, flags: Flags): void {
  const refuse = (what: string): never => usageError(`${shown(uri)} is compiled already. Give ${what} with --export`);
  for (const name of ["static-param", "package", "schema"] as const) if (flags[name].length > 0) refuse(`--${name}`);
  const { options } = sheet.provenance.origin();
  for (const name of ["assertions", "xslt40"] as const) if (flags[name] && !options[name]) refuse(`--${name}`);
  if (flags["no-streaming-fallback"] && options.streamingFallback !== false) refuse("--no-streaming-fallback");
  // The other dialects get only a warning, since the form of the arguments may imply them without the user's asking.
  const isExplicit = flags.dialect === "standard" || flags.dialect === "libxslt";
  if (isExplicit && flags.dialect !== options.dialect) refuse("--dialect");
  const fixed = parametersIn(flags, sheet).find(({ isStatic }) => isStatic);
  if (fixed) refuse(`the static parameter ${fixed.name}`);
}

/** The warning that an export keeps its own dialect, if the command line implies one that would behave otherwise. */
export function dialectWarning(sheet: Stylesheet, uri: string, { dialect }: Flags): XsltError | undefined {
  const held = sheet.provenance.origin().options.dialect as string | undefined;
  const isLibxsltImplied = dialect?.startsWith("libxslt");
  const isAllVersion1 = sheet.executable.compiled.dialect.xslt1Values;
  if (dialect === undefined || dialect === held) return undefined;
  if (isLibxsltImplied && (held === undefined ? !isAllVersion1 : held.startsWith("libxslt"))) return undefined;
  const name = isLibxsltImplied ? "libxslt" : dialect;
  const description =
    `${shown(uri)} was not compiled in the dialect ${name}, which these arguments ask for, and keeps ` +
    `its own. Give --dialect ${name} with --export`;
  return new XsltError("Q{urn:jute:errors}dialect", description);
}

/** The files that a stylesheet was compiled from, as they were then. */
export function modulesOf(sheet: Stylesheet): [uri: string, content: Uint8Array][] {
  const { baseUri = "", source, resources } = sheet.provenance.origin();
  const all = [{ uri: baseUri, content: source }, ...resources.map(([, resource]) => resource)];
  return all.map(({ uri, content }) => [uri, content instanceof Uint8Array ? content : content.bytes]);
}

/**
 * Writes the export of a stylesheet to a file or to standard output.
 * @param inputs The files that the command line names to be read, which the export must not replace.
 */
export async function writeExport(sheet: Stylesheet, inputs: readonly string[], file: string): Promise<void> {
  if (file === "-") return void STANDARD_STREAMS.output(sheet.export());
  const target = fileUrl(uriOf(file)) ?? usageError(`The export must be a local file, which ${file} is not`);
  const origin = sheet.provenance.origin();
  const read = [origin, ...origin.schemas ?? []].flatMap(({ resources }) => resources);
  checkNotAmong([...inputs, ...read.map(([, { uri }]) => uri)], target, "The export");
  await replaceFiles(new Map([[target.href, sheet.export()]]));
}
