/** The expressions on sequence types that convert nothing (XPath 3.1 sections 3.14.1 and 3.14.5). */
import { describe } from "../../model/accessors.ts";
import { LenientString } from "../../model/atomic/strings.ts";
import { scan, type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { cardinalityOf, SequenceType } from "../../model/types/sequence_type.ts";
import { untilStopped } from "../../dynamic_context/tasks/coroutines.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { ABSORBED, INSPECTED, type Operand, testsContent, usageOfCheck } from "../operand.ts";
import { eachChecked } from "../resumable/operands.ts";
import { emit, type Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import { Condition } from "./logic.ts";

/** The value as a type test sees it: each `LenientString` is replaced by a plain string. */
function tested(value: Sequence, { item }: SequenceType): Sequence {
  if (!item.overlaps(Kinds.STRING | Kinds.UNTYPED) || !scan(value, (each) => each instanceof LenientString)) {
    return value;
  }
  return toArray(value).map((each) => each instanceof LenientString ? each.value : each);
}

/** `base instance of T`. */
export class InstanceOf extends Condition {
  declare readonly base: Operand;

  constructor(base: Expression, readonly target: SequenceType) {
    super();
    this.base = this.operand(base, testsContent(target) ? ABSORBED : INSPECTED);
  }

  protected override label(): string {
    return `instance of ${this.target}`;
  }

  override toString(): string {
    return `(${this.base.expression} ${this.label()})`;
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const base = this.base.expression.elaborateSequence();
    const { target } = this;
    return (context) => target.matches(tested(base(context), target));
  }

  override elaborateStreamed(): Resumable | undefined {
    if (this.base.usage !== "inspection") return undefined;
    const items = resumable(this.base.expression);
    const { item: type, cardinality } = this.target;
    return function* (context, out): Task<Sequence> {
      let size = 0;
      const isOther = yield* untilStopped((stop) =>
        items(context, (item) => {
          size++;
          if (!type.matches(item)) stop();
        })
      );
      return yield* emit(!isOther && (cardinalityOf(size) & cardinality) !== 0, context, out);
    };
  }
}

/** `base treat as T`. */
export class Treat extends Expression {
  declare readonly base: Operand;

  constructor(base: Expression, private readonly target: SequenceType) {
    super();
    this.base = this.operand(base, { usage: usageOfCheck(target) });
  }

  protected override inferType(): SequenceType {
    const { item, cardinality } = this.target;
    return new SequenceType(item, (cardinality & this.base.expression.type.cardinality) || cardinality);
  }

  override get properties(): number {
    return super.properties | this.base.expression.properties;
  }

  protected override specialize(): Expression {
    const base = this.base.expression;
    return this.target.subsumes(base.type) ? base : this;
  }

  protected override label(): string {
    return `treat as ${this.target}`;
  }

  override toString(): string {
    return `(${this.base.expression} ${this.label()})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence();
    return (context) => this.checked(base(context));
  }

  override elaborateStreamed(): Resumable {
    return eachChecked(this, this.base, this.target.cardinality, (value) => this.checked(value));
  }

  private checked(given: Sequence): Sequence {
    const value = tested(given, this.target);
    if (this.target.matches(value)) return value;
    throw this.error("XPDY0050", `The operand of "treat as" must be of type ${this.target}, but is ${describe(value)}`);
  }
}
