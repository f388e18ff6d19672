/** The expressions that `coerce` wraps around an operand. */
import { atomize, atomizedType, numberValue, stringValue } from "../../model/accessors.ts";
import { Double, parseDouble } from "../../model/atomic/floating.ts";
import { isNumeric } from "../../model/atomic/numeric.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { located } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { EMPTY, head, type Item, type Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { type AtomicType, XS_DOUBLE, XS_NUMERIC, XS_STRING } from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { ABSORBED, type Operand, type Requirement, usageOfConversion } from "../operand.ts";
import { eachChecked } from "../resumable/operands.ts";
import type { Resumable } from "../resumable/output.ts";
import type { RowEvaluator } from "../row_form.ts";
import { slotOf } from "../variable_reference.ts";
import { atomizes, type Converter, isOfKinds, keeps, locatedConverter, plainKindsOf } from "./value_converter.ts";

/** The items whose typed value is their string value as an `xs:untypedAtomic`. */
const UNTYPED_ITEMS = Kinds.DOCUMENT | Kinds.ELEMENT | Kinds.ATTRIBUTE | Kinds.TEXT | Kinds.UNTYPED;

/** An expression whose value is converted to a required type at run time. */
export class RuntimeConversion extends Expression {
  declare readonly base: Operand;

  constructor(base: Expression, readonly requirement: Requirement) {
    super();
    this.base = this.operand(base, { usage: usageOfConversion(requirement.type) });
  }

  protected override inferType(): SequenceType {
    const required = this.requirement.type;
    const { type } = this.base.expression;
    const supplied = atomizes(required) ? atomizedType(type) : type;
    const item = keeps(required.item) && required.item.subsumes(supplied.item)
      ? supplied.item
      : required.item === XS_NUMERIC && supplied.item.within(Kinds.UNTYPED)
      ? XS_DOUBLE
      : required.item;
    return new SequenceType(item, (supplied.cardinality & required.cardinality) || required.cardinality);
  }

  override get properties(): number {
    return super.properties | this.base.expression.properties;
  }

  protected override label(): string {
    return "convert";
  }

  override toString(): string {
    return `(function($value as ${this.requirement.type}) { $value }(${this.base.expression}))`;
  }

  private converter(): Converter {
    return locatedConverter(this.requirement, this.location);
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return this.elaborateWith(this.converter());
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const convert = this.converter();
    return this.elaborateWith((value) => head(convert(value)));
  }

  /** The closure that gives an item as it is where that is plainly right, and anything else through `convert`. */
  private elaborateWith<T>(convert: (value: Sequence) => T): Evaluator<Item | T> {
    const { expression } = this.base;
    const { type } = expression;
    const { item, allowsMany } = this.requirement.type;
    if (atomizes(this.requirement.type) && !type.allowsMany && type.item.within(UNTYPED_ITEMS)) {
      // Only the string value matters here, so a node that the operand would construct need not be built.
      const string = expression.elaborateString();
      return (context) => {
        const text = string(context);
        return text === undefined ? convert(EMPTY) : item === XS_STRING ? text : convert(new UntypedAtomic(text));
      };
    }
    const base = expression.elaborateSequence();
    if (item === XS_STRING && !allowsMany) return this.stringsOf(base, convert);
    const accepted = plainKindsOf(this.requirement.type);
    const slot = slotOf(expression);
    return (context) => {
      const value = slot >= 0 ? context.frame[slot] : base(context);
      return isOfKinds(value, accepted) ? value : convert(value);
    };
  }

  override get isContextItem(): boolean {
    return this.base.expression.isContextItem && this.requirement.type.item.subsumes(ANY_NODE);
  }

  override elaborateRowString(): RowEvaluator<string | undefined> | undefined {
    const base = this.base.expression;
    const { item, allowsZero } = this.requirement.type;
    const isSafe = item === XS_STRING && !base.type.allowsMany && (allowsZero || !base.type.allowsZero);
    return isSafe && (base.isContextItem || base.type.item.within(Kinds.NODE)) ? base.elaborateRowString() : undefined;
  }

  override elaborateString(): Evaluator<string | undefined> {
    const base = this.base.expression;
    const required = this.requirement.type;
    const convert = this.converter();
    if (required.item !== XS_STRING || required.allowsMany) return super.elaborateString();
    const slowly = (value: Sequence): string | undefined => head(convert(value))?.toString();
    if (base.type.allowsMany || !base.type.item.within(Kinds.NODE | Kinds.TEXTUAL)) {
      return this.stringsOf(base.elaborateSequence(), slowly);
    }
    const string = base.elaborateString();
    return required.allowsZero ? string : (context) => string(context) ?? slowly(EMPTY);
  }

  /** Gives a string or a node as a string at once, and anything else through `convert`. */
  private stringsOf<T>(base: Evaluator<Sequence>, convert: (value: Sequence) => T): Evaluator<string | T> {
    const slot = slotOf(this.base.expression);
    return (context) => {
      const value = slot >= 0 ? context.frame[slot] : base(context);
      return typeof value === "string" ? value : value instanceof XdmNode ? value.stringValue : convert(value);
    };
  }

  override elaborateNumber(): Evaluator<number> {
    const base = this.base.expression;
    const { type } = base;
    const convert = this.converter();
    if (this.type.item !== XS_DOUBLE || type.allowsMany) return super.elaborateNumber();
    if (type.isOne(Kinds.NUMERIC)) return base.elaborateNumber();
    if (!type.item.within(UNTYPED_ITEMS)) return super.elaborateNumber();
    const string = base.elaborateString();
    const slowly = (value: Sequence): number => numberValue(head(convert(value)));
    return (context) => {
      const text = string(context);
      return text === undefined ? slowly(EMPTY) : parseDouble(text) ?? slowly(new UntypedAtomic(text));
    };
  }

  override elaborateStreamed(): Resumable | undefined {
    // An array is atomized to any number of values, so they cannot be counted by the items.
    if (
      atomizes(this.requirement.type) && this.base.expression.type.item.overlaps(Kinds.CALLABLE) &&
      !this.type.allowsMany
    ) return undefined;
    return eachChecked(this, this.base, this.requirement.type.cardinality, this.converter());
  }
}

/**
 * In XPath 1.0 compatibility mode, `fn:string` or `fn:number` of the first item of an argument. For the target
 * `xs:numeric`, a number keeps its type, as it would if that were known statically.
 */
export class CompatibleArgument extends Expression {
  declare readonly base: Operand;

  constructor(base: Expression, private readonly target: AtomicType) {
    super();
    this.base = this.operand(base, ABSORBED);
  }

  protected override inferType(): SequenceType {
    const isDouble = this.target === XS_NUMERIC &&
      !this.base.expression.type.item.overlaps(Kinds.NUMERIC & ~Kinds.DOUBLE);
    return new SequenceType(isDouble ? XS_DOUBLE : this.target, ONE);
  }

  protected override label(): string {
    return this.target === XS_STRING ? "string" : "number";
  }

  override toString(): string {
    const first = `${this.base.expression}[1]`;
    return this.type.item === XS_NUMERIC ? `(${first})` : `${this.label()}(${first})`;
  }

  override elaborateItem(): Evaluator<Item> {
    if (this.target === XS_STRING) return this.elaborateString() as Evaluator<string>;
    if (this.type.item === XS_NUMERIC) {
      const item = this.base.expression.elaborateItem();
      return (context) => {
        const value = item(context);
        return value !== undefined && isNumeric(value) ? value : new Double(numberValue(value));
      };
    }
    const number = this.elaborateNumber();
    return (context) => new Double(number(context));
  }

  override elaborateString(): Evaluator<string | undefined> {
    if (this.target !== XS_STRING) return super.elaborateString();
    const base = this.base.expression;
    const { location } = this;
    if (!base.type.item.overlaps(Kinds.CALLABLE)) {
      const string = base.elaborateString();
      return base.type.allowsZero ? (context) => string(context) ?? "" : string;
    }
    const item = base.elaborateItem();
    return (context) => {
      const value = item(context) ?? "";
      if (typeof value === "string") return value;
      try {
        return stringValue(value instanceof FunctionItem ? head(atomize(value)) ?? "" : value);
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  override elaborateNumber(): Evaluator<number> {
    return this.target === XS_STRING ? super.elaborateNumber() : this.base.expression.elaborateNumber();
  }
}
