/** Whole processes that start from an export, and with threads. */
import { readFileSync } from "node:fs";
import { orders } from "./data.ts";
import { htmlContent, portableHtmlJob } from "./docbook.ts";
import { COMMANDS, installedJute, type Transformation, tunedForShortRun } from "./engines.ts";
import { HERE, processTimes, run, SCRATCH, scratchFile } from "./tools.ts";
import { validator } from "./validator.ts";
import { essence, measureRow, message, requireSameResults, row, type Settings } from "./workloads.ts";

type Job = Omit<Transformation, "output">;

/** The times of some commands, whose results must be the same. */
function times(
  runs: [engine: string, job: Job][],
  settings: Settings,
  contentOf = essence,
  tuned = tunedForShortRun,
): number[] {
  const outputs = runs.map((_, i) => `${SCRATCH}/export.${i}.out`);
  const commands = runs.map(([engine, job], i) => [
    ...tuned(COMMANDS[engine]({ ...job, output: outputs[i] })),
    ...engine === "jute" ? ["--no-cache"] : [],
  ]);
  const values = processTimes(commands, settings.runs);
  requireSameResults(outputs, contentOf);
  return values;
}

export function fromExport(settings: Settings): void {
  const compare = (peer: string, job: Job, contentOf = essence, tuned = tunedForShortRun) => {
    const stylesheet = `${SCRATCH}/exported.jute`;
    run([installedJute(), job.stylesheet, "--export", stylesheet, "--quiet"]);
    const [theirs, source, exported] = times(
      [[peer, job], ["jute", job], ["jute", { ...job, stylesheet }]],
      settings,
      contentOf,
      tuned,
    );
    return [peer, theirs, source, exported, exported / theirs];
  };
  row("", "peer", "peer ms", "source ms", "export ms", "export/peer");
  measureRow("docbook", settings, () => compare("libxslt", portableHtmlJob(), htmlContent));
  const job = {
    stylesheet: scratchFile("validator.xsl", validator(1000)),
    source: scratchFile("message.xml", message()),
  };
  measureRow("compile", settings, () => compare("saxon", job));
  measureRow("plain-java", settings, () => compare("saxon", job, essence, (command) => command));
}

/** About 30 MB: the customers and products of one shop, with its orders over and over. */
function largeShop(megabytes: number): string {
  const shop = orders(1);
  const start = shop.indexOf("  <order ");
  const end = shop.lastIndexOf("</shop>");
  const copies = Math.ceil((megabytes * 1e6 - start) / (end - start));
  return shop.slice(0, start) + shop.slice(start, end).repeat(copies) + shop.slice(end);
}

export function threads(settings: Settings): void {
  row("", "one ms", "two ms", "one/two");
  measureRow("threads", settings, () => {
    const text = readFileSync(`${HERE}/workloads/threads.xsl`, "utf8");
    const source = scratchFile("shop.xml", largeShop(30 * settings.scale));
    const job = (
      count: number,
    ): [string, Job] => ["jute", {
      stylesheet: scratchFile(`threads${count}.xsl`, text.replace('threads="2"', `threads="${count}"`)),
      source,
    }];
    const [one, two] = times([job(1), job(2)], settings, (file) => readFileSync(file, "utf8"));
    return [one, two, one / two];
  });
}
