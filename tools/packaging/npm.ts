/** `deno task npm`: builds the npm tarball in `dist/`, with the module, its types, the command, the script and the manual. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import {
  bundle,
  bundleCommand,
  bundleScript,
  CONFIG,
  copyPackage,
  deno,
  DENO_FLAGS,
  inTemporaryFolder,
  ROOT,
  run,
} from "./build.ts";
import { addManual } from "./manual.ts";

const tarball = inTemporaryFolder((folder) => {
  // `deno pack` gives the manifest and the declarations of the module, which has no dependency.
  copyPackage(folder, { exports: { ".": "./mod.ts" } });
  deno(folder, "pack", "--allow-dirty", "--no-source-maps", "--output", "module.tgz");
  run(folder, "tar", "-xzf", "module.tgz");

  const contents = `${folder}/package`;
  // One file in place of the module's hundreds, beside their declarations.
  bundle("mod.ts", `${contents}/mod.js`);
  // `jute bundle` takes the engine from beside the command.
  bundleCommand(`${contents}/cli.js`);
  bundleScript(`${contents}/jute.browser.js`);
  copyFileSync(`${import.meta.dirname}/npm_command.cjs`, `${contents}/jute.cjs`);
  addManual(contents);
  const packed = JSON.parse(readFileSync(`${contents}/package.json`, "utf8"));
  const manifest = {
    ...packed,
    exports: { ...packed.exports, "./jute.browser.js": "./jute.browser.js" },
    description: "An XSLT 3.0 and XPath 3.1 processor in pure TypeScript",
    license: CONFIG.license,
    files: [
      "mod.js",
      "mod.d.ts",
      "src/**/*.d.ts",
      "cli.js",
      "cli.js.map",
      "linker.js",
      "runtime.js",
      "jute.browser.js",
      "docs",
      "examples",
    ],
    config: { denoFlags: DENO_FLAGS, denoVersion: Deno.version.deno, oldestDeno: "2.8" },
    engines: { node: ">=20" },
    bin: { jute: "jute.cjs" },
  };
  writeFileSync(`${contents}/package.json`, JSON.stringify(manifest, undefined, 2));
  mkdirSync(`${ROOT}/dist`, { recursive: true });
  return run(contents, "npm", "pack", "--silent", "--pack-destination", `${ROOT}/dist`).trim();
});
console.log(`${ROOT}/dist/${tarball}`);
