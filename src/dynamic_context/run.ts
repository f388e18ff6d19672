import { type Dialect, STANDARD } from "../model/dialect.ts";
import type { XsltError } from "../model/error.ts";
import type { Receiver } from "../model/events/receiver.ts";
import type { Limits } from "../model/limits.ts";
import type { QName } from "../model/names/qname.ts";
import { concatenate, type Sequence } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { SelectNodes } from "../xml/options.ts";
import type { ChunkResolver } from "../xml/resolver.ts";
import { Budget } from "./budget.ts";
import { Documents } from "./documents.ts";
import type { LoopSharer } from "./loop_sharing.ts";
import type { ChunkSource } from "./streams/chunk_source.ts";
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

/** What the caller decides about a run. */
export interface RunSettings {
  /** That of the stylesheet's outermost element. By default, XSLT 3.0 to the letter. */
  readonly dialect?: Dialect;
  readonly resolver?: ChunkResolver;
  readonly elementContentWhitespace?: boolean;
  /** Opens a document that is to be streamed, where that takes more than asking the resolver. */
  readonly openDocument?: (uri: string) => Task<ChunkSource | undefined>;
  /** About how many bytes of a streamed document are parsed at a time. */
  readonly streamWindow?: number;
  /** How the principal source is validated. */
  readonly validation?: "strict" | "lax";
  /** Whether a result that is not valid gives warnings, and goes on its way. */
  readonly warnsOfInvalidResults?: boolean;
  readonly stripsAllSpace?: boolean;
  readonly omitsDefaults?: boolean;
  /** Whether the functions that make strings allow the control characters of XML 1.1. */
  readonly allowsControls?: boolean;
  readonly externalEntities?: boolean;
  /** Turns XInclude on for the documents that the run reads, and evaluates its XPointers. */
  readonly xinclude?: SelectNodes;
  readonly limits?: Limits;
  /** The environment variables that `fn:environment-variable` may see. */
  readonly environment?: Readonly<Record<string, string>>;
  /** The URIs of the members of a collection, or undefined if there is none such. The default collection has no URI. */
  readonly collections?: (uri: string | undefined) => readonly string[] | undefined;
  /** The current time in milliseconds since 1970, and the implicit time zone in minutes east of UTC. */
  readonly now?: number;
  readonly timezone?: number;
  readonly onMessage?: (message: MessageEvent) => void;
  readonly onTrace?: (value: Sequence, label: string | undefined) => void;
  readonly onWarning?: (warning: XsltError) => void;
  readonly transform?: RunTimeCompiler["transform"];
}

/** A call in tail position, which its caller's caller makes so that the stack does not grow. */
export interface TailCall {
  /** Makes the call: pushes its result to `out` if there is one, and otherwise returns it. May leave another call. */
  make(out: Receiver | undefined): Sequence;
  /** The same as a task. */
  resume(out: Receiver | Consumer | undefined): Task<Sequence>;
}

/** @internal One transformation or XPath evaluation: all the state that it has. */
export class Run {
  readonly documents: Documents;
  readonly budget: Budget;
  readonly dialect: Dialect;
  /** The current time, in milliseconds since 1970. */
  readonly now: number;
  /** The implicit time zone, in minutes east of UTC. */
  readonly timezone: number;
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
  /** The threads that its loops may share their items with. */
  loopSharer: LoopSharer | undefined = undefined;
  /** Hands on what is final of the principal result, if that is streamed. May ask to wait for its reader. */
  flush: (() => Pause | undefined) | undefined = undefined;
  /** Left here by a call in tail position. */
  tailCall: TailCall | undefined = undefined;
  private readonly stores = new Map<unknown, unknown>();

  /** @param budget For a run that another one starts, what that one has left. */
  constructor(readonly settings: RunSettings = {}, budget?: Budget) {
    this.budget = budget ?? new Budget(settings.limits);
    this.dialect = settings.dialect ?? STANDARD;
    this.documents = new Documents(settings);
    this.now = settings.now ?? Date.now();
    this.timezone = settings.timezone ?? 0 - new Date(this.now).getTimezoneOffset();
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
