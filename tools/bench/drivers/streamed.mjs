// Transforms a file with the library as a stream, on Node or Deno, and forces no collection.
// Usage: streamed.mjs LIBRARY STYLESHEET SOURCE. It prints the number of bytes of the results.
import { createReadStream, readFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";

const [library, stylesheet, source] = process.argv.slice(2);
const { compile, transformStream } = await import(pathToFileURL(library).href);
let size = 0;
const options = {
  baseOutputUri: "file:///results/principal.xml",
  onResultDocument(_uri, result) {
    size += result.bytes().length;
  },
};
for await (const bytes of transformStream(compile(readFileSync(stylesheet)), createReadStream(source), options)) {
  size += bytes.length;
}
console.log(size);
