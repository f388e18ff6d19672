// Arguments: engine stylesheet source seconds output name=value... The engine is `saxonjs` or the path of a mod.ts.
// Prints the median milliseconds of the second half of the runs.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { pathToFileURL } from "node:url";

const [engine, stylesheet, source, seconds, output, ...assignments] = process.argv.slice(2);
const params = Object.fromEntries(assignments.map((assignment) => assignment.split(/=(.*)/s, 2)));
const bytes = new Uint8Array(readFileSync(source));
const baseUri = pathToFileURL(source).href;

function saxonJs() {
  const require = createRequire(`${process.cwd()}/`);
  const SaxonJS = require("saxon-js");
  execFileSync("node", [require.resolve("xslt3"), `-xsl:${stylesheet}`, `-export:${output}.sef.json`, "-nogo"]);
  const stylesheetInternal = JSON.parse(readFileSync(`${output}.sef.json`, "utf8"));
  return () => {
    const sourceText = new TextDecoder().decode(bytes);
    const result = SaxonJS.transform({
      stylesheetInternal,
      stylesheetParams: params,
      sourceText,
      sourceBaseURI: baseUri,
      destination: "serialized",
    });
    return new TextEncoder().encode(result.principalResult);
  };
}

async function product() {
  const { compile } = await import(pathToFileURL(engine).href);
  const resolver = (uri) => uri.startsWith("file:") ? new Uint8Array(readFileSync(new URL(uri))) : undefined;
  const stylesheetUri = pathToFileURL(stylesheet).href;
  const sheet = compile(resolver(stylesheetUri), { baseUri: stylesheetUri, resolver });
  return () => sheet.transform(bytes, { baseUri, resolver, params }).bytes();
}

const run = engine === "saxonjs" ? saxonJs() : await product();
const times = [];
let out;
for (const end = performance.now() + seconds * 1e3; times.length < 2 || performance.now() < end;) {
  const start = performance.now();
  out = run();
  times.push(performance.now() - start);
}
writeFileSync(output, out);
const warm = times.slice(times.length >> 1).sort((a, b) => a - b);
console.log(String(warm[warm.length >> 1]));
