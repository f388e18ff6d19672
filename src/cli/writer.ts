import { CommandError, Exit } from "./command_error.ts";
import { fileUrl, isWithin, parentOf, realUri, shown, statOf } from "./paths.ts";
import { Staging, writing } from "./staging.ts";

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

/** A device, a pipe or an open descriptor cannot be replaced, and for a folder writing gives the right error. */
export function isWrittenInPlace(uri: string): boolean {
  const old = statOf(new URL(uri));
  return old !== undefined && (!old.isFile || uri.startsWith("file:///dev/fd/"));
}

/** Replaces files. None is moved to its place until all are written, so a failed or killed run leaves every old one whole. */
export async function replaceFiles(contents: ReadonlyMap<string, Uint8Array>): Promise<void> {
  const files: [string, Uint8Array][] = [];
  for (const [uri, bytes] of contents) {
    if (isWrittenInPlace(uri)) await writing(uri, () => Deno.writeFileSync(new URL(uri), bytes, { append: true }));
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
