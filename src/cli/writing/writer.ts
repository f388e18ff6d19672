import { CommandError, Exit, usageError } from "../command_error.ts";
import type { Flags } from "../arguments/flags.ts";
import { fileUrl, isWithin, parentOf, realUri, shown, statOf, uriOf } from "../../host/paths.ts";
import { Staging, writing } from "./staging.ts";
import { appendToFile } from "../../host/host.ts";

/** Fails unless a secondary result is in one of these folders. */
export function checkConfined(uri: string, folders: readonly string[]): void {
  const file = fileUrl(uri);
  if (!file) throw new CommandError(Exit.OUTPUT, `Cannot write the result ${uri}, which is not a local file`);
  if (/[?#]/.test(uri)) {
    const advice = `Write "?" as %3F and "#" as %23 in its href, as encode-for-uri() does`;
    throw new CommandError(
      Exit.OUTPUT,
      `The result ${uri} has a query or fragment, which a file cannot have. ${advice}`,
    );
  }
  if (folders.some((folder) => isWithin(file, folder))) return;
  const advice = `Pass --allow-output ${shown(parentOf(realUri(file)))} to allow it`;
  throw new CommandError(Exit.OUTPUT, `The result ${shown(uri)} is outside the output folder. ${advice}`);
}

/**
 * Fails if a file that is to be written is one of the command's inputs, under whatever name.
 * @param subject What would be written, such as "The export".
 */
export function checkNotAmong(inputs: Iterable<string>, target: URL, subject: string): void {
  if (!statOf(target)?.isFile) return;
  const real = realUri(target);
  for (const uri of inputs) {
    const file = fileUrl(uri);
    if (file && realUri(file) === real) usageError(`${subject} would replace ${shown(uri)}. Name another file`);
  }
}

/**
 * Whether a file is written directly, without staging. A device, a pipe or an open descriptor cannot be replaced, and
 * for a folder writing gives the right error.
 */
export function isWrittenInPlace(uri: string): boolean {
  const old = statOf(new URL(uri));
  return old !== undefined && (!old.isFile || uri.startsWith("file:///dev/fd/"));
}

/** Replaces files. None is moved to its place until all are written, so a failed or killed run leaves every old one whole. */
export async function replaceFiles(contents: ReadonlyMap<string, Uint8Array>): Promise<void> {
  const files: [string, Uint8Array][] = [];
  for (const [uri, bytes] of contents) {
    if (isWrittenInPlace(uri)) await writing(uri, () => appendToFile(new URL(uri), bytes));
    else files.push([uri, bytes]);
  }
  if (files.length === 0) return;
  const staging = new Staging();
  try {
    for (const [uri, bytes] of files) await staging.append(uri, bytes);
    await staging.commit();
  } finally {
    await staging.close();
  }
}

/** Fails if `--no-write`, `--no-mkdir` or `--write-only-in` forbids a result. */
export function checkPermitted(uri: string, flags: Flags): void {
  const subtree = flags["write-only-in"];
  const objection = flags["no-write"]
    ? "--no-write (--nowrite) forbids files"
    : subtree !== undefined && !isWithin(new URL(uri), uriOf(subtree))
    ? `it is outside ${subtree}, which --write-only-in (--writesubtree) names`
    : flags["no-mkdir"] && !statOf(new URL(".", uri)) &&
      "its folder is missing, and --no-mkdir (--nomkdir) forbids making it";
  if (objection) throw new CommandError(Exit.OUTPUT, `Cannot write ${shown(uri)}: ${objection}`);
}

/** Writes a text to the file that a flag names, if it names one. */
export async function writeReport(path: string | undefined, text: () => string): Promise<void> {
  if (path !== undefined) await replaceFiles(new Map([[uriOf(path), new TextEncoder().encode(text())]]));
}
