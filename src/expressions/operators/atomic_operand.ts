/**
 * How arithmetic, comparisons and casts read an operand. They atomize it themselves rather than through `Atomize`, so
 * that the text of a node goes straight to a string or a number and is never boxed.
 */
import { atomize, atomizedType, describe, stringValue, typedValue } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { untypedToDouble } from "../../model/atomic/cast.ts";
import type { Collation } from "../../model/atomic/collation.ts";
import { Double } from "../../model/atomic/floating.ts";
import { isNumeric, promoteToDouble } from "../../model/atomic/numeric.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { fail, located, type Location } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { count, head, type Item, type Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { collationFor } from "../../dynamic_context/collations/collations.ts";
import type { Evaluator, Expression } from "../expression.ts";
import type { StaticContext } from "../static_context.ts";

/** The kinds of the items that an expression has after atomization. */
export function atomizedKinds(expression: Expression): number {
  return atomizedType(expression.type).item.kinds;
}

/** Whether every item of an expression atomizes to one of these kinds, and is neither an array nor a function. */
export function atomizesWithin(expression: Expression, kinds: number): boolean {
  return !expression.type.item.overlaps(Kinds.CALLABLE) && (atomizedKinds(expression) & ~kinds) === 0;
}

/** Whether the atomized value of an expression can be empty. */
export function mayBeEmpty(expression: Expression): boolean {
  return atomizedType(expression.type).allowsZero;
}

export function defaultCollation(site: StaticContext, location: Location | undefined): Collation {
  return collationFor(site.defaultCollation, site.baseUri) ??
    fail("FOCH0002", `The default collation ${site.defaultCollation} is not supported`, location);
}

/** An operand that must atomize to at most one value. Each method gives a closure that returns undefined for none. */
export class AtomicOperand {
  /** @param subject What messages call the operand, such as `An operand of "+"`. */
  constructor(
    private readonly expression: Expression,
    private readonly subject: string,
    private readonly location: Location | undefined,
  ) {}

  /** The value, or the node that it is the typed value of. */
  item(): Evaluator<Atomic | XdmNode | undefined> {
    const { expression } = this;
    const { type } = expression;
    if (!type.allowsMany && !type.item.overlaps(Kinds.CALLABLE)) {
      return expression.elaborateItem() as Evaluator<Atomic | XdmNode | undefined>;
    }
    const sequence = expression.elaborateSequence();
    return (context) => {
      const value = sequence(context);
      return typeof value === "object" ? this.onlyItem(value) : value;
    };
  }

  atom(): Evaluator<Atomic | undefined> {
    const item = this.item();
    if (!this.expression.type.item.overlaps(Kinds.NODE | Kinds.ARRAY)) return item as Evaluator<Atomic | undefined>;
    return (context) => {
      const value = item(context);
      return value instanceof XdmNode ? typedValue(value) : value;
    };
  }

  /** The value cast to a string. */
  string(): Evaluator<string | undefined> {
    const { expression } = this;
    const { type } = expression;
    if (!type.allowsMany && !type.item.overlaps(Kinds.CALLABLE)) return expression.elaborateString();
    const item = this.item();
    return (context) => {
      const value = item(context);
      return value === undefined ? undefined : stringValue(value);
    };
  }

  /** The value as an unboxed double: a number is promoted, an untyped value is cast, and any other is an error. */
  double(): Evaluator<number | undefined> {
    const { expression } = this;
    if (expression.type.isOne(Kinds.NUMERIC)) return expression.elaborateNumber();
    if (atomizesWithin(expression, Kinds.UNTYPED)) {
      const string = this.string();
      return (context) => {
        const text = string(context);
        return text === undefined ? undefined : this.parse(text);
      };
    }
    const number = this.number();
    return (context) => {
      const value = number(context);
      if (typeof value === "number" || value === undefined) return value;
      if (isNumeric(value)) return promoteToDouble(value);
      return fail("XPTY0004", `${this.subject} must be a number here, but it is ${describe(value)}`, this.location);
    };
  }

  /** The value, cast to `xs:double` if it is untyped. */
  number(): Evaluator<Atomic | undefined> {
    const atom = this.atom();
    if (!(atomizedKinds(this.expression) & Kinds.UNTYPED)) return atom;
    return (context) => {
      const value = atom(context);
      return value instanceof UntypedAtomic ? new Double(this.parse(value.value)) : value;
    };
  }

  private parse(text: string): number {
    try {
      return untypedToDouble(text);
    } catch (error) {
      throw located(error, this.location);
    }
  }

  private onlyItem(value: Sequence): Atomic | XdmNode | undefined {
    let item: Item | undefined = head(value);
    if (count(value) <= 1 && !(item instanceof FunctionItem)) return item;
    try {
      // Of several items, all but one may be empty arrays.
      const atoms = atomize(value);
      if (count(atoms) > 1) fail("XPTY0004", `${this.subject} must be at most one value, but it is ${describe(value)}`);
      item = head(atoms);
    } catch (error) {
      throw located(error, this.location);
    }
    return item as Atomic | undefined;
  }
}
