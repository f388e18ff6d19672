import {
  type Evaluator,
  Expression,
  type ItemScanner,
  type Pusher,
  type TypeChecker,
} from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { NO_FLOW, type NodeFlow, type NodeUse, useOf } from "../expressions/node_flow.ts";
import type { Operand } from "../expressions/operand.ts";
import type { Resumable } from "../expressions/resumable/output.ts";
import type { StreamTraits } from "../expressions/resumable/stream_traits.ts";
import type { RowEvaluator } from "../expressions/row_form.ts";
import type { StaticContext } from "../expressions/static_context.ts";
import { Depends } from "../expressions/traits.ts";
import { numberValue, stringValue } from "../model/accessors.ts";
import { Double } from "../model/atomic/floating.ts";
import { DerivedInteger } from "../model/atomic/numeric.ts";
import { located } from "../model/error.ts";
import { EMPTY, type Item, type Sequence } from "../model/sequence.ts";
import { XS_DOUBLE, XS_INTEGER, XS_STRING } from "../model/types/atomic_type.ts";
import { Kinds } from "../model/types/item_type.ts";
import { ANY_ITEM, type SequenceType } from "../model/types/sequence_type.ts";
import type { BuiltIn } from "./built_in.ts";

/**
 * The closures that a function elaborates for a call by itself. Each may return undefined, and that form then calls the
 * function's body.
 */
export interface Elaborations {
  readonly sequence?: (call: BuiltInCall) => Evaluator<Sequence> | undefined;
  readonly item?: (call: BuiltInCall) => Evaluator<Item | undefined> | undefined;
  readonly boolean?: (call: BuiltInCall) => Evaluator<boolean> | undefined;
  readonly string?: (call: BuiltInCall) => Evaluator<string | undefined> | undefined;
  readonly rowString?: (call: BuiltInCall) => RowEvaluator<string | undefined> | undefined;
  readonly number?: (call: BuiltInCall) => Evaluator<number> | undefined;
  readonly scan?: (call: BuiltInCall) => ItemScanner | undefined;
  readonly push?: (call: BuiltInCall) => Pusher | undefined;
  readonly resumable?: (call: BuiltInCall) => Resumable | undefined;
  /** The resumable form of a call that can read a streamed argument without holding it in memory. */
  readonly streamed?: (call: BuiltInCall) => Resumable | undefined;
}

type Implementation = (...args: unknown[]) => Sequence | undefined;

const unboxInteger = (item: Item | undefined): unknown => item instanceof DerivedInteger ? item.value : item;

/** The closure that gives an argument, already of the required type, in the form that `ArgumentsOf` promises. */
function elaborateArgument(argument: Expression, required: SequenceType): Evaluator<unknown> {
  const type = required.item;
  const unbox = type === XS_STRING
    ? stringValue
    : type === XS_DOUBLE
    ? numberValue
    : type === XS_INTEGER
    ? unboxInteger
    : undefined;
  if (required.allowsMany) {
    const sequence = argument.elaborateSequence();
    if (type === ANY_ITEM && required.allowsZero) return sequence;
    const items: Evaluator<readonly Item[]> = (context) => context.run.budget.itemsOf(sequence(context));
    return unbox ? (context) => items(context).map(unbox) : items;
  }
  if (type === XS_STRING) return argument.elaborateString();
  if (type === XS_DOUBLE && !argument.type.allowsZero) return argument.elaborateNumber();
  const item = argument.elaborateItem();
  if (!unbox) return item;
  return (context) => {
    const value = item(context);
    return value === undefined ? undefined : unbox(value);
  };
}

/** A static call of a function of the library. */
export class BuiltInCall extends Expression {
  constructor(readonly definition: BuiltIn, args: readonly Expression[], readonly site: StaticContext) {
    super();
    const roles = definition.roles(site.backwardsCompatible);
    for (let i = 0; i < args.length; i++) this.operand(args[i], roles[i]);
  }

  /** The arguments, with the one that stands for the context item if it was left out. */
  get args(): Expression[] {
    return this.operands().map(({ expression }) => expression);
  }

  /** The value of an argument, if it is known at compile time. */
  literal(index: number): Sequence | undefined {
    const argument = this.operands()[index]?.expression;
    return argument instanceof Literal ? argument.value : undefined;
  }

  protected override inferType(): SequenceType {
    return this.definition.options.type?.(this) ?? this.definition.declared.result;
  }

  protected override ownDependencies(): number {
    const { depends = 0 } = this.definition.options;
    return typeof depends === "number" ? depends : depends(this);
  }

  override get properties(): number {
    return super.properties | (this.definition.options.properties ?? 0);
  }

  protected override specialize(checker: TypeChecker): Expression {
    return this.definition.options.specialize?.(this, checker) ?? this;
  }

  protected override label(): string {
    const { name } = this.definition;
    return name.prefix === "fn" ? name.local : name.key;
  }

  private get own(): Elaborations {
    return this.definition.options.elaborate ?? {};
  }

  /** Whether the body returns an unboxed double. */
  private get returnsDouble(): boolean {
    const { result } = this.definition.declared;
    return result.item === XS_DOUBLE && !result.allowsMany;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const own = this.own.sequence?.(this);
    if (own) return own;
    if (!this.definition.declared.result.allowsMany) return super.elaborateSequence();
    const call = this.elaborateCall();
    return (context) => call(context) ?? EMPTY;
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const { result } = this.definition.declared;
    const own = this.own.item?.(this) ?? (result.isOne(Kinds.BOOLEAN) ? this.own.boolean?.(this) : undefined);
    if (own) return own;
    if (result.allowsMany) return super.elaborateItem();
    if (!this.returnsDouble) return this.elaborateCall() as Evaluator<Item | undefined>;
    const call = (result.allowsZero ? undefined : this.own.number?.(this)) ?? this.elaborateCall();
    return (context) => {
      const value = call(context);
      return value === undefined ? undefined : new Double(value as number);
    };
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.own.boolean?.(this) ?? super.elaborateBoolean();
  }

  override elaborateString(): Evaluator<string | undefined> {
    const own = this.own.string?.(this);
    const { result } = this.definition.declared;
    if (own) return own;
    // A body that is declared to return xs:string returns a JavaScript string.
    const isString = result.item === XS_STRING && !result.allowsMany;
    return isString ? this.elaborateItem() as Evaluator<string | undefined> : super.elaborateString();
  }

  override elaborateRowString(): RowEvaluator<string | undefined> | undefined {
    return this.own.rowString?.(this);
  }

  override get readsNameOfFocus(): boolean {
    return this.definition.options.readsName === true && this.args[0].isContextItem;
  }

  override elaborateNumber(): Evaluator<number> {
    const own = this.own.number?.(this);
    if (own) return own;
    const isNumber = this.returnsDouble && !this.definition.declared.result.allowsZero;
    return isNumber ? this.elaborateCall() as Evaluator<number> : super.elaborateNumber();
  }

  override elaborateScan(): ItemScanner {
    return this.own.scan?.(this) ?? super.elaborateScan();
  }

  override elaboratePush(): Pusher {
    return this.own.push?.(this) ?? super.elaboratePush();
  }

  override flow(): NodeFlow {
    const { local, declared, options: { flow } } = this.definition;
    const { args = [], ...own } = (typeof flow === "function" ? flow(this) : flow) ?? {};
    const takesFunctions = declared.parameters.some(({ type }) => type.item.within(Kinds.CALLABLE));
    const operands = this.operands().map((operand, i): [Operand, NodeUse] => {
      const use = args.at(i) ?? useOf(operand, NO_FLOW);
      // A streamed form takes only the first argument item by item.
      return [operand, i > 0 && this.own.streamed ? { retains: "keeps a selection", ...use } : use];
    });
    return {
      name: `${local}()`,
      operands: new Map(operands),
      calls: takesFunctions && this.dependsItselfOn(Depends.CALLS) ? { kind: "function item" } : undefined,
      ...own,
    };
  }

  override streamTraits(): StreamTraits {
    return this.definition.options.streamTraits ?? super.streamTraits();
  }

  override elaborateResumable(): Resumable | undefined {
    return this.own.resumable?.(this);
  }

  override elaborateStreamed(): Resumable | undefined {
    return this.own.streamed?.(this) ?? this.elaborateResumable();
  }

  /** The closure that evaluates the arguments and calls the body. Common arities need no array. */
  private elaborateCall(): Evaluator<Sequence | undefined> {
    const { definition, site, location, args } = this;
    const body = (definition.options.prepare?.(this) ?? definition.implementation) as Implementation;
    const { parameters } = definition.declared;
    // An argument that is left out, or is a literal string, has a constant in place of a closure.
    const constants = parameters.map(({ type }, i) => {
      const value = this.literal(i);
      return typeof value === "string" && !type.allowsMany ? value : undefined;
    });
    const all = parameters.map(({ type }, i) =>
      args[i] && constants[i] === undefined ? elaborateArgument(args[i], type) : undefined
    );
    const [a, b, c, d] = all;
    const [A, B, C, D] = constants;
    switch (all.length) {
      case 1:
        return (context) => {
          try {
            return body(a ? a(context) : A, context, site);
          } catch (error) {
            throw located(error, location);
          }
        };
      case 2:
        return (context) => {
          try {
            return body(a ? a(context) : A, b ? b(context) : B, context, site);
          } catch (error) {
            throw located(error, location);
          }
        };
      case 3:
        return (context) => {
          try {
            return body(a ? a(context) : A, b ? b(context) : B, c ? c(context) : C, context, site);
          } catch (error) {
            throw located(error, location);
          }
        };
      case 4:
        return (context) => {
          try {
            return body(a ? a(context) : A, b ? b(context) : B, c ? c(context) : C, d ? d(context) : D, context, site);
          } catch (error) {
            throw located(error, location);
          }
        };
      default:
        return (context) => {
          try {
            return body(...all.map((argument, i) => argument ? argument(context) : constants[i]), context, site);
          } catch (error) {
            throw located(error, location);
          }
        };
    }
  }
}
