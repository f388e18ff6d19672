/** Puts together the tracers that the flags ask for. */
import type { CompileOptions, Tracer } from "../../../mod.ts";
import type { Flags } from "../arguments/flags.ts";
import { Exit } from "../command_error.ts";
import { writeReport } from "../writing/writer.ts";
import { Coverage } from "./coverage.ts";
import { Profile } from "./profile.ts";
import { RuleTrace } from "./rule_trace.ts";
import { Why } from "./why.ts";

const TRACING_FLAGS = ["profile", "profile-to", "trace-rules", "why", "coverage"] as const;

/** A flag that needs tracing, if one is given. A tracer sees only its own thread, so such a run uses no workers. */
export function tracingFlag(flags: Flags): string | undefined {
  return TRACING_FLAGS.find((name) => flags[name]);
}

/** Watches all the jobs of a command, and reports on them. */
export class Observation {
  readonly compileOptions: Pick<CompileOptions, "tracing" | "onTracePoint">;
  readonly tracer: Tracer;
  private readonly profile: Profile | undefined;
  private readonly why: Why | undefined;
  private readonly coverage: Coverage | undefined;
  /** The lines of the rule trace, if they go to a file. */
  private readonly traceLines: string[] = [];

  constructor(private readonly flags: Flags, private readonly log: (text: string) => void) {
    const profile = this.profile = flags.profile || flags["profile-to"] ? new Profile() : undefined;
    const why = this.why = flags.why === undefined ? undefined : new Why(flags.why);
    const coverage = this.coverage = flags.coverage === undefined ? undefined : new Coverage();
    const write = flags["trace-to"] ? (line: string) => void this.traceLines.push(line) : log;
    const rules = flags["trace-rules"] ? new RuleTrace(write) : undefined;
    this.compileOptions = { tracing: coverage ? true : "calls", onTracePoint: coverage?.add.bind(coverage) };
    this.tracer = {
      enter: (profile || coverage) && ((point) => {
        coverage?.enter(point);
        profile?.enter(point);
      }),
      leave: profile?.leave.bind(profile),
      choose: (rules || why) && ((choice) => {
        rules?.choose(choice);
        why?.choose(choice);
      }),
    };
  }

  /** Reports on a run that has ended, whether or not it has failed. */
  endRun(): void {
    if (this.why) this.log(this.why.takeReport());
  }

  /** Reports on all the jobs. A trace and the coverage are of use after a failure too. */
  async finish(exitCode: number): Promise<void> {
    const { flags, profile, coverage, log } = this;
    if (exitCode === Exit.USAGE || exitCode === Exit.STATIC) return;
    if (flags["trace-rules"]) await writeReport(flags["trace-to"], () => this.traceLines.join(""));
    if (coverage && flags.coverage !== undefined) {
      await writeReport(flags.coverage, () => coverage.lcov());
      if (!flags.quiet) log(coverage.summary(flags.coverage));
    }
    if (!profile || exitCode !== Exit.OK) return;
    if (flags.profile) log(profile.report());
    await writeReport(flags["profile-to"], () => profile.report());
  }
}
