/** Tries each way in which Jute is delivered, outside the checkout. Too slow for `deno task test`, so CI names it. */
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { orders } from "../bench/data.ts";
import { publicDeclarations, SNAPSHOT } from "../contract/declarations.ts";
import {
  bundle,
  bundleCommand,
  deno,
  inTemporaryFolder,
  LIBRARY_ENTRIES,
  ROOT,
  run,
  temporaryFolder,
} from "./build.ts";
import { serveAsJsr } from "./local_jsr.ts";
import { launcher } from "./launchers.ts";
import { acceptedFlags, V8_FLAGS } from "./v8_flags.ts";

const EXAMPLE = [`${ROOT}/examples/invoice/invoice.xsl`, `${ROOT}/examples/invoice/invoice.xml`];
const EXPECTED = `<item total="12.30">Jute twine</item>`;

/** What a Node program prints that transforms the example with the module of this name. */
function onNode(folder: string, specifier: string): string {
  const program = `import { readFileSync } from "node:fs";
    import { transform } from "${specifier}";
    console.log(transform(readFileSync(process.argv[2]), readFileSync(process.argv[3])).output);`;
  writeFileSync(`${folder}/program.mjs`, program);
  return run(folder, "node", "program.mjs", ...EXAMPLE);
}

/** Puts a Deno that is too old in a folder, and gives the assignment that puts it on the path. */
function withOldDeno(folder: string): string {
  mkdirSync(`${folder}/old`);
  writeFileSync(`${folder}/old/deno`, "#!/bin/sh\necho deno 2.7.14\n", { mode: 0o755 });
  return `PATH="${folder}/old:$PATH"`;
}

Deno.test("the launcher passes over a Deno that is too old", () =>
  inTemporaryFolder((folder) => {
    assertMatch(run(ROOT, "sh", "-c", `${withOldDeno(folder)} ./denow -V`), /^deno 2\.9\./);
  }));

Deno.test("Windows gets a batch file that finds the command beside itself", () => {
  assertEquals(launcher("windows", "C:\\Zoë\\lib/jute/deno.exe", ["--a", "--b"], "C:\\Zoë\\lib/jute/cli.js"), [
    "jute.cmd",
    '@"%~dp0..\\lib\\jute\\deno.exe" run --allow-all --no-config --v8-flags=--a,--b "%~dp0..\\lib\\jute\\cli.js" %*\r\n',
  ]);
});

Deno.test("the command is installed with only those V8 flags that its Deno takes", () => {
  assertEquals(acceptedFlags(Deno.execPath(), ["--no-such-flag", ...V8_FLAGS]), V8_FLAGS);
});

Deno.test("the installed command checks its V8 flags once after Deno has changed, and can do without them", () =>
  inTemporaryFolder((folder) => {
    writeFileSync(`${folder}/jute`, launcher("linux", `${folder}/deno`, ["--a"], `${folder}/cli.js`)[1]);
    const startWith = (denoScript: string | undefined, seconds: number) => {
      if (denoScript) writeFileSync(`${folder}/deno`, `#!/bin/sh\n${denoScript}\necho "$4"`, { mode: 0o755 });
      Deno.utimeSync(`${folder}/deno`, seconds, seconds);
      return run(folder, "sh", "jute").trim();
    };
    assertEquals(startWith("echo $1 >>calls", 2000), "--v8-flags=--a");
    assertEquals(startWith(undefined, 2000), "--v8-flags=--a");
    assertEquals(readFileSync(`${folder}/calls`, "utf8"), "eval\nrun\nrun\n");
    assertEquals(startWith(`case "$*" in *--v8-flags*) exit 1; esac`, 1000), `${folder}/cli.js`);
  }));

Deno.test("every export is documented", () => {
  deno(ROOT, "doc", "--lint", ...LIBRARY_ENTRIES);
});

Deno.test("the public declarations are those of the snapshot, which `deno task contract` rewrites", () => {
  assertEquals(publicDeclarations(), readFileSync(SNAPSHOT, "utf8").trimEnd().split("\n"));
});

Deno.test("a bundle of the running side holds nothing of the compiler", () =>
  inTemporaryFolder((folder) => {
    const sourcesOf = (entry: string): string[] => {
      bundle(entry, `${folder}/part.js`, "--sourcemap=external");
      return JSON.parse(readFileSync(`${folder}/part.js.map`, "utf8")).sources;
    };
    const isCompiler = (path: string) => /\bsrc\/(xpath|optimizer|stylesheet)\//.test(path);
    assert(sourcesOf("src/api/compiling/compilation.ts").some(isCompiler));
    const running = ["src/api/running/stylesheet.ts", "src/functions/xslt/function_scope.ts"].flatMap(sourcesOf);
    assertEquals(running.filter(isCompiler), []);
  }));

Deno.test("the package can be published on JSR, with its manual and no tests", () => {
  const args = ["task", "publish", "--dry-run"];
  const { success, stderr } = new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).outputSync();
  const report = new TextDecoder().decode(stderr);
  assert(success, report);
  const linked = Array.from(
    readFileSync(`${ROOT}/README.md`, "utf8").matchAll(/\]\((?![a-z]+:|#)([^)#]+)/g),
    ([, path]) => path,
  );
  assert(linked.includes("docs/api.md"));
  assertEquals(["src/api/transform.ts", ...linked].filter((path) => !report.includes(`/${path}`)), []);
  assertEquals(report.match(/\S*_test\.ts/g), null);
});

Deno.test("from JSR, the documented line installs `jute`, whose bundles import the package by its name", async () => {
  using published = temporaryFolder();
  using folder = temporaryFolder();
  await using registry = serveAsJsr(published.path);
  const env = { JSR_URL: `http://127.0.0.1:${registry.addr.port}/`, DENO_INSTALL_ROOT: folder.path };
  const shell = async (...args: string[]): Promise<string> => {
    const { success, stdout, stderr } = await new Deno.Command("sh", { args: ["-c", ...args], cwd: folder.path, env })
      .output();
    assert(success, new TextDecoder().decode(stderr));
    return new TextDecoder().decode(stdout);
  };
  await shell(/^deno install .*jsr:.*/m.exec(readFileSync(`${ROOT}/docs/installing.md`, "utf8"))![0]);
  assertStringIncludes(await shell('bin/jute "$@"', "sh", ...EXAMPLE), EXPECTED);
  assertMatch(await shell('bin/jute bundle "$1"', "sh", EXAMPLE[0]), /^import .* from "@jute\/xslt";$/m);
});

Deno.test("the minified module runs on Node", () =>
  inTemporaryFolder((folder) => {
    bundle("mod.ts", `${folder}/jute.mjs`, "--minify", "--platform=browser");
    assertStringIncludes(onNode(folder, "./jute.mjs"), EXPECTED);
  }));

Deno.test("a program that imports only `compile` is under 365 KB gzipped, and carries no Schematron", () =>
  inTemporaryFolder((folder) => {
    writeFileSync(`${folder}/program.ts`, `export { compile } from "${pathToFileURL(`${ROOT}/mod.ts`)}";`);
    bundle(`${folder}/program.ts`, `${folder}/program.js`, "--minify", "--platform=browser", "--sourcemap=external");
    const size = gzipSync(readFileSync(`${folder}/program.js`), { level: 9 }).length;
    console.log(`${size} bytes`);
    assert(size < 365_000, `${size} bytes`);
    // A source map lists only the files of which the bundle holds some code.
    const sources: string[] = JSON.parse(readFileSync(`${folder}/program.js.map`, "utf8")).sources;
    const named = (pattern: RegExp) => sources.filter((path) => pattern.test(path));
    assertEquals([named(/\bsrc\/xpath\/parse\.ts/).length, named(/xslt_processor/)], [1, []]);
    assertEquals(named(/schematron/i), []);
    assertEquals(named(/(validation|schema_compilers)\/dtd\//), []);
  }));

Deno.test("the installed command bundles the report offline, in at most 112 KB gzipped, for Node and Deno", () =>
  inTemporaryFolder((folder) => {
    bundleCommand(`${folder}/cli.js`);
    const report = `${ROOT}/tools/bench/workloads/report.xsl`;
    const jute = ["run", "--allow-read", "--allow-write", "cli.js"];
    deno(folder, ...jute, "bundle", "--standalone", report, "-o", "report.mjs");
    writeFileSync(`${folder}/shop.xml`, orders(0.002));
    writeFileSync(
      `${folder}/program.mjs`,
      `import sheet from "./report.mjs"; console.log(sheet.transform(${JSON.stringify(orders(0.002))}).output);`,
    );
    const expected = deno(folder, ...jute, report, "shop.xml").trim();
    assertStringIncludes(expected, "<line total=");
    assertEquals([run(folder, "node", "program.mjs").trim(), deno(folder, "run", "program.mjs").trim()], [
      expected,
      expected,
    ]);
    const size = gzipSync(readFileSync(`${folder}/report.mjs`), { level: 9 }).length;
    console.log(`${size} bytes`);
    assert(size <= 112_000, `${size} bytes`);
  }));

Deno.test("the command installs from a clone of the last commit, and outlives the clone", () =>
  inTemporaryFolder((folder) => {
    run(folder, "git", "clone", "--quiet", pathToFileURL(ROOT).href, "clone");
    run(`${folder}/clone`, "./denow", "task", "install", "--root", "../installed");
    Deno.removeSync(`${folder}/clone`, { recursive: true });
    assertStringIncludes(run(folder, `${folder}/installed/bin/jute`, ...EXAMPLE), EXPECTED);
  }));
