/** Exported stylesheets on the command line. */
import type { Stylesheet } from "../../mod.ts";
import { usageError } from "./command_error.ts";
import type { Flags } from "./arguments/flags.ts";
import { STANDARD_STREAMS } from "./host/host.ts";
import { fileUrl, shown, statOf, uriOf } from "./host/paths.ts";
import { parametersIn } from "./arguments/run_flags.ts";
import { checkNotAmong, replaceFiles } from "./writing/writer.ts";

/** Whether a file starts as an export does, also after it has been copied as text. No XML document does. */
export function isExport(content: Uint8Array): boolean {
  return /^[\x80-\xFF]{0,3}JUTE/.test(String.fromCharCode(...content.subarray(0, 7)));
}

/** The same for a regular file, of which only the start is read. False if it cannot be: reading it whole will say why. */
export function isExportFile(uri: string): boolean {
  const url = fileUrl(uri);
  const start = new Uint8Array(7);
  if (!url || !statOf(url)?.isFile) return false;
  try {
    const file = Deno.openSync(url);
    file.readSync(start);
    file.close();
  } catch {
    return false;
  }
  return isExport(start);
}

/** Fails if the command line asks for what only compiling could do, which would otherwise go unheeded. */
export function checkNothingToCompile(sheet: Stylesheet, uri: string, flags: Flags): void {
  const refuse = (what: string): never => usageError(`${shown(uri)} is compiled already. Give ${what} with --export`);
  for (const name of ["static-param", "package", "schema"] as const) if (flags[name].length > 0) refuse(`--${name}`);
  const { options } = sheet.provenance.origin();
  for (const name of ["assertions", "xslt40"] as const) if (flags[name] && !options[name]) refuse(`--${name}`);
  if (flags["no-streaming-fallback"] && options.streamingFallback !== false) refuse("--no-streaming-fallback");
  // The other dialects may be only implied by the form of the arguments.
  if (["standard", "libxslt"].includes(flags.dialect!) && flags.dialect !== options.dialect) refuse("--dialect");
  const fixed = parametersIn(flags, sheet).find(({ isStatic }) => isStatic);
  if (fixed) refuse(`the static parameter ${fixed.name}`);
}

/** The files that a stylesheet was compiled from, as they were then. */
export function modulesOf(sheet: Stylesheet): [uri: string, content: Uint8Array][] {
  const { baseUri = "", source, resources } = sheet.provenance.origin();
  const all = [{ uri: baseUri, content: source }, ...resources.map(([, resource]) => resource)];
  return all.map(({ uri, content }) => [uri, content instanceof Uint8Array ? content : content.bytes]);
}

/** @param inputs The files that the command line names to be read. */
export async function writeExport(sheet: Stylesheet, inputs: readonly string[], file: string): Promise<void> {
  if (file === "-") return void STANDARD_STREAMS.output(sheet.export());
  const target = fileUrl(uriOf(file)) ?? usageError(`The export must be a local file, which ${file} is not`);
  const origin = sheet.provenance.origin();
  const read = [origin, ...origin.schemas ?? []].flatMap(({ resources }) => resources);
  checkNotAmong([...inputs, ...read.map(([, { uri }]) => uri)], target, "The export");
  await replaceFiles(new Map([[target.href, sheet.export()]]));
}
