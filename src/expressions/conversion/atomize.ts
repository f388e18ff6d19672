import { atomize, atomizedType, typedValue } from "../../model/accessors.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { located } from "../../model/error.ts";
import { type Item, scan, type Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression, type ItemScanner } from "../expression.ts";
import { ATOMIZED, type Operand } from "../operand.ts";
import { eachWhole } from "../resumable/operands.ts";
import type { Resumable } from "../resumable/output.ts";

/** Atomization (XPath 3.1 section 2.4.2). */
export class Atomize extends Expression {
  declare readonly base: Operand;

  constructor(base: Expression) {
    super();
    this.base = this.operand(base, ATOMIZED);
  }

  protected override inferType(): SequenceType {
    return atomizedType(this.base.expression.type);
  }

  protected override specialize(): Expression {
    const base = this.base.expression;
    return base.type.item.within(Kinds.ATOMIC) ? base : this;
  }

  protected override label(): string {
    return "data";
  }

  /** Whether each item gives exactly one atomic value, with the same string. */
  private get isOneForOne(): boolean {
    return !this.base.expression.type.item.overlaps(Kinds.CALLABLE);
  }

  private atomizer(): (value: Sequence) => Sequence {
    const { location } = this;
    return this.isOneForOne ? atomize : (value) => {
      try {
        return atomize(value);
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  override elaborateSequence(): Evaluator<Sequence> {
    if (this.isOneForOne && !this.type.allowsMany) return super.elaborateSequence();
    const base = this.base.expression.elaborateSequence();
    const atomized = this.atomizer();
    return (context) => atomized(base(context));
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    if (!this.isOneForOne) return super.elaborateItem();
    if (this.type.item.within(Kinds.UNTYPED)) {
      const string = this.base.expression.elaborateString();
      return (context) => {
        const text = string(context);
        return text === undefined ? undefined : new UntypedAtomic(text);
      };
    }
    const base = this.base.expression.elaborateItem();
    return (context) => {
      const item = base(context);
      return item instanceof XdmNode ? typedValue(item) : item;
    };
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.isOneForOne ? this.base.expression.elaborateString() : super.elaborateString();
  }

  override elaborateNumber(): Evaluator<number> {
    return this.isOneForOne ? this.base.expression.elaborateNumber() : super.elaborateNumber();
  }

  override elaborateScan(): ItemScanner {
    const base = this.base.expression.elaborateScan();
    const atomized = this.atomizer();
    return (context, visit) =>
      base(context, (item) => item instanceof XdmNode ? visit(typedValue(item)) : scan(atomized(item), visit));
  }

  override elaborateStreamed(): Resumable {
    return eachWhole(this, this.base, this.atomizer());
  }
}
