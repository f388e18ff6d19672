/** `--coverage FILE`: how often each line, branch, template and function has run, in lcov's format. */
import type { Location, TracePoint, Tracer } from "../../../mod.ts";
import { fileUrl, pathOf, unescaped } from "../../host/paths.ts";
import { nameAndPlace, placeOf } from "./places.ts";
import { isCallable } from "./profile.ts";

/** How many of the constructs that never ran the summary names. */
const MOST_LISTED = 20;

interface Counter {
  readonly point: TracePoint;
  hits: number;
}

/** One way through an `xsl:if` or `xsl:choose`. */
interface Way {
  readonly choice: Counter;
  /** Undefined for the way that no element stands for, which is taken when no test holds. */
  readonly branch: TracePoint | undefined;
  readonly hits: number;
}

/** What has run of one module. */
interface ModuleCoverage {
  readonly callables: readonly Counter[];
  /** The ways through each choice. */
  readonly choices: readonly Way[][];
  /** For each line on which constructs start, how often the busiest of them ran. */
  readonly lines: ReadonlyMap<number, number>;
}

const keyOf = ({ line, column }: Location, kind: TracePoint["kind"]): string => `${line}:${column} ${kind}`;
const countRun = (all: readonly { readonly hits: number }[]): number => all.filter(({ hits }) => hits > 0).length;

export class Coverage implements Tracer {
  /** The counters of each module, by place. A module that is compiled twice has two points for each counter. */
  private readonly modules = new Map<string, Map<string, Counter>>();
  private readonly counters = new WeakMap<TracePoint, Counter>();

  /** Takes note of a construct that may run. One that is in no file cannot be reported on. */
  add(point: TracePoint): void {
    const { module } = point;
    if (module === undefined || point.line === undefined) return;
    const counters = this.modules.get(module) ?? new Map<string, Counter>();
    const key = keyOf(point, point.kind);
    const counter = counters.get(key) ?? { point, hits: 0 };
    this.modules.set(module, counters.set(key, counter));
    this.counters.set(point, counter);
  }

  enter(point: TracePoint): void {
    const counter = this.counters.get(point);
    if (counter) counter.hits++;
  }

  lcov(): string {
    return Array.from(this.modules, ([uri, counters]) => recordOf(uri, summed(counters))).join("");
  }

  /** The totals, and what never ran. The branches of what never ran are not listed too. */
  summary(file: string): string {
    const modules = Array.from(this.modules.values(), summed);
    const lines = modules.flatMap(({ lines }) => Array.from(lines.values(), (hits) => ({ hits })));
    const ways = modules.flatMap(({ choices }) => choices.flat());
    const callables = modules.flatMap(({ callables }) => callables);
    const missed = [
      ...callables.filter(({ hits }) => hits === 0).map(({ point }) => nameAndPlace(point)),
      ...ways.filter(({ hits, choice }) => hits === 0 && choice.hits > 0).map(({ branch, choice: { point } }) =>
        branch ? nameAndPlace(branch) : `the way past ${point.name} (${placeOf({ ...point, column: undefined })})`
      ),
    ];
    const share = (all: readonly { hits: number }[], what: string): string =>
      `${countRun(all)} of ${all.length} ${what}`;
    const totals = [share(lines, "lines"), share(ways, "branches"), share(callables, "templates and functions")];
    const listed = missed.slice(0, MOST_LISTED).map((line) => `  ${line}\n`);
    if (missed.length > MOST_LISTED) listed.push(`  and ${missed.length - MOST_LISTED} more, which ${file} has\n`);
    return `Coverage: ${totals.join(", ")}\n${missed.length > 0 ? "Never ran:\n" : ""}${listed.join("")}`;
  }
}

function summed(counters: ReadonlyMap<string, Counter>): ModuleCoverage {
  const all = [...counters.values()].sort(({ point: a }, { point: b }) =>
    (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
  );
  const lines = new Map<number, number>();
  const choices = new Map<Counter, Way[]>();
  for (const { point, hits } of all) {
    const { line = 0, branchOf } = point;
    const choice = branchOf && counters.get(keyOf(branchOf, "instruction"));
    lines.set(line, Math.max(hits, lines.get(line) ?? 0));
    if (choice) choices.set(choice, [...choices.get(choice) ?? [], { choice, branch: point, hits }]);
  }
  for (const [choice, ways] of choices) {
    if (ways.some(({ branch }) => branch?.name === "xsl:otherwise")) continue;
    ways.push({ choice, branch: undefined, hits: ways.reduce((rest, { hits }) => rest - hits, choice.hits) });
  }
  return { callables: all.filter(({ point }) => isCallable(point)), choices: [...choices.values()], lines };
}

/** The record of one file. In lcov a name is unique in its file, and ends at a comma. */
function recordOf(uri: string, { callables, choices, lines }: ModuleCoverage): string {
  const url = fileUrl(uri);
  const nameOf = ({ name, line, column }: TracePoint): string => `${name.replace(/[,\s]+/g, " ")} at ${line}:${column}`;
  const ways = choices.flat();
  return [
    "TN:",
    `SF:${url ? unescaped(pathOf(url)) : uri}`,
    ...callables.map(({ point }) => `FN:${point.line},${nameOf(point)}`),
    ...callables.map(({ point, hits }) => `FNDA:${hits},${nameOf(point)}`),
    `FNF:${callables.length}`,
    `FNH:${countRun(callables)}`,
    ...choices.flatMap((ways, block) =>
      ways.map(({ choice: { point: { line = 0 } }, hits }, i) =>
        `BRDA:${line},${block},${i},${lines.get(line) ? hits : "-"}`
      )
    ),
    `BRF:${ways.length}`,
    `BRH:${countRun(ways)}`,
    ...Array.from(lines, ([line, hits]) => `DA:${line},${hits}`),
    `LF:${lines.size}`,
    `LH:${[...lines.values()].filter((hits) => hits > 0).length}`,
    "end_of_record\n",
  ].join("\n");
}
