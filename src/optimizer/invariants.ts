/** Finds the expressions whose value does not change as often as they are evaluated, and has them computed less often. */
import { Let } from "../expressions/control/let.ts";
import { Atomize } from "../expressions/conversion/atomize.ts";
import { RuntimeConversion } from "../expressions/conversion/runtime_conversion.ts";
import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { Operand, PLAIN } from "../expressions/operand.ts";
import { Range } from "../expressions/operators/range.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { Depends, Nodes } from "../expressions/traits.ts";
import { Variable } from "../expressions/variable.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import { JUTE_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { IntegerRange } from "../model/sequence.ts";
import { countBelow } from "../model/sorted.ts";
import { Promoted } from "./promotion.ts";
import { SharedBySiblings } from "./shared_by_siblings.ts";

/** The ways to avoid evaluating an expression repeatedly. Each returns a replacement, or undefined to keep it. */
export interface Hoists {
  promote(expression: Expression): Expression | undefined;
  share(expression: Expression): Expression | undefined;
  lift(expression: Expression, reference: Expression): Expression | undefined;
}

/** An expression with a repeated operand, and the variables to bind around it. */
interface Loop {
  readonly depth: number;
  readonly lifted: { variable: Variable; value: Expression }[];
}

/** What is in force at a place in the tree. Depths count expressions from the root of the body, which is at 0. */
interface Surroundings {
  /** The depth of the outermost expression that has the current focus. `state` is the same depth for the XSLT state. */
  readonly focus: number;
  readonly state: number;
  /** The enclosing loops that an expression here may leave, outermost first. */
  readonly loops: readonly Loop[];
}

/** What the walk has found out about an expression. */
interface Facts {
  /**
   * For each variable that the expression reads and does not bind, the depth where its scope starts, in ascending
   * order.
   */
  readonly levels: readonly number[];
  /** A rough cost, to tell whether keeping the value is cheaper than computing it. */
  readonly weight: number;
  /** Whether it may have far more items than are ever asked for, so that it must not be computed in full. */
  readonly isLazy: boolean;
  /** The `Reach` flags. */
  readonly reach: number;
  readonly destination: Destination | undefined;
}

/** Where an expression can go: out of a loop, to the run as a whole, or to the parent of the context node. */
type Destination = Loop | typeof GLOBAL | typeof PARENT;

/** An operand that can be hoisted on its own, if it is not hoisted as a part of its parent. */
interface Movable {
  readonly operand: Operand;
  readonly to: Destination;
}

const GLOBAL = { depth: -1 } as const;
const PARENT = { depth: Infinity } as const;

const Reach = {
  /** The expression reads more of the focus than the parent of the context node. */
  SELF: 1,
  /** The expression searches children or descendants. */
  DOWN: 2,
} as const;

const IMMOVABLE = Depends.EFFECTS | Depends.CALLS | Depends.NEW_NODES;
const NO_LEVELS: readonly number[] = [];
/**
 * The level of a variable that no enclosing expression binds. The start of its scope is unknown, so nothing that reads
 * it can be moved.
 */
const PINNED = Number.MAX_SAFE_INTEGER;
const LEAST_WEIGHT = 3;

const isRepeated = ({ role }: Operand): boolean => role.repeated === true;

function mergeLevels(a: readonly number[], b: readonly number[], deepest: number): readonly number[] {
  if (b.length === 0) return a;
  if (a.length === 0 && b[b.length - 1] <= deepest) return b;
  const merged = a.slice();
  for (let i = 0; i < b.length; i++) {
    if ((b[i] > deepest && b[i] !== PINNED) || merged.includes(b[i])) continue;
    merged.splice(countBelow(merged, b[i]), 0, b[i]);
  }
  return merged;
}

class Hoister {
  private readonly levels = new Map<Variable, number>();
  private liftedCount = 0;

  constructor(parameters: readonly Variable[], private readonly hoists: Hoists) {
    for (const parameter of parameters) this.levels.set(parameter, 0);
  }

  /** Hoists what it can from under an operand. Whether the operand itself moves is for its parent to decide. */
  visit(place: Operand, depth: number, outer: Surroundings): Facts {
    const { expression } = place;
    const operands = expression.operands();
    if (operands.length === 0) return this.leafFacts(place, outer);
    if (expression instanceof Promoted || expression instanceof SharedBySiblings) {
      const reach = expression.dependencies & Depends.FOCUS ? Reach.SELF : 0;
      return { levels: NO_LEVELS, weight: 1, isLazy: false, reach, destination: undefined };
    }
    // The dependencies are read now, before any subexpression is replaced by a variable that `levels` does not list.
    const { dependencies } = expression;
    const { fixed } = place.role;
    const variables = expression.variables();
    const loop: Loop | undefined = !fixed && operands.some(isRepeated) ? { depth, lifted: [] } : undefined;
    const convertsMany = (expression instanceof Atomize || expression instanceof RuntimeConversion) &&
      expression.type.allowsMany;
    let levels = NO_LEVELS;
    let weight = convertsMany ? LEAST_WEIGHT : 1;
    let isLazy = expression instanceof Range;
    let reach = reachOf(expression);
    let movable: Movable[] | undefined;
    for (let i = 0; i < variables.length; i++) this.levels.set(variables[i], depth + 1);
    for (let i = 0; i < operands.length; i++) {
      const operand = operands[i];
      const facts = this.visit(operand, depth + 1, inside(operand, outer, loop, depth));
      if (facts.destination) (movable ??= []).push({ operand, to: facts.destination });
      levels = mergeLevels(levels, facts.levels, depth);
      weight += facts.weight;
      isLazy ||= facts.isLazy;
      reach |= operand.role.newFocus ? facts.reach & Reach.DOWN : facts.reach;
    }
    for (let i = 0; i < variables.length; i++) this.levels.delete(variables[i]);
    isLazy &&= expression.type.allowsMany;
    const destination = isLazy || fixed ? undefined : destinationOf(dependencies, levels, weight, reach, outer);
    if (movable) {
      for (const { operand, to } of movable) {
        // An operand that would go no further than its parent moves with it, unless its parent repeats it.
        if (!destination || to.depth < destination.depth || operand.role.repeated) this.hoist(operand, to);
      }
    }
    expression.invalidate();
    if (loop) place.expression = withLifted(expression, loop);
    return { levels, weight, isLazy, reach, destination };
  }

  private leafFacts({ expression, role }: Operand, outer: Surroundings): Facts {
    if (expression instanceof VariableReference) {
      const levels = [this.levels.get(expression.variable) ?? PINNED];
      return { levels, weight: 1, isLazy: false, reach: 0, destination: undefined };
    }
    const isSearch = expression instanceof AxisStep && !role.fixed && expression.type.allowsMany;
    const isLazy = expression instanceof Literal && expression.value instanceof IntegerRange;
    const weight = isSearch ? LEAST_WEIGHT : 1;
    const reach = reachOf(expression);
    const destination = destinationOf(expression.dependencies, NO_LEVELS, weight, reach, outer);
    return { levels: NO_LEVELS, weight, isLazy, reach, destination };
  }

  hoist(operand: Operand, destination: Destination): void {
    const value = operand.expression;
    if (!("lifted" in destination)) {
      operand.expression = (destination === GLOBAL ? this.hoists.promote(value) : this.hoists.share(value)) ?? value;
      return;
    }
    const variable = new Variable(new QName(JUTE_NAMESPACE, `lifted-${++this.liftedCount}`), value.type);
    variable.properties = value.properties & (Nodes.SORTED | Nodes.PEERS);
    const replacement = this.hoists.lift(value, new VariableReference(variable));
    if (!replacement) return;
    operand.expression = replacement;
    destination.lifted.push({ variable, value });
  }
}

function withLifted(expression: Expression, { lifted }: Loop): Expression {
  return lifted.reduceRight(
    (body, { variable, value }) => new Let(variable, value, body).at(expression.location),
    expression,
  );
}

/** The surroundings of an operand of the expression at `depth`. `loop` is undefined if nothing can be bound around it. */
function inside({ role }: Operand, outer: Surroundings, loop: Loop | undefined, depth: number): Surroundings {
  const isSealed = role.errorBarrier || role.captured;
  if (!isSealed && !role.repeated && !role.newFocus && !role.newState) return outer;
  return {
    focus: role.newFocus ? depth + 1 : outer.focus,
    state: role.newState ? depth + 1 : outer.state,
    loops: isSealed ? [] : role.repeated && loop ? [...outer.loops, loop] : outer.loops,
  };
}

function reachOf(expression: Expression): number {
  if (!(expression instanceof AxisStep)) return expression.readsFocus ? Reach.SELF : 0;
  const { axis } = expression;
  if (axis === "parent" || axis === "ancestor") return 0;
  return axis === "child" || axis === "descendant" ? Reach.SELF | Reach.DOWN : Reach.SELF;
}

function destinationOf(
  dependencies: number,
  levels: readonly number[],
  weight: number,
  reach: number,
  { focus, state, loops }: Surroundings,
): Destination | undefined {
  if (weight < LEAST_WEIGHT || dependencies & IMMOVABLE) return undefined;
  if (levels.length === 0 && !(dependencies & (Depends.FOCUS | Depends.STATE))) return GLOBAL;
  const level = Math.max(
    levels.at(-1) ?? 0,
    dependencies & (Depends.FOCUS | Depends.ROOT) ? focus : 0,
    dependencies & Depends.STATE ? state : 0,
  );
  for (let i = 0; i < loops.length; i++) if (loops[i].depth >= level) return loops[i];
  const isShared = reach === Reach.DOWN && levels.length === 0 && !(dependencies & Depends.STATE);
  return isShared ? PARENT : undefined;
}

/** Returns the body with its invariant parts promoted or lifted. */
export function hoistInvariants(body: Expression, parameters: readonly Variable[], hoists: Hoists): Expression {
  const root = new Operand(body, PLAIN);
  const hoister = new Hoister(parameters, hoists);
  const { destination } = hoister.visit(root, 0, { focus: 0, state: 0, loops: [] });
  if (destination) hoister.hoist(root, destination);
  return root.expression;
}
