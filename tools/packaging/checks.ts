/** Tries each way in which Jute is delivered, outside the checkout. Too slow for `deno task test`, so CI names it. */
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { publicDeclarations, SNAPSHOT } from "../contract/declarations.ts";
import { bundle, copyPackage, deno, inTemporaryFolder, ROOT, run } from "./build.ts";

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

Deno.test("every export is documented", () => {
  deno(ROOT, "doc", "--lint", "mod.ts");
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
    assert(sourcesOf("src/api/compilation.ts").some(isCompiler));
    const running = ["src/api/stylesheet.ts", "src/functions/xslt/function_scope.ts"].flatMap(sourcesOf);
    assertEquals(running.filter(isCompiler), []);
  }));

Deno.test("the package can be published on JSR, and holds no tests", () =>
  inTemporaryFolder((folder) => {
    copyPackage(folder);
    const args = ["publish", "--dry-run", "--allow-dirty"];
    const { success, stderr } = new Deno.Command(Deno.execPath(), { args, cwd: folder }).outputSync();
    const report = new TextDecoder().decode(stderr);
    assert(success, report);
    assertStringIncludes(report, "/src/api/transform.ts");
    assertEquals(report.match(/\S*_test\.ts/g), null);
  }));

Deno.test("the minified module is at most 300 KB gzipped, and runs on Node", () =>
  inTemporaryFolder((folder) => {
    bundle("mod.ts", `${folder}/jute.mjs`, "--minify", "--platform=browser");
    const size = gzipSync(readFileSync(`${folder}/jute.mjs`), { level: 9 }).length;
    console.log(`${size} bytes, on Node ${run(folder, "node", "--version").trim()}`);
    assertStringIncludes(onNode(folder, "./jute.mjs"), EXPECTED);
    assert(size <= 300_000, `${size} bytes`);
  }));

Deno.test("the npm tarball works as a typed import, as a command and as a script", () =>
  inTemporaryFolder((folder) => {
    const tarball = deno(ROOT, "task", "npm").trim();
    writeFileSync(`${folder}/package.json`, "{}");
    run(folder, "npm", "install", "--ignore-scripts", tarball);
    assertStringIncludes(onNode(folder, "@jute/xslt"), EXPECTED);
    const typed = `import { transform } from "@jute/xslt";
      // @ts-expect-error -- This shows that the declarations are found.
      const output: number = transform("", "").output;`;
    writeFileSync(`${folder}/typed.ts`, typed);
    deno(folder, "check", "typed.ts");
    assertStringIncludes(run(folder, `${folder}/node_modules/.bin/jute`, ...EXAMPLE), EXPECTED);
    const script = `require("@jute/xslt/jute.browser.js"); new XSLTProcessor().getParameter(null, "unset")`;
    assertEquals(run(folder, "node", "--print", script).trim(), "null");
  }));

Deno.test("the command installs from a clone of the last commit, and outlives the clone", () =>
  inTemporaryFolder((folder) => {
    run(folder, "git", "clone", "--quiet", pathToFileURL(ROOT).href, "clone");
    run(`${folder}/clone`, "./denow", "task", "install", "--root", "../installed");
    Deno.removeSync(`${folder}/clone`, { recursive: true });
    assertStringIncludes(run(folder, `${folder}/installed/bin/jute`, ...EXAMPLE), EXPECTED);
  }));
