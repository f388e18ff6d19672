/** The JavaScript API against the packages that people use for the same jobs. */
import { copyFileSync, existsSync } from "node:fs";
import { SOURCE, withShop } from "./large.ts";
import { HERE, run, SCRATCH, scratchFile, withPeakMemory } from "./tools.ts";
import { bestOfTurns, measureRow, row, type Settings } from "./workloads.ts";

const PEERS = ["saxes@6.0.0", "fast-xml-parser@5.12.1", "fontoxpath@3.34.0", "slimdom@4.3.5"];
const FOLDER = `${SCRATCH}/library`;
const HOSTS: Record<string, readonly string[]> = {
  deno: [Deno.execPath(), "run", "--allow-all", "--no-config", "--node-modules-dir=manual"],
  node: ["node"],
};

/** So small a document that a call's own cost shows. */
const TWO_PRODUCTS =
  `<shop><product sku="p0"><title>Twine</title></product><product sku="p1"><title>Sacks</title></product></shop>`;

const driver = (host: string, ...args: string[]): string[] => [...HOSTS[host], `${FOLDER}/library.mjs`, ...args];

function prepare(): void {
  if (!existsSync(`${FOLDER}/node_modules`)) run(["npm", "install", "--prefix", FOLDER, ...PEERS]);
  run([Deno.execPath(), "bundle", "--no-config", "--output", `${FOLDER}/jute.mjs`, `${HERE}/../../mod.ts`]);
  copyFileSync(`${HERE}/drivers/library.mjs`, `${FOLDER}/library.mjs`);
}

/** Times a job on each host. Each turn is a new process, so the times include warming up. */
function compare(job: string, file: string, settings: Settings): void {
  for (const host of Object.keys(HOSTS)) {
    measureRow(`${job}-${host}`, settings, () => {
      const processor = [Infinity, Infinity];
      const [peer, own] = bestOfTurns(["peer", "jute"], settings, (side, i) => {
        const [elapsed, used] = run(driver(host, job, side, file)).split(" ").map(Number);
        processor[i] = Math.min(processor[i], used);
        return elapsed;
      });
      return [peer, own, peer / own, processor[0] / processor[1]];
    });
  }
}

/** `records` against saxes, `toObject` against fast-xml-parser, and `compileXPath` against fontoxpath. */
export function library(settings: Settings): void {
  const products = scratchFile("products.xml", TWO_PRODUCTS);
  prepare();
  withShop(1, () => ["records", "objects"].forEach((job) => run(driver("node", job, "check", SOURCE))));
  run(driver("node", "xpath", "check", products));
  row("", "peer ms", "jute ms", "peer/jute", "the same, CPU");
  withShop(100 * settings.scale, () => ["records", "objects"].forEach((job) => compare(job, SOURCE, settings)));
  compare("xpath", products, settings);
}

/** The peak memory of `records` with `toObject` on 3 GB. */
export function recordsMemory(settings: Settings): void {
  prepare();
  row("", "peak MB");
  withShop(3000 * settings.scale, () => {
    for (const host of Object.keys(HOSTS)) {
      measureRow(host, settings, () => [withPeakMemory(driver(host, "records", "jute", SOURCE)).bytes / 1e6]);
    }
  });
}
