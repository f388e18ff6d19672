/** What `@jute/xslt/files` and the command need of their host. `deno.ts` and `node.ts` each supply all of it. */

export interface FileStatus {
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly size: number;
  readonly mtime: Date | null;
  readonly atime: Date | null;
  readonly uid: number | null;
  readonly gid: number | null;
  readonly mode: number | null;
}

/** A file or a pipe. A read gives the number of bytes, or null at the end. */
export interface ReadableFile {
  read(buffer: Uint8Array): Promise<number | null>;
  readSync(buffer: Uint8Array): number | null;
  close(): void;
}

export interface OpenFile extends ReadableFile {
  /** Reads from an offset. It leaves unknown where the next plain read would start. */
  readAt(buffer: Uint8Array, offset: number): number;
  /** Writes all of the bytes. */
  write(bytes: Uint8Array): void;
  status(): FileStatus;
  /** Waits until the content is on the disk. */
  sync(): Promise<void>;
}

/**
 * `append` and `replace` make the file if it is missing. `create` fails if it exists, and `update` if it does not.
 * `scratch` creates a file that can also be read.
 */
export type OpenMode = "read" | "append" | "replace" | "create" | "scratch" | "update";

/** Each function throws the host's own errors, which `errors.ts` tells apart. */
export interface FileSystem {
  readonly isWindows: boolean;
  currentFolder(): string;
  /** Follows symbolic links. */
  status(file: string | URL): FileStatus;
  realPath(file: URL): string;
  /** The path that a symbolic link holds. Fails for anything else. */
  readLink(file: URL): string;
  readFile(file: string | URL): Uint8Array;
  /** A symbolic link to a folder does not count as one. */
  entries(folder: URL): { readonly name: string; readonly isDirectory: boolean }[];
  /** @param permissions Those of a file that is made, as `chmod` takes them. */
  open(file: URL, mode: OpenMode, permissions?: number): OpenFile;
  /** Makes a folder, with any missing folders above it. */
  makeFolder(folder: URL): void;
  rename(from: URL, to: URL): void;
  /** Fails unless the folder is empty. */
  removeFolder(folder: URL): void;
  /** Removes a file, or a folder with all that it holds. */
  remove(file: URL): void;
  removeLater(file: URL): Promise<void>;
  changeMode(file: URL, permissions: number): void;
  /** Null leaves the owner or the group as it is. */
  changeOwner(file: URL, uid: number | null, gid: number | null): void;
}

export type Permission = "read" | "write" | "run" | "env" | "net" | "sys";
export type Signal = "SIGHUP" | "SIGINT" | "SIGTERM";

export interface OutputStream {
  /** Writes all of the bytes, also where another program has put the stream in non-blocking mode. */
  write(bytes: Uint8Array): void;
  isTerminal(): boolean;
}

export interface HostProcess {
  readonly args: readonly string[];
  readonly pid: number;
  /** The name and the version of the host. */
  readonly version: string;
  /** Its reads may fail with an error for which `wouldBlock` holds. */
  readonly stdin: ReadableFile & { isTerminal(): boolean };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** Whether the command has been compiled into an executable, which has no modules for a worker to load. */
  readonly isExecutable: boolean;
  /**
   * Whether something is granted outright, so that using it neither fails nor prompts.
   * @param scope The path for `read` and `write`, or the variable for `env`. Without it, all are meant.
   */
  isGranted(permission: Permission, scope?: string | URL): boolean;
  /** An environment variable, if it is set and may be read. */
  variable(name: string): string | undefined;
  /** Needs the permission `env`. */
  variables(): Record<string, string>;
  /** Whether `NO_COLOR` is set, which needs no permission to find out. */
  refusesColor(): boolean;
  processorCount(): number;
  memoryUsage(): { readonly heapUsed: number; readonly external: number };
  /** A value as the console would show it, on one line. */
  inspect(value: unknown): string;
  /** The signals that were set to be ignored when the process began, as a bit for each. Undefined if that is unknown. */
  ignoredSignals(): number | undefined;
  /** Whether the host makes every signal fatal as it starts, even one that `nohup` has set to be ignored. */
  readonly resetsSignals: boolean;
  listen(signal: Signal, listener: () => void): void;
  stopListening(signal: Signal, listener: () => void): void;
  /** Sends a signal to this process. Needs the permission `run`. */
  raise(signal: Signal): void;
  /** Sets the code with which the process will end once it has nothing left to do. */
  setExitCode(code: number): void;
  exit(code: number): never;
  /** Null on Windows. Needs the permission `sys`. */
  userId(): number | null;
  /** Lets other processes go first. Needs the permission `sys`. */
  lowerPriority(): void;
  /**
   * Starts the command again in a process that has no standard streams, and that this one does not wait for. Needs the
   * permission `run`.
   * @param command The URL of the command's module.
   * @param folder Its current folder, and on Deno the only one that it may write to.
   */
  startInBackground(command: string, args: readonly string[], folder: URL): void;
  /** Runs Deno itself, for its tools. Undefined on another host. Needs the permission `run`. */
  readonly runDeno?: (args: string[]) => Promise<{ success: boolean; stdout: Uint8Array; stderr: Uint8Array }>;
}
