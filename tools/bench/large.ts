/** The command on sources that are larger than the memory it may use. */
import { appendFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { orders } from "./data.ts";
import { COMMANDS } from "./engines.ts";
import { HERE, processTimes, run, SCRATCH, withPeakMemory } from "./tools.ts";
import { measureRow, row, type Settings } from "./workloads.ts";

export const STYLESHEETS = ["edit", "totals", "burst", "sparse", "identity"];
export const SOURCE = `${SCRATCH}/large.xml`;
export const OUTPUT = `${SCRATCH}/large`;
export const MEGABYTE = 1e6;
const PARTS = 100_000;

/** Writes a shop of about this size, by repeating its orders, and returns the number of orders. */
function writeShop(megabytes: number): number {
  const shop = orders(1);
  const start = shop.indexOf("  <order ");
  const end = shop.lastIndexOf("</shop>");
  const text = shop.slice(start, end);
  const block = new TextEncoder().encode(text);
  const repeats = Math.ceil((megabytes * MEGABYTE - start) / block.length);
  writeFileSync(SOURCE, shop.slice(0, start));
  for (let i = 0; i < repeats; i++) appendFileSync(SOURCE, block);
  appendFileSync(SOURCE, shop.slice(end));
  return repeats * (text.split("<order ").length - 1);
}

export function command(engine: string, name: string, params?: Record<string, string>): string[] {
  const stylesheet = `${HERE}/large/${name}.xsl`;
  return COMMANDS[engine]({ stylesheet, source: SOURCE, output: `${OUTPUT}/${engine}.out`, params });
}

/** The seconds and the peak megabytes of one run. */
export function measure(command: readonly string[]): [seconds: number, megabytes: number] {
  const start = performance.now();
  const { bytes } = withPeakMemory(command);
  return [(performance.now() - start) / 1000, bytes / MEGABYTE];
}

export function withShop(megabytes: number, use: (orders: number) => void): void {
  try {
    use(writeShop(megabytes));
  } finally {
    for (const path of [SOURCE, OUTPUT]) rmSync(path, { recursive: true, force: true });
  }
}

/** Peak memory on 3 GB. */
export function large(settings: Settings): void {
  withShop(3000 * settings.scale, () => {
    row(`${Math.round(statSync(SOURCE).size / MEGABYTE)} MB`, "jute s", "jute peak MB");
    for (const name of STYLESHEETS) {
      measureRow(name, settings, () => {
        rmSync(OUTPUT, { recursive: true, force: true });
        return measure(command("jute", name));
      });
    }
  });
}

/** Time on 300 MB against Saxon-HE, whose result must be the same byte for byte. */
export function largeTime(settings: Settings): void {
  withShop(300 * settings.scale, () => {
    row(`${Math.round(statSync(SOURCE).size / MEGABYTE)} MB`, "saxon s", "jute s", "jute/saxon");
    for (const name of STYLESHEETS) {
      measureRow(name, settings, () => {
        // Java's own limit is a quarter of the memory, which would make Saxon collect garbage more than it need.
        const saxon = command("saxon", name).toSpliced(1, 0, "-XX:MaxRAMPercentage=75", "-XX:+UseParallelGC");
        const [peer, jute] = processTimes([saxon, command("jute", name)], settings.runs).map((ms) => ms / 1000);
        run(["cmp", `${OUTPUT}/saxon.out`, `${OUTPUT}/jute.out`]);
        return [peer, jute, jute / peer];
      });
    }
  });
}

/** Peak memory for splitting 1 GB into 100,000 result documents. */
export function split(settings: Settings): void {
  withShop(1000 * settings.scale, (orders) => {
    const size = Math.floor(orders / (PARTS * settings.scale));
    row(`${Math.round(statSync(SOURCE).size / MEGABYTE)} MB`, "documents", "jute s", "jute peak MB");
    measureRow("split", settings, () => {
      const measured = measure(command("jute", "split", { size: String(size) }));
      const { length } = readdirSync(OUTPUT);
      if (length !== Math.ceil(orders / size)) throw new Error(`${length} documents were written`);
      return [String(length), ...measured];
    });
  });
}
