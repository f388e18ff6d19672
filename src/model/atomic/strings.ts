/** The string-like atomic values other than plain `xs:string`. */
import type { QName } from "../names/qname.ts";
import { type AtomicType, XS_ANY_URI, XS_QNAME, XS_UNTYPED_ATOMIC } from "../types/atomic_type.ts";
import { AtomicValue } from "./atomic_value.ts";

/** An `xs:untypedAtomic`: the typed value of a node. */
export class UntypedAtomic extends AtomicValue {
  declare readonly value: string;

  constructor(value: string) {
    super();
    this.value = value;
  }

  override get type(): AtomicType {
    return XS_UNTYPED_ATOMIC;
  }

  override toString(): string {
    return this.value;
  }
}

/** Text that converts as an untyped value does, but behaves as a string wherever a string would raise no error. */
export class LenientString extends UntypedAtomic {}

/** An `xs:anyURI`, or a value of a type derived from `xs:string`. */
export class TypedString extends AtomicValue {
  constructor(readonly value: string, override readonly type: AtomicType) {
    super();
  }

  override toString(): string {
    return this.value;
  }
}

export function anyUri(value: string): TypedString {
  return new TypedString(value, XS_ANY_URI);
}

/** The string of a value that compares as one: an `xs:string`, `xs:untypedAtomic` or `xs:anyURI`. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  return value instanceof UntypedAtomic || value instanceof TypedString ? value.value : undefined;
}

/** An `xs:QName`. */
export class QNameValue extends AtomicValue {
  constructor(readonly name: QName) {
    super();
  }

  override get type(): AtomicType {
    return XS_QNAME;
  }

  override toString(): string {
    return this.name.lexical;
  }
}
