/** The workloads that have small stylesheets, and what the modes of the benchmark share. */
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { book, orders } from "./data.ts";
import { HERE } from "./tools.ts";

export interface Workload {
  readonly name: string;
  stylesheet(): string;
  source(scale: number): string;
  /** What of an output file is compared, if not its `essence`. */
  contentOf?(file: string): string;
}

/** The command line's choices. */
export interface Settings {
  readonly peers: readonly string[];
  readonly scale: number;
  /** How long a driver repeats each transformation. */
  readonly seconds: number;
  /** How often a whole process is timed. */
  readonly runs: number;
  /** How many turns each side of a comparison gets. */
  readonly rounds: number;
  /** The folder in which public repositories are checked out, each in `OWNER/NAME`. */
  readonly checkouts?: string;
  /** Files that list more real jobs. */
  readonly jobLists: readonly string[];
  selects(name: string): boolean;
}

/** The path of a file in the checkout of a public repository. */
export function checkedOut({ checkouts }: Settings, repo: string, path: string): string {
  if (checkouts === undefined) throw new Error("Name the folder of checkouts with --checkouts");
  const file = resolve(checkouts, repo, path);
  if (!existsSync(file)) throw new Error(`Expected ${file}: check out the GitHub repository ${repo} there`);
  return file;
}

export const stylesheetNamed = (name: string) => `${HERE}/workloads/${name}.xsl`;

function workload(name: string, source: Workload["source"], stylesheet = name): Workload {
  return { name, stylesheet: () => stylesheetNamed(stylesheet), source };
}

/** About 5 KB of orders. */
export const message = (scale = 1) => orders(0.0005 * scale);

export const SMALL_STYLESHEETS: readonly Workload[] = [
  workload("identity", book),
  workload("render", book),
  workload("report", orders),
  workload("recurse", orders),
  workload("group", orders),
  workload("text", book),
  workload("recover", orders),
  workload("json", orders),
  workload("message", message, "report"),
  workload("join", (scale) => orders(scale / 10)),
];

/** The peers that can run a stylesheet: libxslt has only XSLT 1.0. */
export function peersFor(stylesheet: string, peers: readonly string[]): string[] {
  const isXslt1 = /<xsl:stylesheet[^>]*version=.1\.0/.test(readFileSync(stylesheet, "utf8"));
  return peers.filter((peer) => isXslt1 || peer !== "libxslt");
}

/** An output without what serializers may differ in: the XML declaration, the doctype and line breaks between tags. */
export function essence(file: string): string {
  return readFileSync(file, "utf8").replace(/^<\?xml.*?\?>|<!DOCTYPE[^>]*>/gi, "").replace(/>\s+</g, "><").trim();
}

/** Throws unless every output has the content of the first, so that no time counts for a wrong result. */
export function requireSameResults(outputs: readonly string[], contentOf = essence): void {
  const expected = contentOf(outputs[0]);
  const wrong = outputs.slice(1).find((output) => contentOf(output) !== expected);
  if (wrong) throw new Error(`${wrong} differs from ${outputs[0]}`);
}

/** The least measure of each side. They take turns, so that a slow spell of the machine falls on no one side alone. */
export function bestOfTurns<T>(
  sides: readonly T[],
  { rounds }: Settings,
  measure: (side: T, index: number) => number,
): number[] {
  const turns = Array.from({ length: rounds }, () => sides.map(measure));
  return sides.map((_, i) => Math.min(...turns.map((turn) => turn[i])));
}

/** Prints a row of a table. */
export function row(name: string, ...cells: readonly (string | number | undefined)[]): void {
  const shown = cells.map((cell) => typeof cell === "number" ? String(Number(cell.toPrecision(3))) : cell ?? "-");
  console.log(name.padEnd(24) + shown.map((cell) => cell.padStart(15)).join(""));
}

/** Prints the geometric mean and the least of some ratios. */
export function summaryRows(ratios: readonly number[]): void {
  if (ratios.length === 0) return;
  row("geometric mean", Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length));
  row("worst", Math.min(...ratios));
}

/** Measures one row, if it is selected. A failure is shown in its place, and sets the exit code. */
export function measureRow(name: string, settings: Settings, measure: () => (string | number | undefined)[]): void {
  if (!settings.selects(name)) return;
  try {
    row(name, ...measure());
  } catch (error) {
    console.log(`${name.padEnd(24)}FAILED: ${(error as Error).message}`);
    Deno.exitCode = 1;
  }
}
