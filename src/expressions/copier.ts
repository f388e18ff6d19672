import type { Expression } from "./expression.ts";
import { Operand } from "./operand.ts";
import { Variable } from "./variable.ts";

/** @internal One deep copy of an expression tree. */
export class Copier {
  private readonly copies = new Map<unknown, unknown>();

  /** Makes a copy of a variable that is bound inside the copied tree. The copied references will point to it. */
  rebind(variable: Variable): Variable {
    const copy = Object.assign(new Variable(variable.name), variable);
    this.copies.set(variable, copy);
    return copy;
  }

  /**
   * Copies an expression without its constructor, so that no class needs a `copy` of its own. Operands and variables
   * are found in its fields, in arrays and in plain objects; everything else is shared. `#private` fields are out of
   * reach, so a class that has any must override `copy` and pass a `target` that its constructor has made.
   */
  cloneFields<T extends Expression>(expression: T, target: T = Object.create(Object.getPrototypeOf(expression))): T {
    for (const variable of expression.variables()) this.rebind(variable);
    return this.fill(target, expression);
  }

  private fill<T extends object>(target: T, source: T): T {
    for (const key of Object.keys(source) as (keyof T)[]) target[key] = this.value(source[key]) as T[keyof T];
    return target;
  }

  private value(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Operand && !this.copies.has(value)) {
      this.copies.set(value, new Operand(value.expression.copy(this), value.role));
    }
    if (Array.isArray(value)) return value.map((member) => this.value(member));
    if (Object.getPrototypeOf(value) !== Object.prototype) return this.copies.get(value) ?? value;
    const copy = this.fill({}, value);
    return Object.entries(value).every(([key, member]) => Reflect.get(copy, key) === member) ? value : copy;
  }
}
