import { describe, numberValue, stringValue } from "../../model/accessors.ts";
import { cast } from "../../model/atomic/cast.ts";
import { fail, quote } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { count, head, type Sequence, toArray } from "../../model/sequence.ts";
import { AtomicType, atomicTypeOf } from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { detachAll } from "./borrowed.ts";

/**
 * A value that JavaScript has no exact counterpart for: a decimal, a date, a QName, a function, or a sequence of
 * several items inside a map or array. Passed back in, it is the same value.
 *
 * @example
 * ```ts
 * import { evaluate, XdmValue } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const price = XdmValue.of("xs:decimal", "0.10");
 * assertEquals(String(evaluate("$price * 3", undefined, { variables: { price } })[0]), "0.3");
 * ```
 */
export class XdmValue {
  /** @internal */
  constructor(/** @internal */ readonly sequence: Sequence) {
    detachAll(sequence);
  }

  /** The atomic value of a built-in type, such as `xs:date` or `xs:untypedAtomic`, that some text stands for. */
  static of(type: string, text: string): XdmValue {
    const target = type.startsWith("xs:") ? AtomicType.named(type.slice(3)) : undefined;
    return new XdmValue(cast(text, target ?? fail("XPST0051", `There is no atomic type ${type}`)));
  }

  /** For one atomic value the name of its type, such as "xs:decimal"; otherwise "item()" or "item()*". */
  get type(): string {
    const item = count(this.sequence) === 1 ? head(this.sequence) : undefined;
    return item === undefined ? "item()*" : String(atomicTypeOf(item) ?? "item()");
  }

  /** The string values of its items, with spaces between. */
  toString(): string {
    return toArray(this.sequence).map((item) => item instanceof FunctionItem ? describe(item) : stringValue(item)).join(
      " ",
    );
  }

  /** For a decimal the nearest number; otherwise the string. */
  valueOf(): number | string {
    const item = count(this.sequence) === 1 ? head(this.sequence) : undefined;
    return item !== undefined && atomicTypeOf(item)?.overlaps(Kinds.NUMERIC) ? numberValue(item) : this.toString();
  }

  /** The string, which loses no digits. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal What `console.log` shows on Deno, Node and Bun. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const { type } = this;
    return `XdmValue ${type.startsWith("item()") ? `(${describe(this.sequence)})` : `${type}(${quote(`${this}`)})`}`;
  }
}
