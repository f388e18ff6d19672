/** Runs test files on Node, with a `Deno.test` of its own. `main.ts` gives it the plan. */
import { writeFileSync } from "node:fs";
import { register } from "node:module";
import process from "node:process";
import { pathToFileURL } from "node:url";

const { aliases, tests, report } = JSON.parse(process.argv[2]);
const counts = { passed: 0, failed: 0 };
const declared = [];
register("./hooks.mjs", import.meta.url, { data: aliases });

/** A test or step from its name, options and function, of which any may be given as an option. */
function definition(parts) {
  const named = (part) => typeof part === "string" ? { name: part } : typeof part === "function" ? { fn: part } : part;
  return Object.assign({}, ...parts.map(named));
}

async function succeeds(name, action) {
  try {
    await action();
    return true;
  } catch (error) {
    console.log(`FAILED ${name}\n${error?.stack ?? error}\n`);
    counts.failed++;
    return false;
  }
}

async function perform(within, { name, fn, ignore }) {
  const title = `${within}: ${name}`;
  const context = { name, step: (...parts) => perform(title, definition(parts)) };
  if (!ignore && await succeeds(title, () => fn(context))) counts.passed++;
}

// Tests use this, which Node 20 lacks. The architecture test keeps it out of the source.
Promise.withResolvers ??= () => {
  const resolvers = {};
  resolvers.promise = new Promise((resolve, reject) => Object.assign(resolvers, { resolve, reject }));
  return resolvers;
};
globalThis.Deno = { test: (...parts) => declared.push(definition(parts)) };
for (const path of tests) {
  await succeeds(path, () => import(pathToFileURL(path)));
  for (const test of declared.splice(0)) await perform(path, test);
}
writeFileSync(report, JSON.stringify(counts));
