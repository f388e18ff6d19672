import { ContextItem } from "../expressions/context_item.ts";
import { type Branch, Choose } from "../expressions/control/choose.ts";
import { Atomize } from "../expressions/conversion/atomize.ts";
import { RuntimeConversion } from "../expressions/conversion/runtime_conversion.ts";
import type { Expression, Form } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { ABSORBED, type Operand } from "../expressions/operand.ts";
import { Or } from "../expressions/operators/logic.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { Path } from "../expressions/paths/path.ts";
import { Depends } from "../expressions/traits.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { GlobalReference } from "../instructions/components/global_reference.ts";
import { UntypedAtomic } from "../model/atomic/strings.ts";
import { count, type Item, toArray } from "../model/sequence.ts";
import { XdmNode } from "../model/tree/node.ts";
import { isPlainEquality } from "./comparisons.ts";

/** With fewer tests than this, evaluating them in turn is as quick as a table. */
const FEWEST_CASES = 4;
/** The constructs for which two expressions with the same text are equivalent. */
const COMPARABLE_BY_TEXT = [
  Atomize,
  AxisStep,
  BuiltInCall,
  RuntimeConversion,
  ContextItem,
  GlobalReference,
  Literal,
  Path,
  VariableReference,
];

/** A test that holds when its subject equals one of some literals. */
interface Case {
  readonly subject: Expression;
  readonly text: string;
  readonly labels: readonly Item[];
}

function isComparableByText(expression: Expression): boolean {
  return COMPARABLE_BY_TEXT.some((construct) => expression instanceof construct) &&
    expression.operands().every((operand) => isComparableByText(operand.expression));
}

function caseOf(test: Expression): Case | undefined {
  if (test instanceof Or) {
    const a = caseOf(test.left.expression);
    const b = a && caseOf(test.right.expression);
    return b && a.text === b.text ? { ...a, labels: [...a.labels, ...b.labels] } : undefined;
  }
  if (!isPlainEquality(test)) return undefined;
  const subject = test.left.expression;
  const literal = test.right.expression;
  if (!(literal instanceof Literal) || count(literal.value) > (test.operator === "=" ? 1000 : 1)) return undefined;
  if (subject.dependencies & (Depends.EFFECTS | Depends.CALLS) || !isComparableByText(subject)) return undefined;
  return { subject, text: subject.toString(), labels: toArray(literal.value) };
}

export function toSwitch(choose: Expression): Expression | undefined {
  if (!(choose instanceof Choose) || choose.branches.length < FEWEST_CASES) return undefined;
  const branches = choose.branches.map(({ test, action }) => ({ test: test.expression, action: action.expression }));
  const first = caseOf(branches[0].test);
  const labelType = typeof first?.labels[0];
  if (!first || (labelType !== "string" && labelType !== "number")) return undefined;
  const table = new Map<Item, number>();
  let length = 0;
  for (const { test } of branches) {
    const found = caseOf(test);
    if (found?.text !== first.text || !found.labels.every((label) => isOfType(label, labelType))) break;
    for (const label of found.labels) if (!table.has(label)) table.set(label, length);
    length++;
  }
  if (length < FEWEST_CASES) return undefined;
  const rest = branches.slice(length);
  const { expression: last } = choose.otherwise;
  const otherwise = rest.length === 0 ? last : new Choose(rest, last).at(choose.location);
  return new Switch(branches.slice(0, length), otherwise, first.subject.copy(), table, labelType === "string");
}

function isOfType(label: Item, type: "string" | "number"): boolean {
  return type === "string" ? typeof label === "string" : typeof label === "number";
}

/**
 * A choice that looks its subject up in a table. If the subject's type is not that of the labels, it runs the tests.
 */
export class Switch extends Choose {
  declare private readonly subject: Operand;

  /** @param table The index of the branch for each label. */
  constructor(
    branches: readonly Branch[],
    otherwise: Expression,
    subject: Expression,
    private readonly table: ReadonlyMap<Item, number>,
    private readonly isTextual: boolean,
  ) {
    super(branches, otherwise);
    this.subject = this.operand(subject, ABSORBED);
  }

  protected override label(): string {
    return "switch";
  }

  protected override select<A, R>(elaborate: (alternative: Expression) => Form<A, R>): Form<A, R> {
    const { table, isTextual, branches } = this;
    const subject = this.subject.expression.elaborateSequence();
    const { tests, actions } = this.elaborateWhenTaken(elaborate);
    return (context, argument) => {
      let value = subject(context);
      if (isTextual && (value instanceof XdmNode || value instanceof UntypedAtomic)) {
        value = value instanceof XdmNode ? value.stringValue : value.value;
      }
      if (isTextual ? typeof value === "string" : typeof value === "number") {
        return actions[table.get(value as Item) ?? branches.length](context, argument);
      }
      const index = tests.findIndex((test) => test(context));
      return actions[index < 0 ? branches.length : index](context, argument);
    };
  }
}
