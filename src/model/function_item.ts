import type { QName } from "./names/qname.ts";
import type { Sequence } from "./sequence.ts";
import type { Task } from "./task.ts";
import { Kinds } from "./types/item_type.ts";
import type { SequenceType } from "./types/sequence_type.ts";

/** The types of a function's parameters and result. */
export interface Signature {
  readonly parameters: readonly SequenceType[];
  readonly result: SequenceType;
}

/** @internal A function item (Data Model section 2.8.1). It holds all the context that it needs. */
export abstract class FunctionItem {
  abstract get signature(): Signature;

  /** Calls the function with `arity` arguments, to which it applies the function conversion rules itself. */
  abstract call(args: readonly Sequence[]): Sequence;

  get name(): QName | undefined {
    return undefined;
  }

  get arity(): number {
    return this.signature.parameters.length;
  }

  /** `Kinds.FUNCTION`, `Kinds.MAP` or `Kinds.ARRAY`. */
  get kind(): number {
    return Kinds.FUNCTION;
  }

  /** The members of an array in order, for atomization and flattening. Undefined for any other function. */
  get members(): readonly Sequence[] | undefined {
    return undefined;
  }
}

/** A function item whose body is a JavaScript closure. */
export class Closure extends FunctionItem {
  constructor(
    override readonly signature: Signature,
    private readonly body: (args: readonly Sequence[]) => Sequence,
    private readonly givenName?: QName,
    /** The same body as a task, if it may have to pause. */
    readonly resume?: (args: readonly Sequence[]) => Task<Sequence>,
  ) {
    super();
  }

  override get name(): QName | undefined {
    return this.givenName;
  }

  override call(args: readonly Sequence[]): Sequence {
    return this.body(args);
  }
}

/** A function that calls another, with its arguments and result adapted. */
export function adapted(
  target: FunctionItem,
  signature: Signature,
  adaptArguments: (args: readonly Sequence[]) => readonly Sequence[],
  adaptResult: (result: Sequence) => Sequence,
  name?: QName,
): FunctionItem {
  const inner = target instanceof Closure ? target.resume : undefined;
  const resume = inner && ((args: readonly Sequence[]) => adapting(inner(adaptArguments(args)), adaptResult));
  return new Closure(signature, (args) => adaptResult(target.call(adaptArguments(args))), name, resume);
}

function* adapting(call: Task<Sequence>, adapt: (result: Sequence) => Sequence): Task<Sequence> {
  return adapt(yield* call);
}

/** Calls a function item, as a task if it has one. */
export function* resumeCall(target: FunctionItem, args: readonly Sequence[]): Task<Sequence> {
  return target instanceof Closure && target.resume ? yield* target.resume(args) : target.call(args);
}
