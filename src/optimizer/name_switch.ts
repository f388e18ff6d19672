/** Rewrites a long choice whose tests ask for the name of the context node, as in `<xsl:when test="self::note[@n]">`. */
import { Choose } from "../expressions/control/choose.ts";
import type { Expression, Form } from "../expressions/expression.ts";
import { And } from "../expressions/operators/logic.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { Filter } from "../expressions/paths/filter.ts";
import { Path } from "../expressions/paths/path.ts";
import { XdmNode } from "../model/tree/node.ts";

/** With fewer such tests than this, evaluating them in turn is as quick as a table. */
const FEWEST_NAMES = 5;

/** The key of the name that the context node must have, if the test asks for that before anything else. */
function requiredName(test: Expression): string | undefined {
  if (test instanceof AxisStep) return test.axis === "self" ? test.test.key : undefined;
  if (test instanceof Filter) {
    return test.base.expression.type.allowsMany ? undefined : requiredName(test.base.expression);
  }
  if (test instanceof Path) return requiredName(test.start.expression);
  return test instanceof And ? requiredName(test.left.expression) : undefined;
}

export function toNameSwitch(choose: Expression): Expression | undefined {
  if (!(choose instanceof Choose) || choose.branches.length < FEWEST_NAMES) return undefined;
  const branches = choose.branches.map(({ test, action }) => ({ test: test.expression, action: action.expression }));
  const named = branches.filter(({ test }) => requiredName(test) !== undefined);
  return named.length < FEWEST_NAMES ? undefined : new NameSwitch(branches, choose.otherwise.expression);
}

/** A choice that evaluates only the tests that a node of the context node's name can pass. */
export class NameSwitch extends Choose {
  protected override label(): string {
    return "switch by name";
  }

  protected override select<A, R>(elaborate: (alternative: Expression) => Form<A, R>): Form<A, R> {
    const { tests, actions } = this.elaborateWhenTaken(elaborate);
    const all = tests.map((_, i) => i);
    const forOtherNames: number[] = [];
    const byName = new Map<string, number[]>();
    this.branches.forEach(({ test }, i) => {
      const key = requiredName(test.expression);
      if (key !== undefined) byName.set(key, [...byName.get(key) ?? forOtherNames, i]);
      else for (const indexes of [forOtherNames, ...byName.values()]) indexes.push(i);
    });
    return (context, argument) => {
      const { item } = context;
      const indexes = item instanceof XdmNode ? byName.get(item.name.key) ?? forOtherNames : all;
      for (let i = 0; i < indexes.length; i++) {
        if (tests[indexes[i]](context)) return actions[indexes[i]](context, argument);
      }
      return actions[tests.length](context, argument);
    };
  }
}
