import { atomize, atomizedType } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { castError, tryCast } from "../../model/atomic/cast.ts";
import { parseDouble } from "../../model/atomic/floating.ts";
import { parseAtomic } from "../../model/atomic/lexical.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { fail, located } from "../../model/error.ts";
import { XS_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import { count, EMPTY, head, type Item, type Sequence } from "../../model/sequence.ts";
import {
  AtomicType,
  XS_ANY_ATOMIC,
  XS_DOUBLE,
  XS_ERROR,
  XS_NOTATION,
  XS_STRING,
} from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { type CastTarget, ListType } from "../../model/types/list_type.ts";
import { ONE, ONE_BOOLEAN, SequenceType, ZERO } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { ATOMIZED, type Operand } from "../operand.ts";
import { AtomicOperand, atomizesWithin, mayBeEmpty } from "../operators/atomic_operand.ts";
import type { StaticContext } from "../static_context.ts";

const TEXT = Kinds.STRING | Kinds.UNTYPED;

/** The type that a cast names, or undefined if there is none such. Raises XPST0080 for an abstract one. */
export function castTarget(name: QName, { schema }: StaticContext): AtomicType | CastTarget | undefined {
  if (name.uri !== XS_NAMESPACE) return schema?.castTarget(name);
  const type = AtomicType.named(name.local) ?? ListType.named(name.local);
  if (type === XS_NOTATION || type === XS_ANY_ATOMIC || name.local === "anySimpleType") {
    fail("XPST0080", `Cannot cast to xs:${name.local}, which is abstract`);
  }
  return type;
}

/** What `cast as` and `castable as` have in common. */
abstract class Conversion extends Expression {
  declare readonly base: Operand;

  constructor(
    base: Expression,
    readonly target: AtomicType | CastTarget,
    readonly allowsEmpty: boolean,
    readonly site: StaticContext,
  ) {
    super();
    this.base = this.operand(base, ATOMIZED);
  }

  protected get targetSyntax(): string {
    return `${this.target}${this.allowsEmpty ? "?" : ""}`;
  }

  /** The namespaces for a cast to `xs:QName`. */
  protected get namespaces(): Namespaces | undefined {
    const { site, target } = this;
    const { item } = target instanceof AtomicType ? { item: target } : target.result;
    return item.overlaps(Kinds.QNAME | Kinds.NOTATION)
      ? site.namespaces.with("", site.defaultElementNamespace)
      : undefined;
  }

  /** The cast of one value, which gives undefined where it fails. */
  protected converter(): (value: Atomic) => Sequence | undefined {
    const { target, namespaces } = this;
    return target instanceof AtomicType
      ? (value) => tryCast(value, target, namespaces)
      : (value) => target.tryCast(value, namespaces);
  }

  override toString(): string {
    return `(${this.base.expression} ${this.label()})`;
  }
}

/** `cast as` (XPath 3.1 section 3.14.2), and a call of a constructor function. */
export class Cast extends Conversion {
  protected override inferType(): SequenceType {
    const { target } = this;
    const zero = this.allowsEmpty && mayBeEmpty(this.base.expression) ? ZERO : 0;
    if (!(target instanceof AtomicType)) return target.result.times(target.result.cardinality | zero);
    // A cast to xs:error must be left to fail, and a parent might drop an expression whose type has no instances.
    return new SequenceType(target === XS_ERROR ? XS_ANY_ATOMIC : target, ONE | zero);
  }

  protected override label(): string {
    return `cast as ${this.targetSyntax}`;
  }

  private get atomicOperand(): AtomicOperand {
    return new AtomicOperand(this.base.expression, `A value that is cast to ${this.target}`, this.location);
  }

  private ofNothing(): undefined {
    if (!this.allowsEmpty) throw this.error("XPTY0004", `Cannot cast an empty sequence to ${this.target}`);
  }

  private reject(value: Atomic): never {
    const { target } = this;
    throw located(target instanceof AtomicType ? castError(value, target) : target.castError(value), this.location);
  }

  /** Reads a string or untyped operand without boxing it, and converts its text. */
  private elaborateParse<T>(parse: (text: string) => T | undefined): Evaluator<T | undefined> {
    const string = this.atomicOperand.string();
    const untyped = atomizesWithin(this.base.expression, Kinds.UNTYPED);
    return (context) => {
      const text = string(context);
      if (text === undefined) return this.ofNothing();
      return parse(text) ?? this.reject(untyped ? new UntypedAtomic(text) : text);
    };
  }

  private elaborateCast(): Evaluator<Sequence | undefined> {
    const { target, namespaces } = this;
    if (
      target instanceof AtomicType && !target.restrict &&
      (target === XS_STRING || atomizesWithin(this.base.expression, TEXT))
    ) {
      return this.elaborateParse((text) => parseAtomic(text, target, namespaces));
    }
    const atom = this.atomicOperand.atom();
    const convert = this.converter();
    return (context) => {
      const value = atom(context);
      return value === undefined ? this.ofNothing() : convert(value) ?? this.reject(value);
    };
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const cast = this.elaborateCast();
    return this.type.allowsZero ? (context) => cast(context) ?? EMPTY : cast as Evaluator<Sequence>;
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return this.target instanceof AtomicType
      ? this.elaborateCast() as Evaluator<Item | undefined>
      : super.elaborateItem();
  }

  override elaborateNumber(): Evaluator<number> {
    const { expression } = this.base;
    if (this.target !== XS_DOUBLE) return super.elaborateNumber();
    if (expression.type.isOne(Kinds.NUMERIC)) return expression.elaborateNumber();
    if (!atomizesWithin(expression, TEXT)) return super.elaborateNumber();
    const double = this.elaborateParse(parseDouble);
    return (context) => double(context) ?? NaN;
  }
}

/** `castable as` (XPath 3.1 section 3.14.3). */
export class Castable extends Conversion {
  protected override inferType(): SequenceType {
    return ONE_BOOLEAN;
  }

  protected override label(): string {
    return `castable as ${this.targetSyntax}`;
  }

  override elaborateItem(): Evaluator<boolean> {
    const { allowsEmpty, location } = this;
    const { expression } = this.base;
    const convert = this.converter();
    if (atomizesWithin(expression, TEXT) && !atomizedType(expression.type).allowsMany) {
      const string = expression.elaborateString();
      return (context) => {
        const text = string(context);
        return text === undefined ? allowsEmpty : convert(text) !== undefined;
      };
    }
    const sequence = expression.elaborateSequence();
    return (context) => {
      const value = sequence(context);
      try {
        const atoms = atomize(value);
        const length = count(atoms);
        return length === 0 ? allowsEmpty : length === 1 && convert(head(atoms) as Atomic) !== undefined;
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}
