/** `deno task install [--root FOLDER]`: installs the command, so that it needs neither this checkout nor a network. */
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundle, bundleCommand, DENO_FLAGS, ROOT } from "./build.ts";

const { values } = parseArgs({ options: { root: { type: "string" } } });
const chosen = values.root ?? Deno.env.get("DENO_INSTALL_ROOT") ?? `${homedir()}/.deno`;
// A task runs in the project's folder, but a relative path is meant from the caller's.
const root = resolve(Deno.env.get("INIT_CWD") ?? ".", chosen), bin = `${root}/bin`, library = `${root}/lib/jute`;
mkdirSync(bin, { recursive: true });
mkdirSync(library, { recursive: true });
bundleCommand(`${library}/cli.js`);
// `jute bundle` takes the engine from beside the command.
bundle("mod.ts", `${library}/mod.js`);

// A Deno that the launcher fetched lies within the checkout.
let deno = Deno.execPath();
if (deno.startsWith(`${ROOT}/`)) {
  rmSync(`${library}/deno`, { force: true });
  copyFileSync(deno, deno = `${library}/deno`);
}

const quoted = (path: string) => `'${path.replaceAll("'", `'\\''`)}'`;
const script = `#!/bin/sh\nexec ${quoted(deno)} run ${DENO_FLAGS} ${quoted(`${library}/cli.js`)} "$@"\n`;
writeFileSync(`${bin}/jute`, script, { mode: 0o755 });
console.log(`Installed ${bin}/jute`);
if (!Deno.env.get("PATH")?.split(delimiter).includes(bin)) console.log(`To use it: export PATH=${quoted(bin)}:"$PATH"`);
