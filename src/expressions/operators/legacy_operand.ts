/** The operands of arithmetic in XPath 1.0 compatibility mode (XPath 3.1 section 3.5). */
import { atomize, numberValue } from "../../model/accessors.ts";
import { AtomicValue } from "../../model/atomic/atomic_value.ts";
import { toDouble } from "../../model/atomic/cast.ts";
import { Double } from "../../model/atomic/floating.ts";
import { located, type Location } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { head, type Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import type { Evaluator, Expression } from "../expression.ts";
import { atomizesWithin } from "./atomic_operand.ts";

/** The kinds of value that are converted by `fn:number`. */
export const LEGACY_NUMBERS = Kinds.NUMERIC | Kinds.STRING | Kinds.UNTYPED | Kinds.BOOLEAN;

function convert(value: Sequence, location: Location | undefined): number | AtomicValue {
  if (value instanceof Double) return value.value;
  const item = head(value);
  if (item === undefined || item instanceof XdmNode) return numberValue(item);
  if (!(item instanceof FunctionItem)) {
    return item instanceof AtomicValue && !item.type.within(LEGACY_NUMBERS) ? item : toDouble(item);
  }
  try {
    return convert(atomize(value), location);
  } catch (error) {
    throw located(error, location);
  }
}

/** The first atomized value of an operand: an unboxed double, unless it is of a type that XPath 1.0 does not have. */
export function elaborateLegacyOperand(
  expression: Expression,
  location: Location | undefined,
): Evaluator<number | AtomicValue> {
  if (atomizesWithin(expression, LEGACY_NUMBERS)) return expression.elaborateNumber();
  const sequence = expression.elaborateSequence();
  return (context) => {
    const value = sequence(context);
    return typeof value === "number" ? value : convert(value, location);
  };
}
