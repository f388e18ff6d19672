/** What the packaging tasks share. */
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { hashOfSource } from "../../src/host/source_hash.ts";

export const ROOT = resolve(import.meta.dirname!, "../..");
export const CONFIG = JSON.parse(readFileSync(`${ROOT}/deno.json`, "utf8"));
/** The modules that a program imports. */
export const LIBRARY_ENTRIES: string[] = [CONFIG.exports["."], CONFIG.exports["./files"]];

/** The parts of the command that are built as files of their own, which it loads only when it needs them. */
const ON_DEMAND = ["src/cli/standalone/linker.ts", "src/cli/reading/html_parser.ts"];

/** The import map that the launcher adds where JSR cannot be reached. */
export const launcherFlags = (): string[] => Deno.env.get("DENOW_FLAGS")?.split(" ") ?? [];

/** Makes what is built from now on take its dependencies from npm alone. */
export function useStandIns(): void {
  Deno.env.set("DENOW_FLAGS", "--import-map=tests/without_jsr/import_map.json");
}

/** Runs a program and returns its output. Throws if it fails. */
export function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 });
}

export function deno(cwd: string, ...args: string[]): string {
  return run(cwd, Deno.execPath(), ...args);
}

/** Tells a build which engine it is, so that an export is read by the builds of the same files and by no others. */
function stamp(file: string): void {
  const hash = hashOfSource(new URL("../../src/", import.meta.url));
  writeFileSync(file, readFileSync(file, "utf8").replaceAll("JUTE_BUILD_STAMP", `#${hash}`));
}

/** Writes an entry module with all that it imports as one file, which starts faster than its hundreds of parts. */
export function bundle(entry: string, output: string, ...flags: string[]): void {
  deno(ROOT, "bundle", ...launcherFlags(), ...flags, "--output", output, entry);
  stamp(output);
}

/**
 * Writes the command as one file that is quick to load: minified, and in ASCII, which V8 holds in a byte a character.
 * The source map beside it is read only to show the stack of an internal error.
 */
export function bundleCommand(output: string): void {
  const externals = ON_DEMAND.map((path) => `--external=*/${basename(path)}`);
  bundle("cli.ts", output, "--minify", "--sourcemap=linked", ...externals);
  for (const path of ON_DEMAND) {
    const name = basename(path, ".ts");
    // Deno does not look for a module whose name is computed until the import is reached.
    const parts = readFileSync(output, "utf8").split(`import("./${name}.ts")`);
    if (parts.length !== 2) throw new Error(`Expected the command to import ${path} in one place`);
    writeFileSync(output, parts.join(`import("./${name}"+".js")`));
    bundle(path, `${dirname(output)}/${name}.js`, "--minify");
  }
  makeAscii(output);
  // This is the code that the linker cuts down for `jute bundle --standalone`.
  bundle("src/api/standalone/runtime.ts", `${dirname(output)}/runtime.js`, "--minify", "--platform=browser");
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

let tarball: string | undefined;

/** The path of the npm tarball. It is built once, or not at all if `JUTE_TARBALL` names one, as it does in CI. */
export function npmTarball(): string {
  tarball ??= Deno.env.get("JUTE_TARBALL") || deno(ROOT, "task", "npm").trim();
  return tarball;
}

/** A new folder, with a space in its name, that is removed at the end of a `using` block. */
export function temporaryFolder(): Disposable & { readonly path: string } {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "jute " }));
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

export function inTemporaryFolder<T>(action: (folder: string) => T): T {
  using folder = temporaryFolder();
  return action(folder.path);
}

/**
 * Copies the files that are published. `deno publish` and `deno pack` take no import map, so where JSR cannot be
 * reached the copy's configuration names the command's one dependency on JSR by its stand-in.
 */
export function copyPackage(folder: string, changes: object = {}, hasStandIns = launcherFlags().length > 0): void {
  const config = { ...structuredClone(CONFIG), ...changes };
  if (hasStandIns) {
    const { acorn, minimist, parse5 } =
      JSON.parse(readFileSync(`${ROOT}/tests/without_jsr/import_map.json`, "utf8")).imports;
    config.imports = { "@std/cli/parse-args": "./tests/without_jsr/parse_args.ts", acorn, minimist, parse5 };
    config.publish.include.push("tests/without_jsr/parse_args.ts");
  }
  for (const path of config.publish.include) cpSync(`${ROOT}/${path}`, `${folder}/${path}`, { recursive: true });
  stamp(`${folder}/src/export/engine_version.ts`);
  writeFileSync(`${folder}/deno.json`, JSON.stringify(config));
}
