/** The host on Node and Bun. Their modules are asked for and not imported, since Deno would load an import too. */
// deno-lint-ignore-file no-process-global
import type { Stats } from "node:fs";
import type { FileStatus, FileSystem, HostProcess, OpenFile, OpenMode, OutputStream } from "./interfaces.ts";
import { writeAll } from "./non_blocking.ts";

const OPEN_FLAGS: Readonly<Record<OpenMode, string>> = {
  read: "r",
  append: "a",
  replace: "w",
  create: "wx",
  scratch: "wx+",
  update: "r+",
};

const fs = () => process.getBuiltinModule("node:fs");

export function nodeFileSystem(): FileSystem {
  return {
    isWindows: process.platform === "win32",
    currentFolder: () => process.cwd(),
    status: (file) => statusOf(fs().statSync(pathOf(file))),
    readLink: (file) => fs().readlinkSync(pathOf(file)),
    realPath: (file) => fs().realpathSync.native(pathOf(file)),
    readFile(file) {
      // A `Buffer` has a `slice` that does not copy, and a small one shares its memory with others.
      const bytes = fs().readFileSync(pathOf(file));
      return bytes.length === bytes.buffer.byteLength ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes);
    },
    entries: (folder) =>
      fs().readdirSync(pathOf(folder), { withFileTypes: true })
        .map((entry) => ({ name: entry.name, isDirectory: entry.isDirectory() })),
    open: (file, mode, permissions) => opened(fs().openSync(pathOf(file), OPEN_FLAGS[mode], permissions)),
    makeFolder: (folder) => void fs().mkdirSync(pathOf(folder), { recursive: true }),
    rename: (from, to) => fs().renameSync(pathOf(from), pathOf(to)),
    removeFolder: (folder) => fs().rmdirSync(pathOf(folder)),
    remove: (file) => fs().rmSync(pathOf(file), { recursive: true }),
    removeLater: (file) => fs().promises.rm(pathOf(file), { recursive: true }),
    changeMode: (file, permissions) => fs().chmodSync(pathOf(file), permissions),
    changeOwner: (file, uid, gid) => fs().chownSync(pathOf(file), uid ?? -1, gid ?? -1),
  };
}

/** Node refuses a URL with a `%` that starts no escape, which Deno takes for an ordinary character. */
function pathOf(file: string | URL): string {
  if (typeof file === "string") return file;
  return process.getBuiltinModule("node:url").fileURLToPath(file.href.replace(/%(?![0-9a-f]{2})/gi, "%25"));
}

function statusOf(stats: Stats): FileStatus {
  const { size, mtime, atime, uid, gid, mode } = stats;
  return { isFile: stats.isFile(), isDirectory: stats.isDirectory(), size, mtime, atime, uid, gid, mode };
}

function opened(descriptor: number): OpenFile {
  const { promisify } = process.getBuiltinModule("node:util");
  return {
    async read(buffer) {
      const reading = promisify(fs().read)(descriptor, buffer, 0, buffer.length, null);
      return (await reading.catch((error) => ({ bytesRead: atEnd(error) }))).bytesRead || null;
    },
    readSync(buffer) {
      try {
        return fs().readSync(descriptor, buffer, 0, buffer.length, null) || null;
      } catch (error) {
        return atEnd(error);
      }
    },
    readAt: (buffer, offset) => fs().readSync(descriptor, buffer, 0, buffer.length, offset),
    write: (bytes) => writeAll((part) => fs().writeSync(descriptor, part), bytes),
    status: () => statusOf(fs().fstatSync(descriptor)),
    sync: () => promisify(fs().fsync)(descriptor),
    close() {
      // The next file to be opened would take the number of a standard stream that had been closed.
      if (descriptor > 2) fs().closeSync(descriptor);
    },
  };
}

/** Windows reports the end of a pipe as an error. Any other error is thrown again. */
function atEnd(error: unknown): null {
  if (Object(error).code === "EOF") return null;
  throw error;
}

function isTerminal(descriptor: number): boolean {
  // Loading node:tty takes milliseconds, and a file or a pipe can be told without it.
  return fs().fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(descriptor);
}

/** Writes to the descriptor, since Node's own stream would put a pipe in non-blocking mode and queue without bound. */
function outputStream(descriptor: number, name: "stdout" | "stderr"): OutputStream {
  return {
    write(bytes) {
      // Only Node's stream converts UTF-8 for the console of Windows.
      if (process.platform === "win32" && isTerminal(descriptor)) process[name].write(bytes.slice());
      else writeAll((part) => fs().writeSync(descriptor, part), bytes);
    },
    isTerminal: () => isTerminal(descriptor),
  };
}

export function nodeProcess(): HostProcess {
  return {
    args: process.argv.slice(2),
    pid: process.pid,
    version: `node ${process.version} ${process.versions.bun ?? ""}`,
    stdin: { ...opened(0), isTerminal: () => isTerminal(0) },
    stdout: outputStream(1, "stdout"),
    stderr: outputStream(2, "stderr"),
    isExecutable: false,
    isGranted: () => true,
    variable: (name) => Object.hasOwn(process.env, name) ? process.env[name] : undefined,
    variables: () => ({ ...process.env }) as Record<string, string>,
    refusesColor: () => Boolean(process.env.NO_COLOR),
    processorCount: () => process.getBuiltinModule("node:os").availableParallelism(),
    memoryUsage: () => process.memoryUsage(),
    inspect: (value) => process.getBuiltinModule("node:util").inspect(value, { depth: 8, breakLength: Infinity }),
    ignoredSignals: () => undefined,
    resetsSignals: true,
    listen: (signal, listener) => void process.on(signal, listener),
    stopListening: (signal, listener) => void process.off(signal, listener),
    raise: (signal) => void process.kill(process.pid, signal),
    setExitCode(code) {
      process.exitCode = code;
    },
    exit: (code) => process.exit(code),
    userId: () => process.getuid?.() ?? null,
    lowerPriority: () => process.getBuiltinModule("node:os").setPriority(10),
    startInBackground(command, args, folder) {
      const { spawn } = process.getBuiltinModule("node:child_process");
      const options = { cwd: pathOf(folder), stdio: "ignore", detached: true, windowsHide: true } as const;
      spawn(process.execPath, [pathOf(new URL(command)), ...args], options).on("error", () => {}).unref();
    },
  };
}
