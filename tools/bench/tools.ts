/** Running other programs, and fetching them. Everything is written under one scratch folder. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";

export const HERE = import.meta.dirname!;
export const SCRATCH = Deno.env.get("JUTE_SCRATCH") ?? `${tmpdir()}/jute-bench`;
mkdirSync(SCRATCH, { recursive: true });

/** The command has its cache, as it has for a user, but in a folder of the benchmarks. */
const CACHE = `${SCRATCH}/cache`;
Deno.env.set("JUTE_CACHE_DIR", CACHE);
Deno.env.delete("JUTE_NO_CACHE");

/** Waits for the processes that the command has started to fill its cache, but no longer than a minute. */
export function untilCacheIsFilled(): void {
  const isFilling = () => existsSync(CACHE) && readdirSync(CACHE).some((name) => name.endsWith(".order"));
  for (let waits = 0; waits < 600 && isFilling(); waits++) run(["sleep", "0.1"]);
}

/** Runs a command in the scratch folder, and returns its output. Throws if it fails. */
export function run([program, ...args]: readonly string[], cwd = SCRATCH): string {
  const result = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28, timeout: 900_000 });
  if (result.status === 0) return result.stdout;
  throw new Error(`${program} failed: ${result.error?.message ?? result.stderr.slice(-1500)}`);
}

/** Writes a file into the scratch folder, and returns its path. */
export function scratchFile(name: string, content: string): string {
  writeFileSync(`${SCRATCH}/${name}`, content);
  return `${SCRATCH}/${name}`;
}

/** Returns `path`, after installing the Debian package that holds it if it is not there. */
export function fromDebian(debianPackage: string, path: string): string {
  if (existsSync(path)) return path;
  if (Deno.uid() !== 0) throw new Error(`Expected ${path}: install the Debian package ${debianPackage}`);
  console.error(`Installing ${debianPackage}`);
  run(["apt-get", "update"]);
  run(["apt-get", "install", "--yes", "--no-install-recommends", debianPackage]);
  return path;
}

/** Installs a package of conda-forge, given as `name=version`, into the scratch folder, and returns where. */
export function fromCondaForge(specification: string): string {
  const folder = `${SCRATCH}/${specification.replace("=", "-")}`;
  if (!existsSync(folder)) run(["micromamba", "create", "--yes", "-p", folder, "-c", "conda-forge", specification]);
  return folder;
}

/** Unpacks a Debian package into the scratch folder without installing it, and returns where. */
export function unpackedDebian(debianPackage: string): string {
  const folder = `${SCRATCH}/${debianPackage}`;
  if (existsSync(folder)) return folder;
  run(["sh", "-c", `apt-get download "$0" || { apt-get update && apt-get download "$0"; }`, debianPackage]);
  run(["sh", "-c", `dpkg -x "$0"_*.deb "$0"`, debianPackage]);
  return folder;
}

/**
 * The median wall-clock milliseconds of each command as a whole process, after one run that fills the caches. They
 * alternate run by run, so that a slow spell of the machine falls on all alike.
 */
export function processTimes(commands: readonly (readonly string[])[], runs: number): number[] {
  const time = (command: readonly string[]) => {
    const start = performance.now();
    run(command);
    return performance.now() - start;
  };
  for (const command of commands) {
    run(command);
    untilCacheIsFilled();
  }
  const turns = Array.from({ length: runs }, () => commands.map(time));
  return commands.map((_, i) => turns.map((turn) => turn[i]).sort((a, b) => a - b)[runs >> 1]);
}

/** Runs a command, and returns its output and its peak resident memory in bytes. */
export function withPeakMemory(command: readonly string[]): { output: string; bytes: number } {
  const report = `${SCRATCH}/memory.txt`;
  const output = run([fromDebian("time", "/usr/bin/time"), "--format=%M", `--output=${report}`, ...command]);
  return { output, bytes: Number(readFileSync(report, "utf8")) * 1024 };
}
