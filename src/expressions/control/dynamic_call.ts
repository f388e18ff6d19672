/** Dynamic function calls and partial application (XPath 3.1 sections 3.1.5.1 and 3.2.2). */
import { describe } from "../../model/accessors.ts";
import { fail, located } from "../../model/error.ts";
import { adapted, FunctionItem, resumeCall } from "../../model/function_item.ts";
import { count, head, type Item, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { ANY_FUNCTION, signatureOf } from "../../model/types/function_types.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import { converterFor } from "../conversion/value_converter.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { type NodeFlow, READS } from "../node_flow.ts";
import { INSPECTED, type Operand } from "../operand.ts";
import { emit, type Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import { Depends } from "../traits.ts";

const ONE_FUNCTION = new SequenceType(ANY_FUNCTION, ONE);

/** The function that a value must be, to be given this many arguments. */
function functionOf(value: Sequence, arity: number): FunctionItem {
  const item = value instanceof FunctionItem ? value : count(value) === 1 ? head(value) : undefined;
  if (!(item instanceof FunctionItem)) {
    fail("XPTY0004", `Only a function can be called, but this is ${describe(value)}`);
  }
  if (item.arity === arity) return item;
  return fail("XPTY0004", `The call has ${arity} arguments, but ${describe(item)} takes ${item.arity}`);
}

/** `$f(a, b)`. */
export class DynamicCall extends Expression {
  declare readonly callee: Operand;
  declare readonly args: readonly Operand[];

  constructor(callee: Expression, args: readonly Expression[]) {
    super();
    this.callee = this.operand(callee, INSPECTED);
    this.args = args.map((argument) => this.operand(argument));
  }

  protected override inferType(): SequenceType {
    return signatureOf(this.callee.expression.type.item)?.result ?? SequenceType.ANY;
  }

  protected override ownDependencies(): number {
    return this.callee.expression.type.item.overlaps(Kinds.FUNCTION) ? Depends.CALLS | Depends.NEW_NODES : 0;
  }

  protected override label(): string {
    return "dynamic call";
  }

  override toString(): string {
    return `((${this.callee.expression})(${this.args.map(({ expression }) => expression).join(", ")}))`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const callee = this.callee.expression.elaborateSequence();
    const { location } = this;
    const args = this.args.map(({ expression }) => expression.elaborateSequence());
    return (context) => {
      try {
        return functionOf(callee(context), args.length).call(args.map((argument) => argument(context)));
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  override elaborateResumable(): Resumable {
    const parts = this.operands().map(({ expression }) => resumable(expression));
    const { location } = this;
    return function* (context, out): Task<Sequence> {
      let result: Sequence;
      try {
        const callee = functionOf(yield* parts[0](context, undefined), parts.length - 1);
        const args: Sequence[] = [];
        for (const part of parts.slice(1)) args.push(yield* part(context, undefined));
        result = yield* resumeCall(callee, args);
      } catch (error) {
        throw located(error, location);
      }
      return yield* emit(result, context, out, location);
    };
  }

  override flow(): NodeFlow {
    const isLookup = this.callee.expression.type.item.within(Kinds.MAP | Kinds.ARRAY);
    const operands = isLookup ? new Map(this.args.map((key) => [key, READS])) : undefined;
    return { name: "a dynamic call", operands, calls: { kind: "function item" } };
  }
}

/** `$f(a, ?)`. A static partial application has a named reference as its function. */
export class PartialApplication extends Expression {
  declare readonly callee: Operand;
  declare readonly args: readonly (Operand | undefined)[];

  /** @param args Undefined for each placeholder. */
  constructor(callee: Expression, args: readonly (Expression | undefined)[]) {
    super();
    this.callee = this.operand(callee, INSPECTED);
    this.args = args.map((argument) => argument && this.operand(argument));
  }

  protected override inferType(): SequenceType {
    return ONE_FUNCTION;
  }

  protected override label(): string {
    return `partial application (${this.args.map((argument) => argument ? "_" : "?").join(", ")})`;
  }

  override toString(): string {
    return `((${this.callee.expression})(${this.args.map((argument) => argument?.expression ?? "?").join(", ")}))`;
  }

  override elaborateItem(): Evaluator<Item> {
    const callee = this.callee.expression.elaborateSequence();
    const { location } = this;
    const args = this.args.map((argument) => argument?.expression.elaborateSequence());
    return (context) => {
      try {
        return applyPartly(functionOf(callee(context), args.length), args.map((argument) => argument?.(context)));
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}

function applyPartly(target: FunctionItem, supplied: readonly (Sequence | undefined)[]): FunctionItem {
  const { parameters, result } = target.signature;
  const fixed = supplied.map((value, i) =>
    value === undefined || parameters[i].matches(value)
      ? value
      : converterFor({ type: parameters[i], subject: `Argument ${i + 1} of ${describe(target)}` })(value)
  );
  const complete = (args: readonly Sequence[]): Sequence[] => {
    let next = 0;
    return fixed.map((value) => value ?? args[next++]);
  };
  const signature = { parameters: parameters.filter((_, i) => fixed[i] === undefined), result };
  return adapted(target, signature, complete, (value) => value);
}
