/** The binary operators, by precedence (XPath 3.1 appendix A.4). */
import { asNumber, asText } from "../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../expressions/expression.ts";
import { Arithmetic } from "../expressions/operators/arithmetic.ts";
import { GeneralComparison, RELATIONS } from "../expressions/operators/general_comparison.ts";
import { And, Or } from "../expressions/operators/logic.ts";
import { NodeComparison } from "../expressions/operators/node_comparison.ts";
import { Range } from "../expressions/operators/range.ts";
import { StringConcat } from "../expressions/operators/string_concat.ts";
import { ValueComparison } from "../expressions/operators/value_comparison.ts";
import { SetOperation } from "../expressions/paths/set_operation.ts";
import type { StaticContext } from "../expressions/static_context.ts";
import type { ArithmeticOperator } from "../model/atomic/arithmetic.ts";

export interface Operator {
  /** Higher binds tighter. */
  readonly precedence: number;
  /** How `a op b op c` groups: to the left, in any way without a change of meaning, or not at all. */
  readonly grouping: "left" | "any" | "none";
  readonly build: (left: Expression, right: Expression, site: StaticContext) => Expression;
}

/** Operators that bind alike, each with its symbol. */
type Level = readonly (readonly [string, Omit<Operator, "precedence">])[];

function level<const Text extends string>(
  symbols: readonly Text[],
  grouping: Operator["grouping"],
  build: (symbol: Text, left: Expression, right: Expression, site: StaticContext) => Expression,
): Level {
  return symbols.map((
    symbol,
  ) => [symbol, { grouping, build: (left, right, site) => build(symbol, left, right, site) }]);
}

function arithmetic(operator: ArithmeticOperator, a: Expression, b: Expression, site: StaticContext): Expression {
  return new Arithmetic(operator, asNumber(a, site.dialect), asNumber(b, site.dialect), site);
}

/** Each binds tighter than those before it. */
const LEVELS: readonly Level[] = [
  level(["or"], "any", (_, a, b) => new Or(a, b)),
  level(["and"], "any", (_, a, b) => new And(a, b)),
  [
    ...level(["=", "!=", "<", "<=", ">", ">="], "none", (op, a, b, site) => new GeneralComparison(op, a, b, site)),
    ...level(["eq", "ne", "lt", "le", "gt", "ge"], "none", (op, a, b, site) => new ValueComparison(op, a, b, site)),
    ...level(["is", "<<", ">>"], "none", (op, a, b) => new NodeComparison(op, a, b)),
  ],
  level(
    ["||"],
    "any",
    (_, a, b, site) => new StringConcat([a, b].map((part) => asText(part, site.dialect)), site.backwardsCompatible),
  ),
  level(["to"], "none", (_, a, b, site) => new Range(a, b, site.backwardsCompatible)),
  level(["+", "-"], "left", arithmetic),
  level(["*", "div", "idiv", "mod"], "left", arithmetic),
  level(["|", "union"], "any", (_, a, b) => new SetOperation("union", a, b)),
  level(["intersect", "except"], "left", (op, a, b) => new SetOperation(op, a, b)),
];

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  LEVELS.flatMap((level, i) => level.map(([symbol, operator]) => [symbol, { ...operator, precedence: i + 1 }])),
);

/** In XPath 1.0 comparisons group to the left, and those of order bind tighter than those of equality. */
export function xpath1Operator(symbol: string): Operator | undefined {
  const operator = OPERATORS.get(symbol);
  if (!operator || !Object.hasOwn(RELATIONS, symbol)) return operator;
  return { ...operator, grouping: "left", precedence: operator.precedence + (/[<>]/.test(symbol) ? 0.5 : 0) };
}
