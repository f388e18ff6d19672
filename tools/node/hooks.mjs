/** Lets Node import the project's TypeScript, with the packages that are installed beside this file. */
import { readFileSync } from "node:fs";
import { transform } from "esbuild";

let aliases;

export function initialize(given) {
  aliases = given;
}

export function resolve(specifier, context, next) {
  if (!context.parentURL?.startsWith("file:") || context.parentURL.includes("/node_modules/")) return next(specifier);
  const name = specifier.startsWith(".") ? new URL(specifier, context.parentURL).href : specifier;
  return next(aliases[name] ?? name, { ...context, parentURL: import.meta.url });
}

export async function load(url, context, next) {
  // The transpiler drops the attribute that says so.
  if (url.endsWith(".json")) return next(url, { ...context, importAttributes: { type: "json" } });
  if (!url.endsWith(".ts")) return next(url, context);
  const options = { loader: "ts", target: "node20", sourcefile: url };
  const { code } = await transform(readFileSync(new URL(url), "utf8"), options);
  return { format: "module", source: code, shortCircuit: true };
}
