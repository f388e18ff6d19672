/** `deno task install [--root FOLDER]`: installs the command, so that it needs neither this checkout nor a network. */
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundle, bundleCommand, ROOT, run } from "./build.ts";
import { launcher, quoted } from "./launchers.ts";
import { acceptedFlags, V8_FLAGS } from "./v8_flags.ts";

const { values } = parseArgs({ options: { root: { type: "string" } } });
const chosen = values.root ?? Deno.env.get("DENO_INSTALL_ROOT") ?? `${homedir()}/.deno`;
// A task runs in the project's folder, but a relative path is meant from the caller's.
const root = resolve(Deno.env.get("INIT_CWD") ?? ".", chosen);
const bin = join(root, "bin");
const library = `${root}/lib/jute`;
mkdirSync(bin, { recursive: true });
mkdirSync(library, { recursive: true });
bundleCommand(`${library}/cli.js`);
// `jute bundle` takes the engine from beside the command.
bundle("mod.ts", `${library}/mod.js`);

// A Deno that the launcher fetched lies within the checkout. On Windows, the script finds Deno only beside the command.
const { os } = Deno.build;
let deno = Deno.execPath();
if (deno.startsWith(`${ROOT}/`) || os === "windows") {
  const copy = `${library}/${basename(deno)}`;
  rmSync(copy, { force: true });
  copyFileSync(deno, copy);
  deno = copy;
}

const v8Flags = acceptedFlags(deno, V8_FLAGS);
for (const flag of V8_FLAGS.filter((flag) => !v8Flags.includes(flag))) {
  console.log(`This Deno lacks V8's flag ${flag}. The command works without it, but may be slower`);
}
const [name, script] = launcher(os, deno, v8Flags, `${library}/cli.js`);
writeFileSync(join(bin, name), script, { mode: 0o755 });
// The first start compiles all of the command, and Deno keeps the code for later ones.
if (os !== "windows") run(root, join(bin, name), "--version");
console.log(`Installed ${join(bin, name)}`);
if (!Deno.env.get("PATH")?.split(delimiter).includes(bin)) {
  console.log(`To use it: ${os === "windows" ? `add ${bin} to PATH` : `export PATH=${quoted(bin)}:"$PATH"`}`);
}
