import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { CONDITIONAL, type Operand, type Role } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { EMPTY, type Item, type Sequence } from "../../model/sequence.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";

/** One `assert` or `report`, as expressions or as their operands. */
export interface Check<T = Expression> {
  /** The value of the test that makes a finding: false for an `assert`, and true for a `report`. */
  readonly failsOn: boolean;
  readonly test: T;
  /** Gives an element, with the computed labels as its attributes and the content of the finding in SVRL. */
  readonly details: T;
  /** Gives the node that the finding is about. */
  readonly subject: T;
}

/** Groups of the keys of names. At least one name of each group is needed. */
export type NeededNames = readonly (readonly string[])[];

const TEST: Role = { usage: "inspection", conditional: true };

/**
 * The assertions of one Schematron rule. Its value has three items for each finding: the index of the assertion, its
 * details, and its subject, which is `false` if there is none.
 */
export class Assertions extends Expression {
  declare private readonly checks: readonly Check<Operand>[];
  private needs: readonly NeededNames[] = [];

  constructor(checks: readonly Check[]) {
    super();
    this.checks = checks.map(({ failsOn, test, details, subject }) => ({
      failsOn,
      test: this.operand(test, TEST),
      details: this.operand(details, CONDITIONAL),
      subject: this.operand(subject, CONDITIONAL),
    }));
  }

  protected override inferType(): SequenceType {
    return SequenceType.ANY;
  }

  protected override ownDependencies(): number {
    return Depends.NEW_NODES;
  }

  protected override label(): string {
    return "assertions";
  }

  /** Records, for each assertion, the names without which it can be skipped. Only for a focus that is always a node. */
  skipWithout(namesFor: (test: Expression, value: boolean) => NeededNames): void {
    this.needs = this.checks.map(({ test, failsOn }) => namesFor(test.expression, failsOn));
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const all = this.checks.map((check, index) => new ElaboratedCheck(index, check));
    const checksAt = this.elaborateSelection(all);
    return (context) => {
      const checks = checksAt(context);
      let items: Item[] | undefined;
      for (let i = 0; i < checks.length; i++) {
        const check = checks[i];
        if (check.test(context) === check.failsOn) (items ??= []).push(...check.finding(context));
      }
      return items ?? EMPTY;
    };
  }

  /** Elaborates to the checks that a node of the context node's document could break. */
  private elaborateSelection(all: readonly ElaboratedCheck[]): Evaluator<readonly ElaboratedCheck[]> {
    const { needs } = this;
    if (needs.every(({ length }) => length === 0)) return () => all;
    let lastTree = -1;
    let selected = all;
    return ({ item }) => {
      const { tree } = item as XdmNode;
      if (tree.serial === lastTree) return selected;
      const names = tree.memo(keysOf);
      lastTree = tree.serial;
      // Outside a document even `/` is an error.
      return selected = tree.kind(tree.root) === DOCUMENT
        ? all.filter(({ index }) => areAmong(needs[index], names))
        : all;
    };
  }
}

const keysOf = (tree: Tree): ReadonlySet<string> => new Set(tree.names.map(({ key }) => key));

function areAmong(needed: NeededNames, names: ReadonlySet<string>): boolean {
  // The last step of a path is the likeliest to be absent.
  for (let i = needed.length - 1; i >= 0; i--) if (!needed[i].some((key) => names.has(key))) return false;
  return true;
}

/** Many tests are never needed and most never fail, so each part is elaborated on first use. */
class ElaboratedCheck {
  declare readonly failsOn: boolean;
  declare test: Evaluator<boolean>;
  private parts: Evaluator<Item | undefined>[] | undefined = undefined;
  declare private readonly reported: readonly Expression[];

  /** The operands are read now, since the resumable form has stand-ins in them only while it elaborates. */
  constructor(readonly index: number, { failsOn, test: { expression }, details, subject }: Check<Operand>) {
    this.failsOn = failsOn;
    this.reported = [details.expression, subject.expression];
    this.test = (context) => {
      this.test = expression.elaborateBoolean();
      return this.test(context);
    };
  }

  finding(context: Context): Item[] {
    this.parts ??= this.reported.map((part) => part.elaborateItem());
    return [this.index, ...this.parts.map((part) => part(context) ?? false)];
  }
}
