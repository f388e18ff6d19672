/** Counts the calls of each template and function, and the time spent in each apart from what it calls. */
import {
  type Context,
  type Evaluator,
  type Expression,
  Instruction,
  type Operand,
  type Pusher,
  type Sequence,
  type SequenceType,
} from "../../../mod.ts";
import { shown } from "../../host/paths.ts";

type Form<A, R> = (context: Context, argument: A) => R;

interface ProfileEntry {
  readonly name: string;
  calls: number;
  milliseconds: number;
}

export class Profile {
  private readonly entries: ProfileEntry[] = [];
  /** The entry of the template or function that is running now, and the time at which it took over. */
  private current: ProfileEntry | undefined = undefined;
  private since = 0;

  /** Wraps a template or function so that it is measured. This is the value of the compile option `instrument`. */
  readonly instrument = (content: Expression, heading: string): Expression => {
    const { module, line } = content.location ?? {};
    const entry = { name: `${heading} (${shown(module ?? "")}:${line})`, calls: 0, milliseconds: 0 };
    this.entries.push(entry);
    return new Measured(content, this, entry).at(content.location);
  };

  /** Wraps an elaborated closure of any form, so that its calls and time are added to an entry. */
  measure<A, R>(entry: ProfileEntry, form: Form<A, R>): Form<A, R> {
    return (context, argument) => {
      const caller = this.switchTo(entry);
      entry.calls++;
      try {
        return form(context, argument);
      } finally {
        this.switchTo(caller);
      }
    };
  }

  /** The table of all that has run, slowest first. */
  report(): string {
    const row = (time: string, calls: string, name: string): string =>
      `${time.padStart(10)} ${calls.padStart(9)}  ${name}\n`;
    const used = this.entries.filter(({ calls }) => calls > 0).sort((a, b) => b.milliseconds - a.milliseconds);
    return row("Own ms", "Calls", "Template or function") +
      used.map(({ name, calls, milliseconds }) => row(milliseconds.toFixed(2), String(calls), name)).join("");
  }

  private switchTo(entry: ProfileEntry | undefined): ProfileEntry | undefined {
    const { current } = this;
    const now = performance.now();
    if (current) current.milliseconds += now - this.since;
    this.current = entry;
    this.since = now;
    return current;
  }
}

/**
 * Measures the content of a template or function. It is an `Instruction`, which counts as having effects, so no rewrite
 * drops a call or repeats one.
 */
class Measured extends Instruction {
  private readonly content: Operand;
  private readonly measure: <A, R>(form: Form<A, R>) => Form<A, R>;

  constructor(content: Expression, profile: Profile, entry: ProfileEntry) {
    super();
    this.content = this.operand(content, { tail: true, usage: "transmission" });
    this.measure = (form) => profile.measure(entry, form);
  }

  protected override inferType(): SequenceType {
    return this.content.expression.type;
  }

  protected override label(): string {
    return "profile";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return this.measure<void, Sequence>(this.content.expression.elaborateSequence());
  }

  override elaboratePush(): Pusher {
    return this.measure(this.content.expression.elaboratePush());
  }
}
