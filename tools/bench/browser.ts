/** `XSLTProcessor` in Chromium: the browser's own against the script file's, from a DOM to a DOM. */
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { CHROMIUM } from "../browser/browsers.ts";
import { scriptFile } from "../browser/examples.ts";
import { reportFrom } from "../browser/site.ts";
import { book } from "./data.ts";
import { fromDebian, HERE } from "./tools.ts";
import { row, type Settings, stylesheetNamed } from "./workloads.ts";

/** For each source, the milliseconds of Chromium's processor and of Jute's; or why there are none. */
type Report = { rows?: { name: string; first: number[]; warm: number[] }[]; load: number; error?: string };

export async function browser({ scale, seconds }: Settings): Promise<void> {
  const script = scriptFile();
  const sources = [0.01, 0.1, 1].map((size) => book(size * scale));
  const site = {
    "/index.html": `<!DOCTYPE html><script type="module" src="driver.js"></script>`,
    "/driver.js": readFileSync(`${HERE}/drivers/browser.js`, "utf8"),
    "/job.json": JSON.stringify({ script, sources, seconds, xslt: readFileSync(stylesheetNamed("render"), "utf8") }),
  };
  const program = CHROMIUM.program ?? fromDebian("chromium", "/usr/bin/chromium");
  const { rows, load, error } = await reportFrom<Report>(site, { ...CHROMIUM, program }, true);
  if (!rows) throw new Error(error);
  row("script", `${script.length} B`, `${gzipSync(script, { level: 9 }).length} B gz`, `${load.toFixed(0)} ms to load`);
  row("render.xsl", "first: own ms", "first: jute ms", "warm: own ms", "warm: jute ms", "own/jute");
  for (const { name, first, warm } of rows) row(name, ...first, ...warm, warm[0] / warm[1]);
}
