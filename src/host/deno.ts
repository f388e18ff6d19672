/** The host on Deno. Deno has Node's modules too, but loading them would slow every start. */
import { wouldBlock } from "./errors.ts";
import type { FileSystem, HostProcess, OpenFile, OpenMode, Permission } from "./interfaces.ts";
import { whenReady, writeAll } from "./non_blocking.ts";

const OPEN_OPTIONS: Readonly<Record<OpenMode, Deno.OpenOptions>> = {
  read: { read: true },
  append: { append: true, create: true },
  replace: { write: true, create: true, truncate: true },
  create: { write: true, createNew: true },
  scratch: { read: true, write: true, createNew: true },
  update: { write: true },
};

export function denoFileSystem(): FileSystem {
  return {
    isWindows: Deno.build.os === "windows",
    currentFolder: () => Deno.cwd(),
    status: (file) => Deno.statSync(file),
    readLink: (file) => Deno.readLinkSync(file),
    realPath: (file) => Deno.realPathSync(file),
    readFile: (file) => Deno.readFileSync(file),
    entries: (folder) => [...Deno.readDirSync(folder)],
    open: (file, mode, permissions) => opened(Deno.openSync(file, { ...OPEN_OPTIONS[mode], mode: permissions })),
    makeFolder: (folder) => Deno.mkdirSync(folder, { recursive: true }),
    rename: (from, to) => Deno.renameSync(from, to),
    removeFolder: (folder) => Deno.removeSync(folder),
    remove: (file) => Deno.removeSync(file, { recursive: true }),
    removeLater: (file) => Deno.remove(file, { recursive: true }),
    changeMode: (file, permissions) => Deno.chmodSync(file, permissions),
    changeOwner: (file, uid, gid) => Deno.chownSync(file, uid, gid),
  };
}

function opened(file: Deno.FsFile): OpenFile {
  return {
    read: (buffer) => file.read(buffer),
    readSync: (buffer) => file.readSync(buffer),
    readAt(buffer, offset) {
      file.seekSync(offset, Deno.SeekMode.Start);
      return file.readSync(buffer) ?? 0;
    },
    write: (bytes) => writeAll((part) => file.writeSync(part), bytes),
    status: () => file.statSync(),
    sync: () => file.sync(),
    close: () => file.close(),
  };
}

export function denoProcess(): HostProcess {
  return {
    args: Deno.args,
    pid: Deno.pid,
    version: `deno ${Deno.version.deno}`,
    stdin: Deno.stdin,
    stdout: { write: writeOutput, isTerminal: () => Deno.stdout.isTerminal() },
    stderr: {
      write: (bytes) => writeAll((part) => Deno.stderr.writeSync(part), bytes),
      isTerminal: () => Deno.stderr.isTerminal(),
    },
    isExecutable: Deno.build.standalone,
    isGranted,
    variable: (name) => /^[^=\0]+$/.test(name) && isGranted("env", name) ? Deno.env.get(name) : undefined,
    variables: () => Deno.env.toObject(),
    refusesColor: () => Deno.noColor,
    processorCount: () => navigator.hardwareConcurrency,
    memoryUsage: () => Deno.memoryUsage(),
    inspect: (value) => Deno.inspect(value, { depth: 8, breakLength: Infinity, compact: true }),
    ignoredSignals() {
      const mask = /^SigIgn:.*(\w{4})$/m.exec(ownFile("status") ?? "")?.[1];
      return mask === undefined ? undefined : parseInt(mask, 16);
    },
    resetsSignals: false,
    listen: (signal, listener) => Deno.addSignalListener(signal, listener),
    stopListening: (signal, listener) => Deno.removeSignalListener(signal, listener),
    raise: (signal) => Deno.kill(Deno.pid, signal),
    setExitCode(code) {
      Deno.exitCode = code;
    },
    exit: (code) => Deno.exit(code),
    userId: () => Deno.uid(),
    // deno-lint-ignore no-process-global
    lowerPriority: () => process.getBuiltinModule("node:os").setPriority(10),
    startInBackground,
    runDeno: (args) => new Deno.Command(Deno.execPath(), { args }).output(),
  };
}

function startInBackground(command: string, args: readonly string[], folder: URL): void {
  // With other flags for V8 than the launcher's, this process would replace the code cache that ordinary runs use.
  const run = [
    "run",
    "--no-config",
    "--no-code-cache",
    "--allow-read",
    "--allow-env",
    "--allow-sys",
    "--allow-write=.",
  ];
  new Deno.Command(Deno.execPath(), {
    args: Deno.build.standalone ? [...args] : [...run, command, ...args],
    cwd: folder,
    stdin: "null",
    stdout: "null",
    stderr: "null",
    detached: true,
  }).spawn().unref();
}

function isGranted(name: Permission, scope?: string | URL): boolean {
  const scoped = scope === undefined ? {} : name === "env" ? { variable: String(scope) } : { path: scope };
  return Deno.permissions.querySync({ name, ...scoped }).state === "granted";
}

/** What Linux says about this process in a file of `/proc/self`, if that may be read. */
function ownFile(name: string): string | undefined {
  // Deno lets only a program that has every permission read /proc.
  const hasAll = (["read", "write", "run", "env", "net"] as const).every((permission) => isGranted(permission));
  try {
    return Deno.build.os === "linux" && hasAll ? Deno.readTextFileSync(`/proc/self/${name}`) : undefined;
  } catch {
    return undefined;
  }
}

/** From this length on, it pays to find out whether standard output can be written in one go. */
const LONG_OUTPUT = 8192;
const NON_BLOCKING_FLAG = 0o4000;
const LINE_FEED = 10;
/** A pipe takes this many bytes whole or not at all. */
const ATOMIC_BYTES = 512;

function writeOutput(bytes: Uint8Array): void {
  if (Deno.build.os === "windows" || (bytes.length > LONG_OUTPUT && isSureToBlock())) {
    writeAll((part) => Deno.stdout.writeSync(part), bytes);
  } else writeNonBlocking(bytes);
}

function isSureToBlock(): boolean {
  const flags = /^flags:\s*(\d+)/m.exec(ownFile("fdinfo/1") ?? "")?.[1];
  return flags !== undefined && (parseInt(flags, 8) & NON_BLOCKING_FLAG) === 0;
}

/**
 * Writes to a standard output that may be non-blocking. Deno buffers it by lines, and a refused write does not tell how
 * much it took, so a plain retry would repeat bytes. So the bytes go in two kinds of piece whose fate is certain. Whole
 * lines that fit a pipe in one write are not taken at all when refused. A short piece with no line feed stays in Deno's
 * buffer, which an empty write flushes.
 */
function writeNonBlocking(bytes: Uint8Array): void {
  const { stdout } = Deno;
  const isTerminal = stdout.isTerminal();
  for (let start = 0; start < bytes.length;) {
    let piece = bytes.subarray(start, start + ATOMIC_BYTES);
    // A terminal may take a part of any write, so there a line feed goes alone.
    const end = isTerminal ? piece.indexOf(LINE_FEED) || 1 : piece.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) piece = piece.subarray(0, end);
    if (piece.at(-1) === LINE_FEED) start += whenReady(() => stdout.writeSync(piece));
    else start += writeBuffered(piece);
  }
}

function writeBuffered(piece: Uint8Array): number {
  try {
    return Deno.stdout.writeSync(piece);
  } catch (error) {
    if (!wouldBlock(error)) throw error;
    whenReady(() => Deno.stdout.writeSync(new Uint8Array()));
    return piece.length;
  }
}
