import type { TransformResult } from "../../mod.ts";
import { CommandError, Exit, reasonOf } from "./command_error.ts";
import type { Flags } from "./flags.ts";
import type { Streams } from "./host.ts";
import { fileUrl, plainUri, realUri, shown, uriOf } from "./paths.ts";
import type { Task } from "./plan.ts";
import { checkConfined, checkPermitted, replaceFiles } from "./writer.ts";

const EXTENSIONS: readonly [mediaType: RegExp, extension: string][] = [
  [/xhtml/, ".xhtml"],
  [/html/, ".html"],
  [/json/, ".json"],
  [/svg/, ".svg"],
  [/xml/, ".xml"],
  [/csv/, ".csv"],
];

/** Writes the results of a task, and returns the URIs of the files. */
export async function deliver(result: TransformResult, task: Task, flags: Flags, streams: Streams): Promise<string[]> {
  const files = new Map<string, Uint8Array>(),
    folders = [task.folder, ...flags["allow-output"].concat(flags["write-only-in"] ?? []).map(uriOf)];
  for (const [uri, document] of result.documents) {
    checkConfined(uri, folders);
    files.set(uri, document.bytes());
  }
  const bytes = flags["no-output"] || result.isAbsent ? undefined : result.bytes();
  if (bytes && task.output !== undefined) files.set(principalFile(result, task, task.output, files), bytes);
  for (const uri of files.keys()) checkPermitted(uri, flags);
  await replaceFiles(files);
  try {
    if (bytes && task.output === undefined) streams.output(bytes);
  } catch (error) {
    throw new CommandError(Exit.OUTPUT, `Cannot write to standard output: ${reasonOf(error)}`);
  }
  return [...files.keys()].map(plainUri);
}

function principalFile(
  { mediaType }: TransformResult,
  task: Task,
  output: string,
  secondary: Map<string, unknown>,
): string {
  if (task.extension === undefined) return output;
  const uri = output + (task.extension || (EXTENSIONS.find(([pattern]) => pattern.test(mediaType))?.[1] ?? ".txt"));
  const source = task.source === undefined ? undefined : fileUrl(task.source);
  const victim = secondary.has(uri)
    ? "a secondary result"
    : source && realUri(source) === realUri(new URL(uri)) && "its source";
  if (!victim) return uri;
  throw new CommandError(
    Exit.OUTPUT,
    `The result ${shown(uri)} would replace ${victim}. Pass another folder or --extension`,
  );
}
