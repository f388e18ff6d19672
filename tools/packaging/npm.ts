/**
 * `deno task npm`: builds in `dist/npm/` what `package.json` names, and packs the tarball in `dist/`. When npm installs
 * from a git URL it runs this with `--no-pack`, and does the packing itself.
 */
import { cpSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import {
  bundle,
  bundleCommand,
  bundleScript,
  CONFIG,
  copyPackage,
  deno,
  inTemporaryFolder,
  ROOT,
  run,
  useStandIns,
} from "./build.ts";
import { writeLicences } from "./licences.ts";

const FOLDER = `${ROOT}/dist/npm`;

/** Changes a built file. It fails if nothing changes, so that a new bundler cannot make it miss unnoticed. */
function rewrite(name: string, change: (text: string) => string): void {
  const text = readFileSync(`${FOLDER}/${name}`, "utf8");
  const changed = change(text);
  if (changed === text) throw new Error(`Expected something to rewrite in ${name}`);
  writeFileSync(`${FOLDER}/${name}`, changed);
}

/**
 * Each entry comes in three forms. Bundlers and browsers get `.js`, an ES module that they can shake. Node gets `.cjs`,
 * also by `import`, for which `.mjs` passes on its exports. So no program loads two engines, whose classes would differ.
 */
async function writeLibrary(): Promise<void> {
  for (const [extension, format] of [["js", "esm"], ["cjs", "cjs"]]) {
    bundle(CONFIG.exports["."], `${FOLDER}/mod.${extension}`, `--format=${format}`);
    bundle(CONFIG.exports["./files"], `${FOLDER}/files.${extension}`, `--format=${format}`, "--external=*/../mod.ts");
    rewrite(`files.${extension}`, (text) => text.replaceAll('"../../mod.ts"', `"./mod.${extension}"`));
  }
  // A worker loads the engine by its URL.
  const meta = 'var import_meta = { get url() { return require("node:url").pathToFileURL(__filename).href; } };';
  rewrite("mod.cjs", (text) => text.replace(/^var import_meta = \{\};$/m, meta));
  // `require` is there in every Node 20, and is the one that Jest can mock.
  rewrite("files.cjs", (text) => text.replaceAll("process.getBuiltinModule(", "require("));
  for (const entry of ["mod", "files"]) {
    const names = Object.keys(await import(pathToFileURL(`${FOLDER}/${entry}.js`).href)).join(", ");
    writeFileSync(`${FOLDER}/${entry}.mjs`, `import all from "./${entry}.cjs";\nexport const { ${names} } = all;\n`);
  }
}

/** The declarations count as CommonJS, which TypeScript lets both kinds of module import. */
function writeDeclarations(): void {
  inTemporaryFolder((folder) => {
    copyPackage(folder, { exports: { ".": CONFIG.exports["."], "./files": CONFIG.exports["./files"] } });
    deno(folder, "pack", "--allow-dirty", "--no-source-maps", "--output", "module.tgz");
    run(folder, "tar", "-xzf", "module.tgz");
    for (const path of globSync("**/*.d.ts", { cwd: `${folder}/package` })) {
      mkdirSync(dirname(`${FOLDER}/types/${path}`), { recursive: true });
      cpSync(`${folder}/package/${path}`, `${FOLDER}/types/${path}`);
    }
  });
  writeFileSync(`${FOLDER}/types/package.json`, '{ "type": "commonjs" }\n');
  for (const [entry, target] of [["mod", "mod.js"], ["files", "src/files/mod.js"]]) {
    for (const extension of ["ts", "cts", "mts"]) {
      writeFileSync(`${FOLDER}/${entry}.d.${extension}`, `export * from "./types/${target}";\n`);
    }
  }
}

function writeCommand(): void {
  // `jute bundle` takes the engine from `mod.js` beside the command.
  bundleCommand(`${FOLDER}/cli.js`);
  cpSync(`${import.meta.dirname}/older_node.cjs`, `${FOLDER}/older_node.cjs`);
  // The import is in the command's own file, since that is also what its workers load.
  rewrite("cli.js", (text) => `#!/usr/bin/env node\nimport "./older_node.cjs";\n${text}`);
  rewrite("cli.js.map", (text) => text.replace(/("mappings": *")/, "$1;;"));
}

/** Leaves in each source map only what a stack needs, and nothing of the machine that built it. */
function cleanSourceMaps(): void {
  for (const name of globSync("*.map", { cwd: FOLDER })) {
    rewrite(name, (text) => {
      const map = JSON.parse(text);
      const sources = map.sources.map((path: string) =>
        path.replace(/^.*\/npm\/[^/]+\/((?:@[^/]+\/)?[^/]+)\/(\d[^/]*)\//, "npm:$1@$2/").replace(/^(\.\.\/)+/, "")
      );
      return JSON.stringify({ ...map, sources, sourcesContent: undefined });
    });
  }
}

// The package is then the same whether or not JSR can be reached.
useStandIns();
rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
await writeLibrary();
writeDeclarations();
writeCommand();
bundleScript(`${FOLDER}/jute.browser.js`);
cleanSourceMaps();
writeLicences(`${FOLDER}/THIRD_PARTY_LICENSES.txt`);
if (!Deno.args.includes("--no-pack")) {
  const flags = ["--silent", "--ignore-scripts", "--pack-destination", `${ROOT}/dist`];
  // Before version 11, npm runs `prepare` in spite of the flag, and that may print.
  console.log(`${ROOT}/dist/${run(ROOT, "npm", "pack", ...flags).trim().split("\n").at(-1)}`);
}
