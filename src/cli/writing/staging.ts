import { CommandError, Exit } from "../command_error.ts";
import { linkAt, realUri, shown, statOf } from "../../host/paths.ts";
import { onSignal, unlessStopping } from "../process/signals.ts";
import { isNotGranted, reasonOf } from "../../host/errors.ts";
import { fileSystem, hostProcess } from "../../host/host.ts";
import type { FileStatus, OpenFile } from "../../host/interfaces.ts";

/** How long writing may go on before it lets the event loop turn, so that a signal listener can run. */
const MILLISECONDS_PER_TURN = 20;
/** How many files are synced at once, which lets the file system commit them together. */
const SYNCS_AT_ONCE = 16;

/** A file that waits to be moved into place. A run may have a hundred thousand of these, so they are kept small. */
interface Staged {
  readonly uri: string;
  /** The URI once links are followed. */
  readonly target: string;
  /** The file that it replaces. */
  readonly old: Pick<FileStatus, "uid" | "gid" | "mode"> | undefined;
}

/** A staged file that replaces an existing one. */
type Replacing = Staged & { old: NonNullable<Staged["old"]> };

/**
 * Files that are written in a hidden folder beside their places, and moved there once all are complete. Each has its own
 * name there, so the file system itself tells when two URIs are one file: by escapes, links or the case of letters.
 */
export class Staging {
  private readonly name = `.jute-${hostProcess.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  private readonly folders = new Set<string>();
  /** The folders that were created to hold the hidden ones, each after its parent. */
  private readonly made: URL[] = [];
  private readonly files = new Map<string, Staged>();
  private readonly release = onSignal(() => this.discard());
  private lastTurn = performance.now();

  /** Adds bytes to the file for a URI. */
  append(uri: string, bytes: Uint8Array): Promise<void> {
    return this.write(uri, bytes, "append");
  }

  /** Opens a file beside the place of a URI, for writing and reading back. It loses its name when the staging closes. */
  scratchFile(uri: string): OpenFile {
    return this.create(uri, "scratch");
  }

  /** Writes the file for a URI, by default in place of what has been written for it. */
  async write(uri: string, bytes: Uint8Array, again: "append" | "replace" = "replace"): Promise<void> {
    await writing(uri, () => {
      const known = this.files.get(uri);
      const file = known ? fileSystem.open(this.temporary(known), again) : this.create(uri);
      try {
        file.write(bytes);
      } finally {
        file.close();
      }
    });
    if (performance.now() - this.lastTurn < MILLISECONDS_PER_TURN) return;
    await new Promise((resolve) => setTimeout(resolve));
    await unlessStopping();
    this.lastTurn = performance.now();
  }

  /** Moves every file to its place. A signal waits for the renames, so that it finds all or none done. */
  async commit(): Promise<void> {
    const files = [...this.files.values()];
    const replacing = files.filter((file): file is Replacing => file.old !== undefined);
    for (let i = 0; i < replacing.length; i += SYNCS_AT_ONCE) {
      await Promise.all(
        replacing.slice(i, i + SYNCS_AT_ONCE).map((file) =>
          writing(file.uri, () => inheritAndSync(this.temporary(file), file))
        ),
      );
      await unlessStopping();
    }
    for (const file of files) {
      await writing(file.uri, () => fileSystem.rename(this.temporary(file), new URL(file.target)));
    }
  }

  /** Removes whatever has not been moved. It must always be called. */
  async close(): Promise<void> {
    // Awaiting the removal lets the listener run for a signal that has come meanwhile.
    for (const folder of this.folders) await fileSystem.removeLater(new URL(folder)).catch(() => {});
    this.removeMadeFolders();
    await unlessStopping();
    this.release();
  }

  private discard(): void {
    for (const folder of this.folders) {
      if (statOf(new URL(folder))) fileSystem.remove(new URL(folder));
    }
    this.removeMadeFolders();
  }

  private removeMadeFolders(): void {
    for (const folder of this.made.splice(0).reverse()) {
      try {
        fileSystem.removeFolder(folder);
      } catch {
        // The folder is not empty: it holds a result, and stays.
      }
    }
  }

  private makeFolder(folder: URL): void {
    const missing: URL[] = [];
    let below = folder;
    for (let at = new URL("..", below); at.href !== below.href && !statOf(at); at = new URL("..", below)) {
      missing.unshift(at);
      below = at;
    }
    this.made.push(...missing);
    fileSystem.makeFolder(folder);
  }

  private temporary({ target }: Staged): URL {
    const url = new URL(target);
    return new URL(`${this.name}/${url.pathname.split("/").at(-1)}`, url);
  }

  private create(uri: string, mode: "create" | "scratch" = "create"): OpenFile {
    const old = statOf(new URL(uri));
    const target = old || linkAt(new URL(uri)) !== undefined ? realUri(new URL(uri)) : uri;
    const staged = { uri, target, old: old && { uid: old.uid, gid: old.gid, mode: old.mode } };
    const temporary = this.temporary(staged);
    const folder = new URL(".", temporary);
    if (!this.folders.has(folder.href)) this.makeFolder(folder);
    this.folders.add(folder.href);
    if (statOf(temporary)) {
      const place = (url: URL) => fileSystem.realPath(url).toLowerCase();
      const rival = [...this.files.values()].find((file) => place(this.temporary(file)) === place(temporary));
      throw new Error(`another result of this run${rival ? `, ${rival.uri},` : ""} is the same file. Change one href`);
    }
    this.files.set(uri, staged);
    return fileSystem.open(temporary, mode, old ? 0o600 : undefined);
  }
}

/** Gives a file the owner and mode of the one that it replaces, and syncs it, so that a crash leaves one of the two. */
async function inheritAndSync(temporary: URL, { old }: Replacing): Promise<void> {
  const file = fileSystem.open(temporary, "update");
  try {
    if (!fileSystem.isWindows) {
      const { uid, gid, mode } = old;
      const own = file.status();
      // Only root may change a file's owner. Anyone else can at least keep its group, if they belong to it.
      if ((uid !== own.uid || gid !== own.gid) && !changesOwner(temporary, uid, gid)) {
        changesOwner(temporary, null, gid);
      }
      fileSystem.changeMode(temporary, mode! & 0o7777);
    }
    await file.sync();
  } finally {
    file.close();
  }
}

/** Tries to change the owner and group of a file, and returns whether that was permitted. */
function changesOwner(file: URL, uid: number | null, gid: number | null): boolean {
  try {
    fileSystem.changeOwner(file, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** Runs an action, and reports its failure as a failure to write the result at `uri`. */
export async function writing<T>(uri: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    await unlessStopping();
    if (isNotGranted(error)) throw error;
    throw new CommandError(Exit.OUTPUT, `Cannot write ${shown(uri)}: ${reasonOf(error)}`);
  }
}
