/**
 * The command as it is installed: one file, which starts several times as fast as its hundreds of modules. The first
 * test that needs it builds it in `dist/`, where it stays until a source file changes.
 */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { bundle, bundleCommand, ROOT } from "../../tools/packaging/build.ts";

const FOLDER = `${ROOT}/dist/command_for_tests`;

function hashOfSources(): string {
  const hash = createHash("sha256");
  const inFolders = ["src", "tools/packaging", "tests/without_jsr"].flatMap((folder) =>
    readdirSync(`${ROOT}/${folder}`, { recursive: true, encoding: "utf8" }).map((path) => `${folder}/${path}`)
  );
  for (const path of ["deno.json", "mod.ts", "cli.ts", ...inFolders.filter((path) => /\.\w+$/.test(path)).sort()]) {
    hash.update(path).update(readFileSync(`${ROOT}/${path}`));
  }
  return hash.digest("hex");
}

function build(): string {
  mkdirSync(`${ROOT}/dist`, { recursive: true });
  // Test files run in parallel, and only one of them may build.
  using lock = Deno.openSync(`${FOLDER}.lock`, { create: true, write: true });
  lock.lockSync(true);
  const hash = hashOfSources();
  if (!existsSync(`${FOLDER}/${hash}`)) {
    rmSync(FOLDER, { recursive: true, force: true });
    mkdirSync(FOLDER);
    bundleCommand(`${FOLDER}/cli.js`);
    bundle("mod.ts", `${FOLDER}/mod.js`);
    writeFileSync(`${FOLDER}/${hash}`, "");
  }
  return `${FOLDER}/cli.js`;
}

// No test may touch the user's cache. Those of the cache turn it on again, in a folder of their own.
Deno.env.set("JUTE_NO_CACHE", "1");

let built: string | undefined;

/** The path of the built command. */
export function builtCommand(): string {
  return built ??= build();
}
