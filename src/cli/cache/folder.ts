/** The user's cache folder. Any of these methods may throw the host's errors. */
import { fileSystem, hostProcess } from "../../host/host.ts";
import type { FileStatus } from "../../host/interfaces.ts";
import { folderUri, statOf, uriOf } from "../../host/paths.ts";
import { hashOf } from "./entry.ts";

const MOST_BYTES = 256 * 2 ** 20;
const MOST_FILES = 500;
/** A larger entry would push out too many others. */
const LARGEST_ENTRY = MOST_BYTES / 4;
/** How many processes may fill the cache at once. Other runs leave it to a later one. */
const MOST_ORDERS = 2;
/** After this many milliseconds an order counts as abandoned, and a compilation that failed may be tried again. */
const PATIENCE = 5 * 60_000;

/**
 * A key's file is an `order` while a process compiles it, and `partial` while that process writes it. It is then the
 * `entry`, or a mark that the attempt has `failed`.
 */
type State = "order" | "partial" | "entry" | "failed";

/** The folder may be one that the user has chosen and keeps other files in, so only these are ever removed. */
const OWN_FILE = /^[0-9a-f]{16}\.(order|partial|entry|failed)$/;

/** The name of a key's files. Two keys with one name only push each other out, since an entry holds its whole key. */
export function nameOf(key: string): string {
  return [hashOf(key), hashOf(key, key.length)].map((hash) => hash.toString(16).padStart(8, "0")).join("");
}

/** An entry is a program, so it counts only if no other user can have written it. Windows has no such owners. */
function isPrivate({ uid, mode }: FileStatus): boolean {
  return fileSystem.isWindows || (uid === hostProcess.userId() && ((mode ?? 0) & 0o022) === 0);
}

function isRecent(status: FileStatus | undefined): boolean {
  return status !== undefined && Math.abs(Date.now() - Number(status.mtime)) < PATIENCE;
}

export class CacheFolder {
  constructor(readonly url: URL, private readonly mostBytes: number = MOST_BYTES) {}

  /** The folder that the environment names, whether or not it exists yet. */
  static ofUser(): CacheFolder | undefined {
    const folderIn = (variable: string, path: string): URL | undefined => {
      const value = hostProcess.variable(variable);
      return value ? new URL(path, folderUri(uriOf(value))) : undefined;
    };
    const chosen = folderIn("JUTE_CACHE_DIR", "./") ??
      folderIn(fileSystem.isWindows ? "LOCALAPPDATA" : "XDG_CACHE_HOME", "jute/");
    if (chosen) return new CacheFolder(chosen);
    // Under sudo the home may be another user's, who could not remove what is left there.
    const home = folderIn("HOME", "./");
    return home && statOf(home)?.uid === hostProcess.userId()
      ? new CacheFolder(new URL(".cache/jute/", home))
      : undefined;
  }

  read(name: string, state: "entry" | "order"): Uint8Array | undefined {
    const url = this.file(name, state);
    if (!statOf(url)?.isFile) return undefined;
    // The owner is that of the open file, which cannot be swapped for another.
    const file = fileSystem.open(url, "read");
    try {
      const status = file.status();
      if (!isPrivate(status) || status.size > LARGEST_ENTRY) return undefined;
      const bytes = new Uint8Array(status.size);
      for (let done = 0; done < bytes.length;) {
        const count = file.readSync(bytes.subarray(done));
        if (!count) return undefined;
        done += count;
      }
      return bytes;
    } finally {
      file.close();
    }
  }

  /** Leaves an order, unless this one or too many others are in hand, or it has just failed. Returns whether it did. */
  placeOrder(name: string, order: () => Uint8Array): boolean {
    if (!statOf(this.url)) {
      fileSystem.makeFolder(this.url);
      if (!fileSystem.isWindows) fileSystem.changeMode(this.url, 0o700);
    }
    if (!isPrivate(fileSystem.status(this.url)) || isRecent(statOf(this.file(name, "failed")))) return false;
    let inHand = 0;
    for (const { url, status } of this.files((file) => file.endsWith(".order"))) {
      if (isRecent(status)) inHand++;
      else fileSystem.remove(url);
    }
    if (inHand >= MOST_ORDERS || statOf(this.file(name, "order"))) return false;
    // Of two runs that get this far at once, the second fails to create the file.
    this.create(this.file(name, "order"), order());
    return true;
  }

  /** Ends an order with its entry, or with none if it has failed, and brings the folder back within its bounds. */
  fulfil(name: string, entry: Uint8Array | undefined): void {
    const state = entry && entry.length <= LARGEST_ENTRY ? "entry" : "failed";
    const partial = this.file(name, "partial");
    try {
      if (statOf(partial)) fileSystem.remove(partial);
      this.create(partial, entry && state === "entry" ? entry : new Uint8Array());
      // A run that reads meanwhile finds the old entry or the new one, and never a part.
      fileSystem.rename(partial, this.file(name, state));
      this.trim();
    } finally {
      fileSystem.remove(this.file(name, "order"));
    }
  }

  /** Removes the files that were used longest ago. */
  private trim(): void {
    const lastUse = ({ atime, mtime }: FileStatus): number => Math.max(Number(atime), Number(mtime));
    const files = this.files((file) => !file.endsWith(".order")).sort((a, b) => lastUse(b.status) - lastUse(a.status));
    let bytes = 0;
    for (const [i, { url, status }] of files.entries()) {
      bytes += status.size;
      if (bytes > this.mostBytes || i >= MOST_FILES) fileSystem.remove(url);
    }
  }

  private files(isWanted: (file: string) => boolean): { url: URL; status: FileStatus }[] {
    return fileSystem.entries(this.url).filter(({ name }) => OWN_FILE.test(name) && isWanted(name)).flatMap(
      ({ name }) => {
        const url = new URL(name, this.url);
        const status = statOf(url);
        return status?.isFile ? [{ url, status }] : [];
      },
    );
  }

  private file(name: string, state: State): URL {
    return new URL(`${name}.${state}`, this.url);
  }

  private create(url: URL, bytes: Uint8Array): void {
    const file = fileSystem.open(url, "create", 0o600);
    try {
      file.write(bytes);
    } finally {
      file.close();
    }
  }
}
