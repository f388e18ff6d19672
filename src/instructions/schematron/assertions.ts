import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { CONDITIONAL, type Operand, type Role } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { EMPTY, type Item, type Sequence } from "../../model/sequence.ts";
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

const TEST: Role = { usage: "inspection", conditional: true };

/**
 * The assertions of one Schematron rule. Its value has three items for each finding: the index of the assertion, its
 * details, and its subject, which is `false` if there is none.
 */
export class Assertions extends Expression {
  private readonly checks: readonly Check<Operand>[];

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

  override elaborateSequence(): Evaluator<Sequence> {
    const { checks } = this;
    const tests = checks.map(({ test }) => test.expression.elaborateBoolean());
    const findings = checks.map(elaborateFinding);
    return (context) => {
      let items: Item[] | undefined;
      for (let i = 0; i < tests.length; i++) {
        if (tests[i](context) === checks[i].failsOn) (items ??= []).push(i, ...findings[i](context));
      }
      return items ?? EMPTY;
    };
  }
}

/** Most assertions never fail, so what one reports is elaborated when it first does. */
function elaborateFinding({ details, subject }: Check<Operand>): Evaluator<Item[]> {
  let parts: Evaluator<Item | undefined>[] | undefined;
  return (context) => {
    parts ??= [details.expression.elaborateItem(), subject.expression.elaborateItem()];
    return parts.map((part) => part(context) ?? false);
  };
}
