import { Choose } from "../expressions/control/choose.ts";
import { Let } from "../expressions/control/let.ts";
import { Atomize } from "../expressions/conversion/atomize.ts";
import { Cast, Castable } from "../expressions/conversion/cast.ts";
import type { Expression } from "../expressions/expression.ts";
import { InstanceOf } from "../expressions/operators/instance_of.ts";
import { Or } from "../expressions/operators/logic.ts";
import type { StaticContext } from "../expressions/static_context.ts";
import { Variable } from "../expressions/variable.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import type { Location } from "../model/error.ts";
import { QName } from "../model/names/qname.ts";
import type { AtomicType } from "../model/types/atomic_type.ts";
import { ChoiceType } from "../model/types/choice_type.ts";
import { ONE, SequenceType } from "../model/types/sequence_type.ts";

/**
 * `cast as (A | B)` of XPath 4.0, or with `isTest` `castable as`, written in the constructs of 3.1. A value that has one
 * of the types keeps it; any other is cast to the first that it can be.
 */
export function castToChoice(
  operand: Expression,
  targets: readonly AtomicType[],
  { allowsEmpty, isTest }: { allowsEmpty: boolean; isTest: boolean },
  site: StaticContext,
  location: Location,
): Expression {
  const variable = new Variable(new QName("", "value"));
  const value = (): Expression => new VariableReference(variable);
  const castable = (target: AtomicType): Expression => new Castable(value(), target, allowsEmpty, site).at(location);
  const cast = (target: AtomicType): Expression => new Cast(value(), target, allowsEmpty, site).at(location);
  const body = isTest ? targets.map(castable).reduce((a, b) => new Or(a, b)) : new Choose([
    { test: new InstanceOf(value(), new SequenceType(new ChoiceType(targets), ONE)), action: value() },
    ...targets.slice(0, -1).map((target) => ({ test: castable(target), action: cast(target) })),
  ], cast(targets[targets.length - 1]));
  return new Let(variable, new Atomize(operand).at(location), body);
}
