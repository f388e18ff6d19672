/**
 * `deno task test:node [PART...]`: runs the tests on Node, with the npm tarball installed. PART picks the files
 * whose paths contain it.
 *
 * Every `tests/**\/*_test.ts` is taken, with the helpers that it imports. It is left out if any of those uses more of
 * `Deno` than `Deno.test`, or imports the command. If none imports from `src/`, its `mod.ts` is the tarball's module. The
 * others test parts that the tarball does not export, and run on the source.
 *
 * The tests of the command run in Deno, and start the tarball's command on Node.
 */
import { spawnSync } from "node:child_process";
import { copyFileSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { inTemporaryFolder, launcherFlags, npmTarball, ROOT, run } from "../packaging/build.ts";

/** Node 20 cannot read TypeScript. */
const TRANSPILER = "esbuild@0.28.2";
const MAP = `${ROOT}/tests/without_jsr/import_map.json`;

const isLibrary = (path: string) => /^(src\b|mod\.ts|cli\.ts)/.test(relative(ROOT, path));

/** A test file and all that it imports, short of what the library itself does. */
function filesOf(path: string, found = new Set<string>()): Set<string> {
  if (found.has(path)) return found;
  found.add(path);
  if (isLibrary(path)) return found;
  for (
    const [, name] of readFileSync(path, "utf8").matchAll(/^(?:(?:import|export) [^;]*?from |import )"(\.[^"]+)"/gm)
  ) {
    filesOf(resolve(dirname(path), name), found);
  }
  return found;
}

function groupOf(test: string): "tarball" | "source" | "command" | "Deno only" {
  const files = [...filesOf(test)];
  const imports = (part: RegExp) => files.some((path) => part.test(relative(ROOT, path)));
  if (imports(/^tests.cli.support\.ts/) && relative(ROOT, test).startsWith("tests/cli/")) return "command";
  const usesDeno = files.some((path) => !isLibrary(path) && /\bDeno\.(?!test\b)/.test(readFileSync(path, "utf8")));
  return usesDeno || imports(/^(src.)?cli\b/) ? "Deno only" : imports(/^src\b/) ? "source" : "tarball";
}

const tests = globSync(`${ROOT}/tests/**/*_test.ts`).sort()
  .filter((path) => Deno.args.length === 0 || Deno.args.some((part) => path.includes(part)));
const groups = Map.groupBy(tests, groupOf);
const total = { passed: 0, failed: 0 };

function record(group: ReturnType<typeof groupOf>, { passed, failed }: typeof total): void {
  console.log(`On the ${group}: ${groups.get(group)?.length ?? 0} files, ${passed} tests pass, ${failed} fail`);
  total.passed += passed;
  total.failed += failed;
}

function testCommand(command: string): typeof total {
  const args = ["test", ...launcherFlags(), "--no-check", "--allow-all", "--parallel", ...groups.get("command") ?? []];
  const env = { ...Deno.env.toObject(), NO_COLOR: "1", JUTE_NODE_COMMAND: command };
  const { status, stdout, stderr } = spawnSync(Deno.execPath(), args, { cwd: ROOT, env, encoding: "utf8" });
  if (status !== 0) console.log(stdout.replace(/^.* \.\.\. ok \(.*\n/gm, ""), stderr);
  const [, passed = 0, failed = 0] = /^(?:ok|FAILED) \| (\d+) passed.*?\| (\d+) failed/m.exec(stdout) ?? [];
  return { passed: Number(passed), failed: Math.max(Number(failed), status === 0 ? 0 : 1) };
}

inTemporaryFolder((folder) => {
  const packages: string[] = [];
  const files: Record<string, string> = {};
  for (const [name, target] of Object.entries<string>(JSON.parse(readFileSync(MAP, "utf8")).imports)) {
    if (target.startsWith("npm:")) packages.push(`${name}@${target}`);
    else files[name] = new URL(target, pathToFileURL(MAP)).href;
  }
  writeFileSync(`${folder}/package.json`, "{}");
  run(folder, "npm", "install", "--ignore-scripts", npmTarball(), TRANSPILER, ...packages);
  for (const name of ["hooks.mjs", "runner.mjs"]) copyFileSync(`${import.meta.dirname}/${name}`, `${folder}/${name}`);
  const source = pathToFileURL(`${ROOT}/mod.ts`).href;
  for (const group of ["tarball", "source"] as const) {
    const sources = { "@jute/xslt": source, "@jute/xslt/files": new URL("src/files/mod.ts", source).href };
    const aliases = { ...files, ...group === "tarball" ? { [source]: "@jute/xslt" } : sources };
    const plan = { aliases, tests: groups.get(group) ?? [], report: `${folder}/${group}.json` };
    // What stays if Node ends early.
    writeFileSync(plan.report, JSON.stringify({ passed: 0, failed: 1 }));
    spawnSync("node", [`${folder}/runner.mjs`, JSON.stringify(plan)], { cwd: ROOT, stdio: "inherit" });
    record(group, JSON.parse(readFileSync(plan.report, "utf8")));
  }
  if (groups.has("command")) record("command", testCommand(`${folder}/node_modules/.bin/jute`));
});
console.log(
  `Left to Deno: ${groups.get("Deno only")?.map((path) => relative(`${ROOT}/tests`, path)).join(" ") ?? "none"}`,
);
console.log(`node: ${total.passed} passed, ${total.failed} failed`);
Deno.exitCode = total.failed === 0 && total.passed > 0 ? 0 : 1;
