/** Turns the operands and flags into the list of what is to be transformed, and where each result goes. */
import { isStylesheet } from "../reading/associated.ts";
import { usageError } from "../command_error.ts";
import { isExportFile } from "../exports.ts";
import type { Flags } from "../arguments/flags.ts";
import { escapePath, filesIn, fileUrl, folderUri, parentOf, shown, statOf, uriOf } from "../../host/paths.ts";
import { type ResourceReader, standardInputUri } from "../reading/reader.ts";

/** One transformation. Files are named by URI. */
export interface Job {
  readonly source?: string;
  /** The file for the principal result; undefined for standard output. */
  readonly output?: string;
  /** If the user did not name `output` in full, the extension to add to it: "" if the output method decides. */
  readonly extension?: string;
  /** The folder that secondary results must stay in. */
  readonly folder: string;
}

export interface Plan {
  /** The URI of the stylesheet, or undefined if each source names its own. */
  readonly stylesheet: string | undefined;
  readonly jobs: readonly Job[];
  /** Whether there are several sources or a folder of them, so that a summary is printed at the end. */
  readonly isBatch: boolean;
}

export async function planFor(flags: Flags, operands: readonly string[], reader: ResourceReader): Promise<Plan> {
  const files = operands.map(uriOf);
  const given = flags.source.map(uriOf);
  if (!flags.stylesheet && files.length + given.length === 0) usageError("Name a stylesheet. See jute --help");
  if (!flags.stylesheet && given.length === 0 && await isInSaxonOrder(files, reader)) files.reverse();
  const mayBeSource = files.length === 1 && given.length === 0 && !flags.check && !flags.explain && !flags.export;
  const isFirstStylesheet = !flags.stylesheet && !(mayBeSource && !await namesStylesheet(files[0], reader));
  const stylesheet = flags.stylesheet ? uriOf(flags.stylesheet) : isFirstStylesheet ? files.shift() : undefined;
  const sources = [...given, ...files];
  const isBatch = sources.length > 1 || sources.some(isFolder);
  return { stylesheet, jobs: jobsFor(sources, isBatch, flags), isBatch };
}

/** Whether the only operand is a stylesheet, as opposed to a source that names its own. */
async function namesStylesheet(uri: string, reader: ResourceReader): Promise<boolean> {
  if (/\.xslt?$/i.test(uri) || isExportFile(uri)) return true;
  return !isFolder(uri) && isStylesheet((await reader.open(uri, "file")).head);
}

/** Whether the operands are SOURCE STYLESHEET. A named pipe can be read only once, so it is not looked into. */
async function isInSaxonOrder(files: readonly string[], reader: ResourceReader): Promise<boolean> {
  const mayBeRead = (uri: string): boolean =>
    uri === standardInputUri() || isFolder(uri) || statOf(fileUrl(uri) ?? "")?.isFile === true;
  if (files.length !== 2 || /\.xslt?$/i.test(files[0]) || !files.every(mayBeRead)) return false;
  return !await namesStylesheet(files[0], reader) && await namesStylesheet(files[1], reader);
}

function isFolder(uri: string): boolean {
  const url = fileUrl(uri);
  return url !== undefined && statOf(url)?.isDirectory === true;
}

export function jobsFor(sources: readonly string[], isBatch: boolean, flags: Flags): Job[] {
  const output = flags.output === undefined || ["-", "/dev/stdout"].includes(flags.output)
    ? undefined
    : uriOf(flags.output);
  if (output !== undefined && !fileUrl(output)) usageError(`The output must be a local file, which ${output} is not`);
  if (output === undefined || !isBatch && !output.endsWith("/") && !isFolder(output)) {
    const folder = output === undefined ? folderUri(uriOf(".")) : parentOf(output);
    if (sources.length === 0) return [{ output, folder }];
    return sources.flatMap((source) => expand(source, undefined, flags)).map(({ source }) => ({
      source,
      output,
      folder,
    }));
  }
  if (statOf(new URL(output))?.isFile) {
    usageError(`The output of a batch must be a folder, which ${shown(output)} is not`);
  }
  const folder = folderUri(output);
  const extension = escapePath(flags.extension?.replace(/^\.?/, ".") ?? "");
  const taken = new Map<string, string>();
  if (sources.length === 0) return [{ output: `${folder}result`, extension, folder }];
  return sources.flatMap((source) => expand(source, folder, flags)).map(({ source, name }) => {
    const stem = folder + name.replace(/(?<=[^/])\.[^./]*(?:\.gz)?$/i, "");
    const rival = taken.get(stem);
    if (rival) usageError(`The results of ${shown(rival)} and ${shown(source)} would have the same name`);
    taken.set(stem, source);
    return { source, output: stem, extension, folder };
  });
}

/** The file that an operand names, or the files with an extension under its folder, but for those that `isLeftOut`. */
export function sourcesIn(source: string, extension: string, isLeftOut?: (file: string) => boolean): string[] {
  if (!isFolder(source)) return [source];
  const folder = folderUri(source);
  const hasExtension = (file: string): boolean => file.toLowerCase().replace(/\.gz$/, "").endsWith(extension);
  const files = filesIn(folder, true).filter((file) => hasExtension(file) && !isLeftOut?.(file));
  return files.length > 0 ? files : usageError(`There are no ${extension} files in ${shown(folder)}`);
}

/** The sources that an operand stands for, each with its name relative to the output folder. */
function expand(source: string, outputFolder: string | undefined, flags: Flags): { source: string; name: string }[] {
  if (!isFolder(source)) return [{ source, name: new URL(source).pathname.split("/").at(-1) || "result" }];
  const folder = folderUri(source);
  const extension = flags.json ? ".json" : ".xml";
  const isResult = (file: string): boolean =>
    outputFolder !== undefined && !folder.startsWith(outputFolder) && file.startsWith(outputFolder);
  return sourcesIn(source, extension, isResult).map((file) => ({ source: file, name: file.slice(folder.length) }));
}
