/** Tries the npm package as its users meet it: installed from the tarball or from git, with Node and nothing else. */
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { execFileSync } from "node:child_process";
import {
  existsSync,
  globSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkService } from "../../tests/examples/service.ts";
import { CONFIG, deno, inTemporaryFolder, npmTarball, ROOT, run, temporaryFolder } from "./build.ts";

const EXAMPLE = [`${ROOT}/examples/invoice/invoice.xsl`, `${ROOT}/examples/invoice/invoice.xml`];
const EXPECTED = `<item total="12.30">Jute twine</item>`;
const INSTALLED = "node_modules/@jute/xslt";
const BUN = "@oven/bun-linux-x64@1.5.0";
const USERS_TOOLS = ["jest@30.2.0", "typescript@5.9.3"];

/** Loaded before each program. It ends one that opens a connection or starts another program. */
const ISOLATION = `const refuse = () => process.exit(99);
  require("node:net").Socket.prototype.connect = globalThis.fetch = refuse;
  const children = require("node:child_process");
  for (const name of Object.keys(children)) children[name] = refuse;`;
/** Takes away what came to Node between 20.0 and the last release of 20. */
const AS_NODE_20_0 = "delete process.getBuiltinModule; delete URL.parse; delete Blob.prototype.bytes;";

/** Makes a project that depends on some packages, with a folder `bin` that holds only Node. */
function install(folder: string, ...args: string[]): void {
  mkdirSync(`${folder}/bin`, { recursive: true });
  symlinkSync(run(folder, "node", "--print", "process.execPath").trim(), `${folder}/bin/node`);
  writeFileSync(`${folder}/package.json`, "{}");
  run(folder, "npm", "install", "--no-audit", "--no-fund", ...args);
}

/** Runs a program in a project with nothing but Node on the path, and gives its output. */
function isolated(folder: string, [program, ...args]: string[], preamble = ""): string {
  writeFileSync(`${folder}/isolation.cjs`, ISOLATION + preamble);
  const env = ["-i", `PATH=${folder}/bin`, "JUTE_NO_CACHE=1", "NODE_OPTIONS=--require ./isolation.cjs"];
  return execFileSync("env", [...env, program, ...args], { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

/** Transforms the example by `import`, by `require` and by the command. */
function checkMainJob(folder: string, preamble = ""): void {
  const job = `console.log(transform(compileFile(process.argv[2]), fs.readFileSync(process.argv[3])).output);`;
  const imports = [["fs", "node:fs"], ["{ transform }", "@jute/xslt"], ["{ compileFile }", "@jute/xslt/files"]];
  writeFileSync(`${folder}/job.mjs`, imports.map(([names, from]) => `import ${names} from "${from}";`).join("") + job);
  writeFileSync(
    `${folder}/job.cjs`,
    imports.map(([names, from]) => `const ${names} = require("${from}");`).join("") + job,
  );
  for (const command of [["node", "job.mjs"], ["node", "job.cjs"], ["node_modules/.bin/jute"]]) {
    assertStringIncludes(isolated(folder, [...command, ...EXAMPLE], preamble), EXPECTED);
  }
}

const packagesIn = (folder: string) => readdirSync(`${folder}/node_modules`).filter((name) => !name.startsWith("."));
const filesIn = (folder: string) =>
  globSync("**", { cwd: folder }).filter((path) => statSync(`${folder}/${path}`).isFile()).sort();

Deno.test("package.json describes the package of deno.json, and builds it with the launcher's Deno", () => {
  const { name, version, license, scripts } = JSON.parse(readFileSync(`${ROOT}/package.json`, "utf8"));
  assertEquals([name, version, license], [CONFIG.name, CONFIG.version, CONFIG.license]);
  assertStringIncludes(scripts.prepare, `deno@${/^version=(.*)/m.exec(readFileSync(`${ROOT}/denow`, "utf8"))?.[1]} `);
});

Deno.test("the tarball and a git URL install the same files, which need only Node", () =>
  inTemporaryFolder((folder) => {
    install(`${folder}/tarball`, "--offline", "--ignore-scripts", npmTarball());
    install(`${folder}/git`, `git+${pathToFileURL(ROOT)}`);
    for (const project of [`${folder}/tarball`, `${folder}/git`]) {
      assertEquals(packagesIn(project), ["@jute"]);
      checkMainJob(project);
    }
    assertEquals(filesIn(`${folder}/git/${INSTALLED}`), filesIn(`${folder}/tarball/${INSTALLED}`));
  }));

Deno.test("the package works on the first Node 20, in workers, with one engine, and as a script", () =>
  inTemporaryFolder((folder) => {
    install(folder, "--offline", npmTarball());
    checkMainJob(folder, AS_NODE_20_0);
    const batch = ["node_modules/.bin/jute", ...EXAMPLE, EXAMPLE[1], "--jobs", "2"];
    assertEquals(isolated(folder, batch, AS_NODE_20_0).split(EXPECTED).length, 3);
    const mixed = `const [required, imported] = [require("@jute/xslt"), await import("@jute/xslt")];
      const sheet = (await import("@jute/xslt/files")).compileFile(process.argv[2]);
      const differing = Object.keys(required).filter((name) => required[name] !== imported[name]);
      const workers = await required.createWorkers({ size: 1 });
      workers.close();
      console.log(JSON.stringify([differing, sheet instanceof required.Stylesheet]));`;
    writeFileSync(`${folder}/mixed.cjs`, `(async () => { ${mixed} })();`);
    assertEquals(isolated(folder, ["node", "mixed.cjs", EXAMPLE[0]]), "[[],true]\n");
    const script = `require("@jute/xslt/jute.browser.js"); new XSLTProcessor().getParameter(null, "unset")`;
    assertEquals(isolated(folder, ["node", "--print", script]), "null\n");
  }));

Deno.test({
  name: "workers start on Bun, and run a job there",
  // Bun has a package for each platform, and CI's is the one that is tried.
  ignore: Deno.build.target !== "x86_64-unknown-linux-gnu",
  fn: () =>
    inTemporaryFolder((folder) => {
      install(folder, "--ignore-scripts", npmTarball(), BUN);
      const program = `import { readFileSync } from "node:fs";
        import { createWorkers } from "@jute/xslt";
        import { compileFile } from "@jute/xslt/files";
        const workers = await createWorkers({ size: 1 });
        console.log((await workers.transform(compileFile(process.argv[2]), readFileSync(process.argv[3]))).output);
        workers.close();`;
      writeFileSync(`${folder}/job.mjs`, program);
      const bun = "node_modules/@oven/bun-linux-x64/bin/bun";
      assertStringIncludes(run(folder, "timeout", "60", bun, "job.mjs", ...EXAMPLE), EXPECTED);
    }),
});

Deno.test("the example service runs on Node", async () => {
  using folder = temporaryFolder();
  install(folder.path, "--offline", npmTarball());
  await checkService("node", `${folder.path}/${INSTALLED}/examples/service/server.js`);
});

Deno.test("Jest loads the package with no configuration, and TypeScript finds its types in each way", () =>
  inTemporaryFolder((folder) => {
    install(folder, "--ignore-scripts", npmTarball(), ...USERS_TOOLS);
    writeFileSync(
      `${folder}/jute.test.js`,
      `const { XsltError } = require("@jute/xslt");
      const { compileFile } = require("@jute/xslt/files");
      const [stylesheet, source] = ${JSON.stringify(EXAMPLE)};
      test("transforms", () => {
        const { output } = compileFile(stylesheet).transform(require("node:fs").readFileSync(source));
        expect(output).toContain(${JSON.stringify(EXPECTED)});
        expect(() => compileFile("absent.xsl")).toThrow(XsltError);
      });`,
    );
    run(folder, "node_modules/.bin/jest", "--no-cache");
    const typed = `import { type Stylesheet, transform } from "@jute/xslt";
      import { compileFile } from "@jute/xslt/files";
      const sheet: Stylesheet = compileFile("a.xsl");
      // @ts-expect-error -- This shows that the declarations are found.
      export const output: number = transform(sheet, "").output;`;
    for (const extension of ["ts", "cts", "mts"]) writeFileSync(`${folder}/typed.${extension}`, typed);
    const tsc = ["--noEmit", "--strict", "--skipLibCheck", "--target", "es2022", "--module"];
    run(folder, "node_modules/.bin/tsc", ...tsc, "node16", "typed.cts", "typed.mts");
    run(folder, "node_modules/.bin/tsc", ...tsc, "commonjs", "typed.ts");
    deno(folder, "check", "typed.mts");
  }));

Deno.test("the tarball has its manual and the licences of what it bundles, and nothing of this machine", () =>
  inTemporaryFolder((folder) => {
    run(folder, "tar", "-xzf", npmTarball());
    const contents = `${folder}/package`;
    const text = (path: string) => readFileSync(`${contents}/${path}`, "utf8");
    const files = filesIn(contents);
    const links = files.filter((path) => path.endsWith(".md")).flatMap((page) =>
      Array.from(text(page).matchAll(/\]\((?![a-z]+:|#)([^)#\s]+)[^)]*\)/g), ([, path]) => join(dirname(page), path))
    );
    assert(links.includes("docs/api.md"));
    assertEquals(links.filter((path) => !existsSync(`${contents}/${path}`)), []);
    const licences = text("dist/npm/THIRD_PARTY_LICENSES.txt").split(/^== /m).slice(1);
    assertEquals(licences.map((section) => [section.split(" ")[0], /permi/i.test(section)]), [
      ["acorn", true],
      ["entities", true],
      ["minimist", true],
      ["parse5", true],
    ]);
    // A source map would give a path without its first slash, after some steps upwards.
    const { denoDir } = JSON.parse(deno(ROOT, "info", "--json"));
    const traces = [ROOT, denoDir, dirname(folder) + "/jute "].map((path) => path.slice(1)).concat("deno/npm/");
    assertEquals(files.filter((path) => traces.some((trace) => text(path).includes(trace))), []);
  }));
