import { CommandError, Exit, reasonOf } from "./command_error.ts";
import { writeAll } from "./host.ts";
import { fileUrl, isWithin, parentOf, realUri, shown, statOf } from "./paths.ts";

/** Fails unless a secondary result is in one of these folders. */
export function checkConfined(uri: string, folders: readonly string[]): void {
  const file = fileUrl(uri);
  if (!file) throw new CommandError(Exit.OUTPUT, `Cannot write the result ${uri}, which is not a local file`);
  if (folders.some((folder) => isWithin(file, folder))) return;
  const advice = `Pass --allow-output ${shown(parentOf(realUri(file)))} to allow it`;
  throw new CommandError(Exit.OUTPUT, `The result ${shown(uri)} is outside the output folder. ${advice}`);
}

/**
 * Replaces files. Each is first written beside its place, and none is moved there until all are written, so that a
 * failed or killed run leaves every old file whole.
 */
export function replaceFiles(contents: ReadonlyMap<string, Uint8Array>): void {
  const staged: { uri: string; temporary: URL; target: URL }[] = [];
  let current = "";
  try {
    for (const [uri, bytes] of contents) {
      current = uri;
      const old = statOf(new URL(uri));
      if (old && (!old.isFile || uri.startsWith("file:///dev/fd/"))) {
        // A device, a pipe or an open descriptor cannot be replaced, and for a folder this gives the right error.
        write(new URL(uri), bytes, { write: true });
        continue;
      }
      const target = new URL(old ? realUri(new URL(uri)) : uri);
      const temporary = new URL(`.jute-${Deno.pid}-${Math.random().toString(36).slice(2)}.tmp`, target);
      if (!old) Deno.mkdirSync(new URL(".", target), { recursive: true });
      staged.push({ uri, temporary, target });
      write(temporary, bytes, { write: true, createNew: true, mode: old?.mode ?? undefined });
      if (old?.mode && Deno.build.os !== "windows") Deno.chmodSync(temporary, old.mode & 0o7777);
    }
    for (const { uri, temporary, target } of staged) {
      current = uri;
      Deno.renameSync(temporary, target);
    }
  } catch (error) {
    for (const { temporary } of staged) if (statOf(temporary)) Deno.removeSync(temporary);
    if (error instanceof Deno.errors.NotCapable) throw error;
    throw new CommandError(Exit.OUTPUT, `Cannot write ${shown(current)}: ${reasonOf(error)}`);
  }
}

function write(url: URL, bytes: Uint8Array, options: Deno.OpenOptions): void {
  const file = Deno.openSync(url, options);
  try {
    writeAll(file, bytes);
  } finally {
    file.close();
  }
}
