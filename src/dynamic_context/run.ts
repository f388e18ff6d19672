import { type Dialect, STANDARD } from "../model/dialect.ts";
import type { XsltError } from "../model/error.ts";
import type { Receiver } from "../model/events/receiver.ts";
import type { Limits } from "../model/limits.ts";
import type { QName } from "../model/names/qname.ts";
import { concatenate, type Sequence } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { SelectNodes } from "../xml/parser_settings.ts";
import { Budget } from "./budget.ts";
import { Documents } from "./documents.ts";
import type { LoopSharer } from "./loop_sharing.ts";
import type { RunSettings } from "./run_settings.ts";
import type { Consumer } from "./streams/open_node.ts";
import type { Pause } from "./tasks/fiber.ts";

/** What an `xsl:message` instruction produced. */
export interface MessageEvent {
  readonly content: XdmNode;
  readonly terminate: boolean;
  /** The message as an error: its code and location. */
  readonly error: XsltError;
}

/** A package, as far as the constructs of XPath know it. */
export interface PackageScope {
  /** Whether whitespace-only children of an element are stripped from source documents; undefined if none are. */
  readonly stripSpace: ((element: QName) => boolean) | undefined;
}

/** What a run needs the compiler for. It is handed in, so that the running side does not import it. */
export interface RunTimeCompiler {
  /** `fn:transform`: from its options to its result. */
  readonly transform: (
    options: Sequence,
    site: { baseUri?: string; package?: PackageScope; schema?: object },
    run: Run,
  ) => Task<Sequence>;
  /** Makes the evaluator of XInclude's pointers. */
  readonly xpointer: (limits: Limits | undefined) => SelectNodes;
}

/** A call in tail position, which its caller's caller makes so that the stack does not grow. */
export interface TailCall {
  /** Makes the call: pushes its result to `out` if there is one, and otherwise returns it. May leave another call. */
  make(out: Receiver | undefined): Sequence;
  /** Does what `make` does, as a task that can pause. */
  resume(out: Receiver | Consumer | undefined): Task<Sequence>;
}

/** @internal One transformation or XPath evaluation: all the state that it has. */
export class Run {
  declare readonly documents: Documents;
  declare readonly budget: Budget;
  declare readonly dialect: Dialect;
  declare private readonly startTime: number;
  /** Whether anything has asked for the current time. */
  hasReadTime = false;
  /** The implicit time zone, in minutes east of UTC. */
  declare readonly timezone: number;
  /** The values of global variables, by slot. */
  readonly globals: (Sequence | undefined)[] = [];
  /** How many `TryCatch` expressions are evaluating their try. */
  tryDepth = 0;
  /** How many calls of templates and functions are open. */
  depth = 0;
  /** How many closures on JavaScript's stack are running a task through `bridge`. */
  bridges = 0;
  /** Whether a resource may have to be waited for, so that whatever can ask for one must run as a task. */
  waits = false;
  /** Shares the items of loops with worker threads. Undefined in a run that has no workers. */
  loopSharer: LoopSharer | undefined = undefined;
  /** Writes out the finished part of a streamed principal result. Returns a pause if its reader is behind. */
  flush: (() => Pause | undefined) | undefined = undefined;
  /** The call that a body in tail position has left for its caller to make. */
  tailCall: TailCall | undefined = undefined;
  private readonly stores = new Map<unknown, unknown>();

  /** @param budget The remaining time of the run that starts this one, if there is such a run. */
  constructor(readonly settings: RunSettings = {}, budget?: Budget) {
    this.budget = budget ?? new Budget(settings.limits);
    this.dialect = settings.dialect ?? STANDARD;
    this.documents = new Documents(settings);
    this.startTime = settings.now ?? Date.now();
    this.timezone = settings.timezone ?? 0 - new Date(this.startTime).getTimezoneOffset();
  }

  /** The current time, in milliseconds since 1970. */
  get now(): number {
    this.hasReadTime = true;
    return this.startTime;
  }

  /** Makes the calls that a body which pushes to `out` has left. */
  finishPush(out: Receiver): void {
    while (this.tailCall !== undefined) {
      const call = this.tailCall;
      this.tailCall = undefined;
      call.make(out);
    }
  }

  /** Makes the calls that a body has left, and adds their results to the body's own. */
  finishSequence(result: Sequence): Sequence {
    while (this.tailCall !== undefined) {
      const call = this.tailCall;
      this.tailCall = undefined;
      result = concatenate(result, call.make(undefined));
    }
    return result;
  }

  /** State that a feature keeps for this run, such as the indexes of keys: what `create` returns on first use. */
  store<T>(create: (run: Run) => T): T {
    let value = this.stores.get(create) as T | undefined;
    if (value === undefined) {
      value = create(this);
      this.stores.set(create, value);
    }
    return value;
  }
}
