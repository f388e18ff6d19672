import type { Item, Sequence } from "../../model/sequence.ts";
import { type Evaluator, Expression, type ItemScanner } from "../expression.ts";
import type { RowEvaluator, RowTest } from "../row_form.ts";

/**
 * A step, path or filter. Where it is a walk over rows, the walk gives all its forms. A subclass writes the forms for
 * the other cases, which work on node handles and any other items.
 */
export abstract class NodeSelection extends Expression {
  protected abstract sequenceByHandles(): Evaluator<Sequence>;

  protected itemByHandles(): Evaluator<Item | undefined> {
    return super.elaborateItem();
  }

  protected booleanByHandles(): Evaluator<boolean> {
    return super.elaborateBoolean();
  }

  protected scanByHandles(): ItemScanner {
    return super.elaborateScan();
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return this.rowWalk()?.elaborateSequence() ?? this.sequenceByHandles();
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const walk = this.rowWalk();
    return walk ? walk.elaborateItem() ?? super.elaborateItem() : this.itemByHandles();
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.rowWalk()?.elaborateBoolean() ?? this.booleanByHandles();
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.rowWalk()?.elaborateString() ?? super.elaborateString();
  }

  override elaborateScan(): ItemScanner {
    return this.rowWalk()?.elaborateScan() ?? this.scanByHandles();
  }

  override elaborateRowTest(): RowTest | undefined {
    return this.rowWalk()?.elaborateRowTest();
  }

  override elaborateRowString(): RowEvaluator<string | undefined> | undefined {
    return this.rowWalk()?.elaborateRowString();
  }
}
