// One side of a comparison between Jute's JavaScript API and a package from npm, on Node or Deno.
// Usage: library.mjs JOB SIDE FILE. It prints the milliseconds that the job took, and those of the processor.
// With the side "check", it runs both sides and fails unless they give the same values.
import { deepStrictEqual } from "node:assert";
import { createReadStream, readFileSync } from "node:fs";
import process from "node:process";

const [job, side, file] = process.argv.slice(2);
const jute = () => import("./jute.mjs");

/** Builds what `toObject` does for each outermost element of a name, as a user of a SAX parser would. */
function objectBuilder(parser, recordName, take) {
  const open = [];
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length === 0 && name !== recordName) return;
    let object;
    for (const key in attributes) (object ??= {})[`@${key}`] = attributes[key];
    open.push({ object, text: "", hasChildren: false });
  });
  parser.on("text", (text) => {
    if (open.length > 0) open[open.length - 1].text += text;
  });
  parser.on("closetag", ({ name }) => {
    if (open.length === 0) return;
    const { object, text, hasChildren } = open.pop();
    if (object && (hasChildren ? text.trim() : text)) object["#text"] = text;
    const value = object ?? (text || null);
    if (open.length === 0) return take(value);
    const parent = open[open.length - 1];
    const siblings = (parent.object ??= {})[name];
    parent.hasChildren = true;
    if (Array.isArray(siblings)) siblings.push(value);
    else parent.object[name] = siblings === undefined ? value : [siblings, value];
  });
}

const XPATH = "/shop/product[@sku = $sku]/title";
const CALLS = 50_000;

/** For each job and side, a function that gets ready, and returns the work to be timed. That passes its values on. */
const JOBS = {
  records: {
    async jute() {
      const { records } = await jute();
      return async (take) => {
        for await (const order of records(createReadStream(file), "order")) take(order.toObject());
      };
    },
    async peer() {
      const { SaxesParser } = await import("saxes");
      return async (take) => {
        const parser = new SaxesParser({ position: false });
        objectBuilder(parser, "order", take);
        for await (const text of createReadStream(file, "utf8")) parser.write(text);
        parser.close();
      };
    },
  },
  objects: {
    async jute() {
      const { parseXml } = await jute();
      const text = readFileSync(file, "utf8");
      return (take) => take(parseXml(text).toObject());
    },
    async peer() {
      const { XMLParser } = await import("fast-xml-parser");
      const text = readFileSync(file, "utf8");
      const parser = new XMLParser({
        ignoreAttributes: false,
        attributeNamePrefix: "@",
        parseTagValue: false,
        ignoreDeclaration: true,
        jPath: false,
        processEntities: { enabled: true, maxTotalExpansions: Infinity },
      });
      return (take) => take(parser.parse(text));
    },
  },
  xpath: {
    async jute() {
      const { compileXPath, parseXml } = await jute();
      const document = parseXml(readFileSync(file));
      const title = compileXPath(XPATH, { variables: ["sku"] });
      return (take) => {
        for (let i = 0; i < CALLS; i++) take(title.string(document, { variables: { sku: `p${i % 2}` } }));
      };
    },
    async peer() {
      const { default: { evaluateXPathToString } } = await import("fontoxpath");
      const { parseXmlDocument } = await import("slimdom");
      const document = parseXmlDocument(readFileSync(file, "utf8"));
      return (take) => {
        for (let i = 0; i < CALLS; i++) take(evaluateXPathToString(XPATH, document, null, { sku: `p${i % 2}` }));
      };
    },
  },
};

async function valuesOf(prepare) {
  const values = [];
  await (await prepare())((value) => values.push(value));
  return values;
}

if (side === "check") {
  const values = await valuesOf(JOBS[job].jute);
  if (!values[0]) throw new Error("There are no values");
  deepStrictEqual(values, await valuesOf(JOBS[job].peer));
} else {
  const work = await JOBS[job][side]();
  const [start, usage] = [performance.now(), process.cpuUsage()];
  await work((value) => globalThis.latest = value);
  const { user, system } = process.cpuUsage(usage);
  console.log(performance.now() - start, (user + system) / 1000);
}
