// Arguments: library rules [source seconds output]. Prints the median milliseconds of the second half of the runs, from
// the bytes of the source to those of its SVRL. Without a source, prints the milliseconds that compiling takes.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";

const [library, sch, file, seconds, output] = process.argv.slice(2);
const { compileSchematron } = await import(pathToFileURL(library));
const resolver = (uri) => existsSync(new URL(uri)) ? readFileSync(new URL(uri)) : undefined;
const begun = performance.now();
const rules = compileSchematron(readFileSync(sch), { baseUri: pathToFileURL(sch), resolver });
if (file === undefined) console.log(performance.now() - begun);
else {
  const source = readFileSync(file);
  const options = { baseUri: pathToFileURL(file) };
  const times = [];
  let report;
  for (const end = performance.now() + 1000 * seconds; times.length < 2 || performance.now() < end;) {
    const start = performance.now();
    report = new TextEncoder().encode(rules.validate(source, options).svrl());
    times.push(performance.now() - start);
  }
  writeFileSync(output, report);
  const warm = times.slice(times.length >> 1).sort((a, b) => a - b);
  console.log(warm[warm.length >> 1]);
}
