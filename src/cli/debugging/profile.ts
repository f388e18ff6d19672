/** Counts the calls of each template and function, and the time spent in each apart from what it calls. */
import type { TracePoint, Tracer } from "../../../mod.ts";
import { shown } from "../../host/paths.ts";

interface ProfileEntry {
  calls: number;
  milliseconds: number;
}

export class Profile implements Tracer {
  private readonly entries = new Map<TracePoint, ProfileEntry>();
  /** The entries of the templates and functions that are running, outermost first. */
  private readonly running: ProfileEntry[] = [];
  /** The time at which the innermost of those took over. */
  private since = 0;

  enter(point: TracePoint): void {
    if (!isCallable(point)) return;
    const entry = this.entries.get(point) ?? { calls: 0, milliseconds: 0 };
    this.entries.set(point, entry);
    entry.calls++;
    this.charge();
    this.running.push(entry);
  }

  leave(point: TracePoint): void {
    if (!isCallable(point)) return;
    this.charge();
    this.running.pop();
  }

  /** The table of all that has run, slowest first. */
  report(): string {
    const row = (time: string, calls: string, name: string): string =>
      `${time.padStart(10)} ${calls.padStart(9)}  ${name}\n`;
    const rows = [...this.entries].sort(([, a], [, b]) => b.milliseconds - a.milliseconds).map((
      [{ name, module = "", line }, { calls, milliseconds }],
    ) => row(milliseconds.toFixed(2), String(calls), `${name} (${shown(module)}:${line})`));
    return row("Own ms", "Calls", "Template or function") + rows.join("");
  }

  /** Adds the time since the last call or return to what has been running. */
  private charge(): void {
    const now = performance.now();
    const current = this.running.at(-1);
    if (current) current.milliseconds += now - this.since;
    this.since = now;
  }
}

/** Whether a construct is a template or a function. */
export function isCallable({ kind }: TracePoint): boolean {
  return kind === "template" || kind === "function";
}
