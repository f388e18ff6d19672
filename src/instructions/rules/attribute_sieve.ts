/**
 * Narrows a long list of rules by the value of one attribute. Stylesheets for DITA and MARC have hundreds of rules for
 * one name or for `*`, such as `*[contains(@class, " topic/p ")]`, and their documents have few different values.
 */
import type { Expression } from "../../expressions/expression.ts";
import { And, Condition, Or } from "../../expressions/operators/logic.ts";
import { isRow, type RowTest, rowTestOf } from "../../expressions/row_form.ts";
import { AxisStep } from "../../expressions/paths/axis_step.ts";
import { Depends } from "../../expressions/traits.ts";
import { XsltError } from "../../model/error.ts";
import type { Item } from "../../model/sequence.ts";
import { isAttributeName } from "../../model/tree/axes.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { BoundedCache } from "../../dynamic_context/bounded_cache.ts";
import type { Context } from "../../dynamic_context/context.ts";

/** Trying fewer rules than this is as quick as looking a value up. */
export const FEWEST_SIEVED = 6;
/** Setting a sieve up costs about as much as this many searches without it. */
const SEARCHES_BEFORE_SIEVING = 32;
const MOST_VALUES = 512;
const LONGEST_VALUE = 256;

/** A rule, as far as the sieve knows it. */
interface Conditional {
  /** Predicates that a matching node must pass, wherever it stands among its siblings. */
  readonly conditions: readonly Expression[];
}

/**
 * Adds the attributes that an expression reads, and returns whether their values settle its own.
 * @param takesValue Whether its parent asks of a node only for its value, or whether there is one.
 */
function addAttributesRead(expression: Expression, takesValue: boolean, keys: Set<string>): boolean {
  if (expression instanceof AxisStep && isAttributeName(expression.axis, expression.test)) {
    keys.add(expression.test.key!);
    return takesValue;
  }
  return !expression.dependsItselfOn(~0) && expression.variables().length === 0 &&
    expression.operands().every(({ expression: operand, role }) =>
      !role.newFocus && addAttributesRead(operand, role.usage === "absorption" || expression instanceof Condition, keys)
    );
}

/** The one attribute whose value settles a test, if there is one. */
function decidingAttribute(test: Expression): string | undefined {
  const keys = new Set<string>();
  return test.dependencies === Depends.ITEM && addAttributesRead(test, true, keys) && keys.size === 1
    ? [...keys][0]
    : undefined;
}

/** The attributes that settle a test, or a part of it that `and` or `or` joins to the rest. */
function decidingAttributes(test: Expression): string[] {
  if (test instanceof And || test instanceof Or) {
    return test.operands().flatMap(({ expression }) => decidingAttributes(expression));
  }
  const key = decidingAttribute(test);
  return key === undefined ? [] : [key];
}

/** Elaborates to false where the attribute alone shows that a test fails. */
function elaborateMayPass(test: Expression, key: string): RowTest {
  if (!(test instanceof And || test instanceof Or)) {
    return decidingAttribute(test) === key ? rowTestOf(test) : () => true;
  }
  const [left, right] = test.operands().map(({ expression }) => elaborateMayPass(expression, key));
  return test instanceof And
    ? (...node) => left(...node) && right(...node)
    : (...node) => left(...node) || right(...node);
}

/** The sieve of one list of rules. */
export class AttributeSieve<Rule extends Conditional> {
  private searches = 0;
  private misses = 0;
  /** The attribute that the most rules ask for. Undefined while the sieve is not in use. */
  private key: string | undefined = undefined;
  private tests: RowTest[][] = [];
  private readonly byValue = new BoundedCache<readonly Rule[]>(MOST_VALUES);
  private withoutValue: readonly Rule[] | undefined = undefined;

  constructor(private readonly rules: readonly Rule[]) {}

  /** The rules that may match an item, in their order. */
  rulesFor(item: Item, context: Context): readonly Rule[] {
    if (++this.searches === SEARCHES_BEFORE_SIEVING) this.setUp();
    if (this.key === undefined || !isRow(item) || item.tree.annotations) return this.rules;
    const value = item.attribute(this.key);
    if (value === undefined) return this.withoutValue ??= this.sift(item, context);
    return value.length > LONGEST_VALUE ? this.rules : this.byValue.get(value, () => this.sift(item, context));
  }

  private setUp(): void {
    const conditions = this.rules.map(({ conditions }) => conditions);
    const counts = new Map<string, number>();
    let most = FEWEST_SIEVED - 1;
    for (const key of conditions.flatMap((tests) => [...new Set(tests.flatMap(decidingAttributes))])) {
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      if (count > most) [this.key, most] = [key, count];
    }
    const { key } = this;
    if (key !== undefined) this.tests = conditions.map((tests) => tests.map((test) => elaborateMayPass(test, key)));
  }

  private sift({ tree, row }: XdmNode, context: Context): readonly Rule[] {
    // Where most nodes have a value of their own, as with an id, sifting only adds work.
    if (++this.misses > MOST_VALUES && 4 * this.misses > this.searches) this.key = undefined;
    return this.rules.filter((_, i) => {
      try {
        return this.tests[i].every((test) => test(tree, row, context));
      } catch (error) {
        // The pattern itself reports it.
        if (error instanceof XsltError) return true;
        throw error;
      }
    });
  }
}
