import { numberValue, typedValue } from "../../model/accessors.ts";
import { CODEPOINT_COLLATION } from "../../model/atomic/collation.ts";
import { Double } from "../../model/atomic/floating.ts";
import { GeneralComparer, isLoneBoolean } from "../../model/atomic/general_comparer.ts";
import { relateNumbers, type Relation } from "../../model/atomic/relation.ts";
import { located } from "../../model/error.ts";
import { count, EMPTY, head, type Item, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ONE_BOOLEAN, type SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { untilStopped } from "../../dynamic_context/tasks/coroutines.ts";
import { ContextItem } from "../context_item.ts";
import { TypedAtomize } from "../conversion/typed_atomize.ts";
import { elaborateXPath1Number } from "../conversion/xpath1_values.ts";
import type { Evaluator, Expression } from "../expression.ts";
import { Literal } from "../literal.ts";
import { firstRow, type RowSeeker } from "../paths/row_walk.ts";
import { isStreaming, needsOf } from "../resumable/needs.ts";
import { emit, type Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import { ignoresFocus, onContextNode, type RowTest } from "../row_form.ts";
import type { StaticContext } from "../static_context.ts";
import { Nodes } from "../traits.ts";
import { slotOf } from "../variable_reference.ts";
import { AtomicOperand, atomizesWithin, defaultCollation } from "./atomic_operand.ts";
import { Comparison, elaborateRowStrings } from "./comparison.ts";
import { BooleanOf } from "./logic.ts";

export type GeneralOperator = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** The value comparison that each operator applies to a pair of values. */
export const RELATIONS: Readonly<Record<GeneralOperator, Relation>> = {
  "=": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};

const TEXT = Kinds.STRING | Kinds.UNTYPED;

function isSingle(expression: Expression, kinds: number): boolean {
  return !expression.type.allowsMany && atomizesWithin(expression, kinds);
}

/** `=`, `!=`, `<`, `<=`, `>` and `>=`. `GeneralComparer` has the rules; the forms here are short cuts to its answers. */
export class GeneralComparison extends Comparison<GeneralOperator> {
  constructor(operator: GeneralOperator, left: Expression, right: Expression, site: StaticContext) {
    super(operator, left, right, site, { unordered: true, usage: "absorption", atomized: true });
  }

  protected override inferType(): SequenceType {
    return ONE_BOOLEAN;
  }

  /** Against a boolean, XPath 1.0 asks whether there is a node, and not what its typed value is. */
  protected override specialize(): Expression {
    for (
      const [one, other] of this.site.backwardsCompatible ? [[this.left, this.right], [this.right, this.left]] : []
    ) {
      if (one.expression instanceof TypedAtomize && other.expression.type.isOne(Kinds.BOOLEAN)) {
        one.expression = new BooleanOf(one.expression.base.expression).at(this.location);
      }
    }
    return this;
  }

  override elaborateItem(): Evaluator<boolean> {
    const [left, right] = this.sides;
    const comparer = this.comparer();
    const byRows = this.elaborateRows(left, right, comparer) ?? this.elaborateRows(right, left, comparer.converse);
    return byRows ? onContextNode(byRows, () => this.elaborateValues(comparer)) : this.elaborateValues(comparer);
  }

  override elaborateRowTest(): RowTest | undefined {
    const [left, right] = this.sides;
    const comparer = this.comparer();
    const byRows = ignoresFocus(right)
      ? this.elaborateRows(left, right, comparer)
      : ignoresFocus(left)
      ? this.elaborateRows(right, left, comparer.converse)
      : undefined;
    if (byRows || !this.sides.every((side) => isSingle(side, TEXT))) return byRows;
    return elaborateRowStrings(left, right, (a, b) => comparer.strings(a, b));
  }

  /**
   * The fast path for the nodes of a walk from the context node, or that node itself, compared with something that is
   * likely to be short. The other side is evaluated in the context that the test is given.
   */
  private elaborateRows(nodes: Expression, other: Expression, comparer: GeneralComparer): RowTest | undefined {
    const walk = nodes.rowWalk();
    if (!walk?.isRelative && !(nodes instanceof ContextItem)) return undefined;
    if (other.type.allowsMany && other.type.item.within(Kinds.NODE)) return undefined;
    const seek: RowSeeker = walk?.elaborateSeeker() ?? ((_, origin, previous) => previous < 0 ? origin : -1);
    const key = walk?.attributeKey;
    if (other instanceof Literal && typeof other.value === "string") {
      const text = other.value;
      return (tree, origin, context) => {
        for (let row = firstRow(key, seek, tree, origin, context); row >= 0; row = seek(tree, origin, row, context)) {
          if (comparer.rowWith(tree, row, text)) return true;
          if (key !== undefined) break;
        }
        return false;
      };
    }
    if (other instanceof Literal && other.type.isOne(Kinds.NUMERIC) && atomizesWithin(nodes, Kinds.UNTYPED)) {
      const number = numberValue(head(other.value));
      return (tree, origin, context) => {
        try {
          for (let row = seek(tree, origin, -1, context); row >= 0; row = seek(tree, origin, row, context)) {
            if (relateNumbers(comparer.relation, comparer.numberAt(tree, row), number)) return true;
          }
          return false;
        } catch (error) {
          throw located(error, this.location);
        }
      };
    }
    // Against a boolean, XPath 1.0 asks whether there is a node, and not what its text is.
    const mayBeBoolean = this.site.backwardsCompatible && other.type.item.overlaps(Kinds.BOOLEAN);
    const evaluate = isSingle(other, TEXT) ? other.elaborateString() : other.elaborateSequence();
    const slot = slotOf(other);
    return (tree, origin, context) => {
      let row = firstRow(key, seek, tree, origin, context);
      if (row < 0 && !mayBeBoolean) return false;
      const value = slot >= 0 ? context.frame[slot] : evaluate(context) ?? EMPTY;
      if (mayBeBoolean && isLoneBoolean(value)) return this.compare(comparer, row >= 0, value, context);
      const b = value instanceof XdmNode ? value.stringValue : value;
      for (; row >= 0; row = seek(tree, origin, row, context)) {
        const holds = typeof b === "string"
          ? comparer.rowWith(tree, row, b)
          : this.compare(comparer, new XdmNode(tree, row), b, context);
        if (holds || key !== undefined) return holds;
      }
      return false;
    };
  }

  private elaborateValues(comparer: GeneralComparer): Evaluator<boolean> {
    const [left, right] = this.sides;
    return this.elaborateSingles(comparer) ??
      this.elaborateSearch(left, right, comparer) ?? this.elaborateSearch(right, left, comparer.converse) ??
      this.elaborateUntyped(left, right, comparer) ?? this.elaborateUntyped(right, left, comparer.converse) ??
      this.elaborateGeneral(comparer);
  }

  /** The fast path for at most one value on each side, known to be compared as strings or as doubles. */
  private elaborateSingles(comparer: GeneralComparer): Evaluator<boolean> | undefined {
    const { sides } = this;
    const { relation } = comparer;
    const legacy = this.site.backwardsCompatible;
    if (sides.every((side) => isSingle(side, TEXT))) return this.elaborateStrings(comparer);
    if (!sides.every((side) => isSingle(side, Kinds.NUMERIC | (legacy ? TEXT : Kinds.UNTYPED)))) return undefined;
    if (!this.eitherWithin(Kinds.NUMERIC)) return undefined;
    // An empty side reads as NaN, which gives the right result for every relation except `ne`.
    if (legacy && (relation !== "ne" || !sides.some(({ type }) => type.allowsZero))) {
      const [left, right] = sides.map((side) => elaborateXPath1Number(side, this.site.dialect.numbers));
      return (context) => relateNumbers(relation, left(context), right(context));
    }
    if (legacy || !this.eitherWithin(Kinds.DOUBLE | Kinds.UNTYPED)) return undefined;
    const [left, right] = sides.map((side) => new AtomicOperand(side, "An operand", this.location).double());
    // An untyped value is cast only if there is something to compare it with, so it is read second.
    if (atomizesWithin(sides[0], Kinds.NUMERIC)) {
      return (context) => {
        const a = left(context);
        if (a === undefined) return false;
        const b = right(context);
        return b !== undefined && relateNumbers(relation, a, b);
      };
    }
    return (context) => {
      const b = right(context);
      if (b === undefined) return false;
      const a = left(context);
      return a !== undefined && relateNumbers(relation, a, b);
    };
  }

  private elaborateStrings(comparer: GeneralComparer): Evaluator<boolean> {
    const one = this.left.expression;
    const other = this.right.expression;
    const left = one.elaborateString();
    if (comparer.relation === "eq" && comparer.collation === CODEPOINT_COLLATION && other instanceof Literal) {
      const { value } = other;
      if (typeof value === "string") return (context) => left(context) === value;
    }
    const right = other.elaborateString();
    return (context) => {
      const a = left(context);
      if (a === undefined) return false;
      const b = right(context);
      return b !== undefined && comparer.strings(a, b);
    };
  }

  /** The fast path for at most one untyped value, such as an attribute, compared with anything. */
  private elaborateUntyped(
    one: Expression,
    other: Expression,
    comparer: GeneralComparer,
  ): Evaluator<boolean> | undefined {
    if (!isSingle(one, Kinds.UNTYPED)) return undefined;
    const mayBeBoolean = this.site.backwardsCompatible && other.type.item.overlaps(Kinds.BOOLEAN);
    // Against a boolean, XPath 1.0 asks whether there is a node, and not what its text is.
    if (mayBeBoolean && !one.type.item.within(Kinds.NODE)) return undefined;
    const string = one.elaborateString();
    const sequence = other.elaborateSequence();
    return (context) => {
      const text = string(context);
      if (text === undefined && !mayBeBoolean) return false;
      const b = sequence(context);
      if (mayBeBoolean && isLoneBoolean(b)) return this.compare(comparer, text !== undefined, b, context);
      try {
        return text !== undefined && comparer.untypedWith(text, b, context.run.timezone);
      } catch (error) {
        throw located(error, this.location);
      }
    };
  }

  /** Looks through the nodes of one side for a match with the other, and stops at the first. */
  private elaborateSearch(
    many: Expression,
    one: Expression,
    comparer: GeneralComparer,
  ): Evaluator<boolean> | undefined {
    if (!many.type.allowsMany || !many.type.item.within(Kinds.NODE)) return undefined;
    // A stored value, such as that of a variable, is likely to be compared again. It is left to `GeneralComparer`,
    // which then indexes it.
    if (!many.readsFocus && !many.operands().some(({ role }) => role.repeated)) return undefined;
    // Of two sets of nodes, one that reaches out of the context node is likely to be the longer.
    const isLonger = !(many.properties & Nodes.IN_SUBTREE) && one.properties & Nodes.IN_SUBTREE;
    if (one.type.allowsMany && one.type.item.within(Kinds.NODE) && !isLonger) return undefined;
    const legacy = this.site.backwardsCompatible;
    const { location } = this;
    const nodes = many.elaborateScan();
    const sequence = one.elaborateSequence();
    return (context) => {
      const all = sequence(context);
      const { timezone } = context.run;
      const only = count(all) === 1 ? head(all) : undefined;
      const b = only instanceof XdmNode ? typedValue(only) : only;
      try {
        if (b === undefined) return count(all) > 0 && nodes(context, (node) => comparer.sequences(node, all, timezone));
        if (legacy && typeof b === "boolean") return comparer.sequences(nodes(context, () => true), b, timezone);
        return nodes(context, (node) => comparer.items(node, b, timezone));
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  private elaborateGeneral(comparer: GeneralComparer): Evaluator<boolean> {
    const [left, right] = this.sides.map((side) => side.elaborateSequence());
    const slot = slotOf(this.left.expression);
    const fixed = this.right.expression instanceof Literal ? this.right.expression.value : undefined;
    const { relation } = comparer;
    return (context) => {
      const a = slot >= 0 ? context.frame[slot] : left(context);
      const b = fixed ?? right(context);
      if (typeof b === "string") {
        if (typeof a === "string") return comparer.strings(a, b);
        if (a instanceof XdmNode) return comparer.rowWith(a.tree, a.row, b);
      } else if (typeof b === "number") {
        if (typeof a === "number") return relateNumbers(relation, a, b);
        if (a instanceof Double) return relateNumbers(relation, a.value, b);
      }
      return this.compare(comparer, a, b, context);
    };
  }

  private compare(comparer: GeneralComparer, a: Sequence, b: Sequence, context: Context): boolean {
    try {
      return comparer.sequences(a, b, context.run.timezone);
    } catch (error) {
      throw located(error, this.location);
    }
  }

  private comparer(): GeneralComparer {
    const { site } = this;
    return new GeneralComparer(
      RELATIONS[this.operator],
      defaultCollation(site, this.location),
      site.backwardsCompatible,
      site.namespaces.with("", site.defaultElementNamespace),
      site.dialect.numbers,
    );
  }

  /**
   * Searches the streamed side for a match with the other. That is not possible in XPath 1.0 mode, which needs the
   * whole side to tell whether it is a boolean.
   */
  override elaborateStreamed(): Resumable | undefined {
    if (this.site.backwardsCompatible) return undefined;
    const [left, right] = this.sides.map(resumable);
    const comparer = this.comparer();
    const needs = needsOf(this.left.expression);
    function* testWhole(node: OpenNode, test: (item: Item, stop: () => never) => void, stop: () => never): Task {
      test(yield* node.whole(), stop);
    }
    const search = (many: Resumable, other: Sequence, by: GeneralComparer, context: Context): Task<boolean> => {
      const test = (item: Item, stop: () => never): void => this.compare(by, item, other, context) ? stop() : undefined;
      return untilStopped((stop) =>
        many(context, (item) => item instanceof OpenNode ? testWhole(item, test, stop) : test(item, stop))
      );
    };
    return function* (context, out): Task<Sequence> {
      const isFound = isStreaming(needs, context)
        ? search(left, yield* right(context, undefined), comparer, context)
        : search(right, yield* left(context, undefined), comparer.converse, context);
      return yield* emit(yield* isFound, context, out);
    };
  }
}
