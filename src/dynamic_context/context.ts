import { fail } from "../model/error.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import type { Run } from "./run.ts";
import { type CurrentMode, XsltState } from "./xslt_state.ts";

/**
 * The local variables of one call of a template or function, by slot. A deferred variable's slot holds a `Deferred`.
 *
 * @internal
 */
export type Frame = Sequence[];

/** @internal A template rule, as far as the dynamic context knows it. */
export interface CurrentRule {
  /** The mode that it was chosen in. */
  readonly set: CurrentMode;
  /** Its place among the rules of that mode. Lower wins. */
  readonly rank: number;
}

/** The frame of a body that has no variables. */
export const NO_FRAME: Frame = [];

/**
 * The dynamic context. A construct that changes it makes its own copy, once, and updates that copy for each item; so
 * nothing has to be restored afterwards or after an error. Whoever keeps a context beyond the call takes a `fork`.
 */
export class Context {
  /** @internal The run that this evaluation is part of. */
  declare readonly run: Run;
  /** @internal The local variables. */
  declare frame: Frame;
  /** @internal The parts of the context that XSLT adds and that seldom change. */
  declare state: XsltState;
  /** The context item; undefined where the focus is absent. */
  declare item: Item | undefined;
  /** The context position, counted from 1. */
  declare position: number;
  /** The context size. It need not be right for an expression that does not depend on it. */
  declare size: number;
  /** @internal The current template rule. */
  declare rule: CurrentRule | undefined;

  /** Makes a context whose focus is on `item` alone, or absent. */
  constructor(run: Run, frame: Frame = NO_FRAME, state: XsltState = XsltState.INITIAL, item?: Item) {
    this.run = run;
    this.frame = frame;
    this.state = state;
    this.item = item;
    this.position = 1;
    this.size = 1;
    this.rule = undefined;
  }

  /** An exact copy, sharing the frame. */
  fork(): Context {
    const context = new Context(this.run, this.frame, this.state, this.item);
    context.position = this.position;
    context.size = this.size;
    context.rule = this.rule;
    return context;
  }

  /** A context for looping over `size` items: the caller sets `item` and `position`. It has no current rule. */
  loop(size: number): Context {
    const context = new Context(this.run, this.frame, this.state);
    context.size = size;
    return context;
  }

  /** A context whose focus is on this item alone. It has no current rule. */
  focusOn(item: Item | undefined): Context {
    return new Context(this.run, this.frame, this.state, item);
  }

  /** @internal A context for one item of a loop. It has no current rule. */
  at(item: Item, position: number, size: number): Context {
    const context = this.focusOn(item);
    context.position = position;
    context.size = size;
    return context;
  }

  /** A copy with another XSLT state. */
  withState(state: XsltState): Context {
    const context = this.fork();
    context.state = state;
    return context;
  }

  /** The context item, or the error for its absence. */
  requireItem(): Item {
    return this.item ?? fail("XPDY0002", "The context item is absent");
  }
}
