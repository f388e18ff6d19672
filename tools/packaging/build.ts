/** What the packaging tasks share. */
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname!, "../..");
export const CONFIG = JSON.parse(readFileSync(`${ROOT}/deno.json`, "utf8"));

/**
 * In megabytes. Most of what starting and compiling allocate stays alive, so early collections would find nothing,
 * and a larger young generation would only be more memory to touch for the first time.
 */
const HEAP_SIZES = "--min-semi-space-size=4,--max-semi-space-size=4,--initial-old-space-size=128";
/** How Deno runs the installed command. */
export const DENO_FLAGS = `--allow-all --no-config --v8-flags=${HEAP_SIZES}`;

/** The import map that the launcher adds where JSR cannot be reached. */
const LAUNCHER_FLAGS = Deno.env.get("DENOW_FLAGS")?.split(" ") ?? [];

/** Runs a program and returns its output. Throws if it fails. */
export function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 });
}

export function deno(cwd: string, ...args: string[]): string {
  return run(cwd, Deno.execPath(), ...args);
}

/** Writes an entry module with all that it imports as one file, which starts faster than its hundreds of parts. */
export function bundle(entry: string, output: string, ...flags: string[]): void {
  deno(ROOT, "bundle", ...LAUNCHER_FLAGS, ...flags, "--output", output, entry);
}

/**
 * Writes the command as one file that is quick to load: minified, and in ASCII, which V8 holds in a byte a character.
 * The source map beside it is read only to show the stack of an internal error.
 */
export function bundleCommand(output: string): void {
  bundle("cli.ts", output, "--minify", "--sourcemap=linked");
  makeAscii(output);
}

/** Writes the script file for pages. In ASCII it runs whatever encoding the page has. */
export function bundleScript(output: string): void {
  bundle("src/browser/script.ts", output, "--minify", "--platform=browser", "--format=iife");
  makeAscii(output);
}

function makeAscii(output: string): void {
  const escaped = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(output, readFileSync(output, "utf8").replace(/[\x80-\uffff]/g, escaped));
}

export function inTemporaryFolder<T>(action: (folder: string) => T): T {
  const folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "jute " }));
  try {
    return action(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/**
 * Copies the files that are published. `deno publish` and `deno pack` take no import map, so where JSR cannot be
 * reached the copy's configuration names the command's one dependency by its stand-in.
 */
export function copyPackage(folder: string, changes: object = {}): void {
  const config = { ...structuredClone(CONFIG), ...changes };
  if (LAUNCHER_FLAGS.length > 0) {
    const { minimist } = JSON.parse(readFileSync(`${ROOT}/tests/without_jsr/import_map.json`, "utf8")).imports;
    config.imports = { "@std/cli/parse-args": "./tests/without_jsr/parse_args.ts", minimist };
    config.publish.include.push("tests/without_jsr/parse_args.ts");
  }
  for (const path of config.publish.include) cpSync(`${ROOT}/${path}`, `${folder}/${path}`, { recursive: true });
  writeFileSync(`${folder}/deno.json`, JSON.stringify(config));
}
