/** Works out, from the roles of operands alone, when an expression needs its resumable form instead of its closures. */
import type { Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { GroupFeed } from "../../dynamic_context/streams/group_feed.ts";
import { HeldItems } from "../../dynamic_context/streams/held_items.ts";
import { OpenNode, wholeOf } from "../../dynamic_context/streams/open_node.ts";
import { StreamedArgument } from "../../dynamic_context/streams/streamed_argument.ts";
import { MOST_CLOSURE_CALLS } from "../../dynamic_context/tasks/drivers.ts";
import type { Expression } from "../expression.ts";
import type { Operand, Usage } from "../operand.ts";
import { Depends } from "../traits.ts";
import { type StreamRoot, Use } from "./stream_traits.ts";

/** What an expression needs of the resumable form. */
export interface Needs {
  /**
   * Whether the expression may have to pause in a deep recursion. `whenWaiting` says whether it may have to in a run
   * that waits for resources.
   */
  readonly whenDeep: boolean;
  readonly whenWaiting: boolean;
  /** Whether it may wait any number of times. */
  readonly waitsOften: boolean;
  /**
   * The `Use` flags of the expression for each stream root. `byOperand` has the flags that are due to each operand.
   * Roots with no flags are left out.
   */
  readonly uses: Uses;
  readonly byOperand: readonly Uses[];
}

type Uses = ReadonlyMap<StreamRoot, number>;

const NO_USES: Uses = new Map();
const known = new WeakMap<Expression, Needs>();

/** The `Use` flags of an operand, adjusted for its parent's usage of the nodes that it returns. */
function adjustedUse(use: number, usage: Usage): number {
  if (!(use & Use.RETURNS) || usage === "transmission") return use;
  return use & ~Use.RETURNS | (usage === "inspection" ? 0 : Use.READS);
}

function add(uses: Map<StreamRoot, number>, root: StreamRoot, use: number): void {
  if (use !== 0) uses.set(root, (uses.get(root) ?? 0) | use);
}

/**
 * Whether an expression can only return an open node that is already in scope, so that a variable bound to it is
 * another name for that node.
 */
export function isAlias(expression: Expression): boolean {
  return !expression.type.allowsMany && [...needsOf(expression).uses.values()].every((use) => use === Use.RETURNS);
}

export function needsOf(expression: Expression): Needs {
  let needs = known.get(expression);
  if (!needs) {
    needs = analyse(expression);
    known.set(expression, needs);
  }
  return needs;
}

function analyse(expression: Expression): Needs {
  const operands = expression.operands();
  const all = operands.map((operand) => needsOf(operand.expression));
  const { dependencies, ownFlags } = expression;
  const { root, use = 0, isDeferred = false } = expression.streamTraits();
  const byOperand = usesByOperand(expression, all);
  const uses = new Map<StreamRoot, number>();
  if (root) add(uses, root, use);
  for (const each of byOperand) for (const [root, use] of each) add(uses, root, use);
  const whenDeep = isDeferred || (dependencies & Depends.CALLS) !== 0 || all.some((needs) => needs.whenDeep);
  const waitsIn = ({ role, expression }: Operand): boolean =>
    Boolean(role.newFocus && ownFlags & Depends.WAITS || role.repeated && expression.dependencies & Depends.WAITS);
  return {
    whenDeep,
    whenWaiting: whenDeep || (dependencies & Depends.RUN) !== 0,
    waitsOften: operands.some(waitsIn) || all.some(({ waitsOften }) => waitsOften),
    uses: uses.size > 0 ? uses : NO_USES,
    byOperand,
  };
}

/**
 * The uses that are due to each operand. A use of the focus or of a variable is charged to the operand that supplied
 * its nodes.
 */
function usesByOperand(expression: Expression, all: readonly Needs[]): Uses[] {
  const operands = expression.operands();
  const variables: readonly StreamRoot[] = expression.variables();
  const { binding, setsGroup, onlyInspects } = expression.streamTraits();
  const byOperand = operands.map(() => new Map<StreamRoot, number>());
  const passOn = (from: number, use: number, to: number): void => {
    for (const [root, given] of all[from].uses) if (given & Use.RETURNS) add(byOperand[to], root, use);
  };
  const alias = binding && isAlias(binding.expression) ? operands.indexOf(binding) : -1;
  let setter = -1;
  operands.forEach(({ role, usage }, i) => {
    for (const [root, own] of i === alias ? [] : all[i].uses) {
      const use = adjustedUse(own, onlyInspects ? "inspection" : usage);
      if (root === "focus" && role.newFocus) {
        if (setter >= 0) passOn(setter, use & Use.AWAITS ? use | Use.READS : use, setter);
      } else if (variables.includes(root)) {
        if (alias >= 0) passOn(alias, use, i);
      } else if (!(root === "group" && setsGroup && role.newState)) add(byOperand[i], root, use);
    }
    if (role.setsFocus) setter = i;
  });
  return byOperand;
}

export function isOpen(root: StreamRoot, context: Context): boolean {
  if (root === "focus") return context.item instanceof OpenNode;
  if (root === "group") return context.state.group?.feed !== undefined;
  const value = root.heldIn(context.frame);
  return value instanceof OpenNode || value instanceof StreamedArgument;
}

/** Whether a root is a streamed group or argument whose nodes are in document order, with none inside another. */
export function isStridingFeed(root: StreamRoot, context: Context): boolean {
  const feed = root === "focus" ? undefined : root === "group" ? context.state.group?.feed : root.heldIn(context.frame);
  return (feed instanceof GroupFeed || feed instanceof StreamedArgument) && feed.isStriding;
}

/** Whether an expression has anything to do with what is being streamed. */
export function isStreaming({ uses }: Needs, context: Context): boolean {
  if (uses === NO_USES) return false;
  for (const root of uses.keys()) if (isOpen(root, context)) return true;
  return false;
}

/**
 * Whether an expression may have to pause for a resource or in a deep recursion, as opposed to pausing for streamed
 * input.
 */
export function isPausing(needs: Needs, { run }: Context): boolean {
  return run.waits ? needs.whenWaiting : needs.whenDeep && run.depth >= MOST_CLOSURE_CALLS;
}

/**
 * The operands that read what is being streamed, of which the alternatives of a choice count as one. Undefined if no
 * single pass can serve them: one is repeated, or the construct itself reads as well.
 */
export function readersOf(expression: Expression, isStreamed: (root: StreamRoot) => boolean): Operand[] | undefined {
  const { byOperand } = needsOf(expression);
  const { root, use: own = 0, repeats, concatenates, isSequential } = expression.streamTraits();
  const readers: Operand[] = [];
  let hasAwaited = false;
  for (const [i, operand] of expression.operands().entries()) {
    let use = 0;
    for (const [root, each] of byOperand[i]) if (isStreamed(root)) use |= each;
    if (use === 0) continue;
    const { newFocus, repeated, captured, fixed } = operand.role;
    if (newFocus || repeated || repeats || captured || fixed) return undefined;
    // An operand that only needs the end of the node may follow one that reads it, provided that the construct finishes
    // with the reader first.
    const follows = use === Use.AWAITS && (concatenates || isSequential || operand.role.tail);
    if (!follows && !(isAlternative(operand) && readers.some(isAlternative))) {
      if (hasAwaited && use !== Use.AWAITS) return undefined;
      readers.push(operand);
    }
    hasAwaited ||= (use & Use.AWAITS) !== 0 && !isAlternative(operand);
  }
  return readers.length > 0 && own !== 0 && root && isStreamed(root) ? undefined : readers;
}

function isAlternative({ role }: Operand): boolean {
  return Boolean(role.tail && role.conditional);
}

/**
 * Builds in memory all the streamed nodes that an expression may read. Returns a context that refers to the built
 * nodes.
 */
export function* withWholeRoots({ uses }: Needs, context: Context): Task<Context> {
  const inner = context.fork();
  const { group } = context.state;
  for (const [root, use] of uses) {
    if (!isOpen(root, context)) continue;
    if (root === "focus" && use === Use.AWAITS) inner.item = yield* (context.item as OpenNode).ended();
    else if (root === "focus") inner.item = yield* wholeOf(context.requireItem());
    else if (root !== "group") {
      root.assign(context, yield* wholeValue(root.heldIn(context.frame) as OpenNode | StreamedArgument, context.run));
    } else if (group?.feed) {
      group.items = yield* group.feed.whole(context.run);
      group.feed = undefined;
    }
  }
  return inner;
}

/** Whether starting the closures afresh after a wait cannot be observed, and will not be needed often. */
export function isRetryable(expression: Expression): boolean {
  return !(expression.dependencies & (Depends.EFFECTS | Depends.CALLS)) && !needsOf(expression).waitsOften;
}

function* wholeValue(value: OpenNode | StreamedArgument, run: Run): Task<Sequence> {
  if (value instanceof OpenNode) return yield* value.whole();
  const { items, keep } = new HeldItems(run);
  yield* value.read(keep);
  return items;
}
