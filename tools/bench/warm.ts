/** Warm times, from source bytes to result bytes. */
import { DOCBOOK_WORKLOAD } from "./docbook.ts";
import { DRIVERS } from "./engines.ts";
import { run, SCRATCH, scratchFile, withPeakMemory } from "./tools.ts";
import { SCHEMATRON_WORKLOAD } from "./validator.ts";
import {
  bestOfTurns,
  measureRow,
  peersFor,
  requireSameResults,
  row,
  type Settings,
  SMALL_STYLESHEETS,
  summaryRows,
} from "./workloads.ts";

const WORKLOADS = [...SMALL_STYLESHEETS, DOCBOOK_WORKLOAD, SCHEMATRON_WORKLOAD];

/** Each workload on Jute and on its peers. */
export function warm(settings: Settings): void {
  const { peers, scale, seconds } = settings;
  const ratios: number[] = [];
  row("workload", ...[...peers, "jute"].map((engine) => `${engine} ms`), "best peer/jute");
  for (const workload of WORKLOADS) {
    const { name, source, contentOf } = workload;
    measureRow(name, settings, () => {
      const stylesheet = workload.stylesheet();
      const input = scratchFile("source.xml", source(scale));
      const engines = [...peersFor(stylesheet, peers), "jute"];
      const outputs = engines.map((engine) => `${SCRATCH}/${name}.${engine}.out`);
      const times = bestOfTurns(
        engines,
        settings,
        (engine, i) => Number(run([...DRIVERS[engine](), stylesheet, input, String(seconds), outputs[i]])),
      );
      const { jute, ...others } = Object.fromEntries(engines.map((engine, i) => [engine, times[i]]));
      requireSameResults(outputs, contentOf);
      const ratio = engines.length > 1 ? Math.min(...Object.values(others)) / jute : undefined;
      // The join is quadratic for the peers, so it would flatter the mean.
      if (ratio && name !== "join") ratios.push(ratio);
      return [...peers.map((peer) => others[peer]), jute, ratio];
    });
  }
  summaryRows(ratios);
}

/** Each workload on Jute, at its size and at ten times that. */
export function scaling(settings: Settings): void {
  row("workload", "ms", "ms at 10×", "time ratio", "peak MB", "peak MB at 10×", "memory ratio");
  for (const { name, stylesheet, source } of WORKLOADS) {
    measureRow(name, settings, () => {
      const inputs = [1, 10].map((factor) => scratchFile(`source${factor}.xml`, source(settings.scale * factor)));
      const megabytes: number[] = [];
      const seconds = String(settings.seconds);
      const [small, large] = bestOfTurns(inputs, settings, (input, i) => {
        const { output, bytes } = withPeakMemory([...DRIVERS.jute(), stylesheet(), input, seconds, `${name}.jute.out`]);
        megabytes[i] = bytes / 1e6;
        return Number(output);
      });
      return [small, large, large / small, ...megabytes, megabytes[1] / megabytes[0]];
    });
  }
}
