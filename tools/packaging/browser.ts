/** `deno task browser [FILE]`: builds the script file for pages, by default as `dist/jute.browser.js`. */
import { mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { bundleScript, ROOT } from "./build.ts";

// A task runs in the project's folder, but a relative path is meant from the caller's.
const output = resolve(Deno.env.get("INIT_CWD") ?? ".", Deno.args[0] ?? `${ROOT}/dist/jute.browser.js`);
mkdirSync(dirname(output), { recursive: true });
bundleScript(output);
console.log(output);
