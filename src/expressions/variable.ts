import { XsltError } from "../model/error.ts";
import type { QName } from "../model/names/qname.ts";
import type { Sequence } from "../model/sequence.ts";
import { SequenceType } from "../model/types/sequence_type.ts";
import type { Context, Frame } from "../dynamic_context/context.ts";
import { StreamedArgument } from "../dynamic_context/streams/streamed_argument.ts";

/** @internal A local variable or parameter. References point at this object, so rewrites need not care about names. */
export class Variable {
  /** The index of its value in the frame, once its `Body` is prepared. */
  slot = -1;
  /** Whether its slot holds a {@linkcode Deferred}. */
  deferred = false;
  /** What is known about the nodes of its value: `Nodes.SORTED` and `Nodes.PEERS`. */
  properties = 0;

  /** Whether it is a parameter whose slot may hold a `StreamedArgument`. */
  takesStream = false;

  /** @param type What its value is known to be. The construct that binds it may narrow this while checking types. */
  constructor(readonly name: QName, public type: SequenceType = SequenceType.ANY) {}

  /** Its value in a frame, if that has been computed. */
  peek(frame: Frame): Sequence | undefined {
    const held = this.heldIn(frame);
    return held instanceof StreamedArgument ? undefined : held;
  }

  /** Its value in a frame if that has been computed, or the `StreamedArgument` from which its nodes can be read. */
  heldIn(frame: Frame): Sequence | StreamedArgument | undefined {
    const held: unknown = frame[this.slot];
    return held instanceof Deferred ? held.known : held as Sequence | StreamedArgument | undefined;
  }

  /** Gives it a value that is known. */
  assign(context: Context, value: Sequence): void {
    if (this.deferred) this.defer(context, () => value).force();
    else context.frame[this.slot] = value;
  }

  /** Gives a deferred variable the way to compute its value. */
  defer(context: Context, evaluate: (context: Context) => Sequence): Deferred {
    const deferred = new Deferred(evaluate, context);
    (context.frame as unknown[])[this.slot] = deferred;
    return deferred;
  }
}

/** The value of a variable that may never be needed, computed when it first is. */
export class Deferred {
  private value: Sequence | undefined = undefined;
  declare private readonly context: Context;
  declare private readonly tryDepth: number;

  constructor(private readonly evaluate: (context: Context) => Sequence, context: Context) {
    this.context = context.fork();
    this.tryDepth = context.run.tryDepth;
  }

  get known(): Sequence | undefined {
    return this.value;
  }

  force(): Sequence {
    if (this.value !== undefined) return this.value;
    try {
      return this.value = this.evaluate(this.context);
    } catch (error) {
      // The error belongs where the variable is declared, not where it is read (XSLT 8.3).
      throw error instanceof XsltError ? error.escapeTo(this.tryDepth) : error;
    }
  }
}
