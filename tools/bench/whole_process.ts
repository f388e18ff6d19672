/** The time and memory of each engine's own command, from start to exit. */
import { statSync } from "node:fs";
import { orders } from "./data.ts";
import { htmlContent, portableHtmlJob } from "./docbook.ts";
import { COMMANDS, installedJute, PROJECT, type Transformation, tunedForShortRun } from "./engines.ts";
import { validator } from "./validator.ts";
import { processTimes, SCRATCH, scratchFile, withPeakMemory } from "./tools.ts";
import {
  bestOfTurns,
  essence,
  measureRow,
  message,
  peersFor,
  requireSameResults,
  row,
  type Settings,
  stylesheetNamed,
} from "./workloads.ts";

type Job = Omit<Transformation, "output">;

const peersOf = (settings: Settings) => settings.peers.filter((peer) => peer in COMMANDS);

function header(settings: Settings, unit: string): void {
  const peers = peersOf(settings);
  row("", ...[...peers, "jute"].map((engine) => `${engine} ${unit}`), ...peers.map((peer) => `jute/${peer}`));
}

/** The cells of a row: a measure of each engine's command, and then Jute's as a multiple of each peer's. */
function compare(job: Job, settings: Settings, measure: (commands: string[][]) => number[], contentOf = essence) {
  const peers = peersOf(settings);
  const engines = [...peersFor(job.stylesheet, peers), "jute"];
  const outputs = engines.map((engine) => `${SCRATCH}/process.${engine}.out`);
  const measures = measure(engines.map((engine, i) => COMMANDS[engine]({ ...job, output: outputs[i] })));
  const values = Object.fromEntries(engines.map((engine, i) => [engine, measures[i]]));
  requireSameResults(outputs, contentOf);
  return [
    ...[...peers, "jute"].map((engine) => values[engine]),
    ...peers.map((peer) => values[peer] && values.jute / values[peer]),
  ];
}

export function wholeProcess(settings: Settings): void {
  const time = (commands: string[][]) => processTimes(commands.map(tunedForShortRun), settings.runs);
  const source = scratchFile("message.xml", message());
  row("", "empty Deno ms", "jute ms", "jute/Deno");
  measureRow("example", settings, () => {
    const example = ["xsl", "xml"].map((type) => `${PROJECT}/examples/invoice/invoice.${type}`);
    const emptyProgram = [Deno.execPath(), "run", "--no-config", scratchFile("empty.js", "")];
    const [empty, jute] = time([emptyProgram, [installedJute(), ...example]]);
    return [empty, jute, jute / empty];
  });
  header(settings, "ms");
  measureRow("small", settings, () => compare({ stylesheet: stylesheetNamed("report"), source }, settings, time));
  measureRow("docbook", settings, () => compare(portableHtmlJob(), settings, time, htmlContent));
  // On so small a source, nearly all the time goes to starting and compiling.
  measureRow("compile", settings, () => {
    return compare({ stylesheet: scratchFile("validator.xsl", validator(1000)), source }, settings, time);
  });
}

/** Peak memory for a transformation that needs the whole tree of 98 MB, as a multiple of the source's size. */
export function memory(settings: Settings): void {
  header(settings, "×");
  measureRow("report", settings, () => {
    const source = scratchFile("source.xml", orders(10 * settings.scale));
    const multiple = (command: string[]) => withPeakMemory(command).bytes / statSync(source).size;
    const job = { stylesheet: stylesheetNamed("report"), source };
    return compare(job, settings, (commands) => bestOfTurns(commands, settings, multiple));
  });
}
