/** Constructing simple content (XSLT 5.7.2): the string of an attribute, text node, comment or value template. */
import { type Evaluator, Expression, type Pusher, type TypeChecker } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { NO_FLOW, type NodeFlow } from "../../expressions/node_flow.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { eachWhole, resumableString } from "../../expressions/resumable/operands.ts";
import { emit, type Resumable } from "../../expressions/resumable/output.ts";
import { Depends } from "../../expressions/traits.ts";
import { atomizeToArray } from "../../model/accessors.ts";
import { located } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { count, head, type Sequence, slice, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { leafNode } from "../../model/tree/small_trees.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ONE_STRING, type SequenceType } from "../../model/types/sequence_type.ts";
import type { Budget } from "../../dynamic_context/budget.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { elaborateText } from "./text_content.ts";

/**
 * An expression for the one string that `content` makes.
 * @param firstItemOnly Whether the other items are ignored, as in XSLT 1.0.
 */
export function simpleContent(content: Expression, separator: Expression, firstItemOnly = false): Expression {
  return new SimpleContent(content, separator, firstItemOnly).at(content.location);
}

/** Elaborates an expression that gives exactly one string. */
export function stringOf({ expression }: Operand): Evaluator<string> {
  return expression.elaborateString() as Evaluator<string>;
}

/** The value of an expression that is known to give one string, if that is known at compile time. */
export function fixedString(expression: Expression): string | undefined {
  return expression instanceof Literal ? String(head(expression.value) ?? "") : undefined;
}

/** Joins the strings of the items. No separator stands between text nodes, and empty ones count for nothing. */
function join(sequence: Sequence, separator: string, budget?: Budget): string {
  let joined = "";
  let gap = "";
  let afterText = false;
  for (const item of budget?.itemsOf(sequence) ?? toArray(sequence)) {
    budget?.tick();
    if (item instanceof FunctionItem) {
      for (const value of atomizeToArray(item)) {
        joined += gap + String(value);
        gap = separator;
      }
      afterText = false;
      continue;
    }
    const isNode = item instanceof XdmNode;
    const isText = isNode && item.kind === TEXT;
    const text = isNode ? item.stringValue : String(item);
    if (isText && text === "") continue;
    joined += isText && afterText ? text : gap + text;
    gap = separator;
    afterText = isText;
  }
  return joined;
}

export class SimpleContent extends Expression {
  declare readonly content: Operand;
  declare private readonly separator: Operand;

  constructor(content: Expression, separator: Expression, private readonly firstItemOnly: boolean) {
    super();
    this.content = this.operand(content, ABSORBED);
    this.separator = this.operand(separator, ABSORBED);
  }

  protected override inferType(): SequenceType {
    return ONE_STRING;
  }

  protected override specialize(checker: TypeChecker): Expression {
    this.content.expression = checker.atomized(this.content.expression, true);
    this.invalidate();
    const content = this.content.expression;
    const separator = fixedString(this.separator.expression);
    if (separator === undefined) return this;
    if (content instanceof Literal && this.takesOneItem) return new Literal(join(head(content.value) ?? "", ""));
    return ONE_STRING.subsumes(content.type) ? content : this;
  }

  protected override label(): string {
    return this.firstItemOnly ? "string of first item" : "simple content";
  }

  /** Whether the result is just the string value of the first item. */
  private get takesOneItem(): boolean {
    const { type } = this.content.expression;
    return (this.firstItemOnly || !type.allowsMany) && !type.item.overlaps(Kinds.CALLABLE);
  }

  override elaborateItem(): Evaluator<string> {
    return this.elaborateString();
  }

  override elaborateString(): Evaluator<string> {
    const content = this.content.expression;
    if (this.takesOneItem) {
      const string = content.elaborateString();
      return content.type.allowsZero ? (context) => string(context) ?? "" : string as Evaluator<string>;
    }
    if (content.type.item.within(Kinds.TEXT)) return elaborateText(content);
    const sequence = content.elaborateSequence();
    const joined = this.elaborateJoin();
    return (context) => {
      const value = sequence(context);
      if (typeof value === "string") return value;
      const only = count(value) === 1 ? head(value) : undefined;
      if (only instanceof XdmNode) return only.stringValue;
      return only === undefined || only instanceof FunctionItem ? joined(context, value) : only.toString();
    };
  }

  /** If the string is that of one existing node, or "" where there is no node, elaborates to that node. */
  elaborateSourceNode(): Evaluator<XdmNode | undefined> | undefined {
    const content = this.content.expression;
    if (!this.takesOneItem || !content.type.item.within(Kinds.NODE) || content.dependencies & Depends.NEW_NODES) {
      return undefined;
    }
    return content.elaborateItem() as Evaluator<XdmNode | undefined>;
  }

  /** Elaborates to a text node with this string. The text of a lone node goes out as it is stored, undecoded. */
  elaborateTextNode(): Pusher {
    const content = this.content.expression;
    const source = this.elaborateSourceNode();
    if (source) {
      return (context, out) => {
        const node = source(context);
        if (node === undefined) out.text("");
        else out.textOf(node);
      };
    }
    if (!content.type.item.overlaps(Kinds.NODE) || content.dependencies & Depends.NEW_NODES) {
      const string = this.elaborateString();
      return (context, out) => out.text(string(context));
    }
    const select = this.takesOneItem ? content.elaborateItem() : content.elaborateSequence();
    const joined = this.elaborateJoin();
    return (context, out) => {
      const value = select(context) ?? "";
      if (typeof value === "string") return out.text(value);
      const only = count(value) === 1 ? head(value) : undefined;
      if (only instanceof XdmNode) out.textOf(only);
      else out.text(only === undefined || only instanceof FunctionItem ? joined(context, value) : only.toString());
    };
  }

  private elaborateJoin(): (context: Context, value: Sequence) => string {
    const separator = stringOf(this.separator);
    const { firstItemOnly, location } = this;
    return (context, value) => {
      try {
        return firstItemOnly
          ? String(atomizeToArray(slice(value, 0, 1))[0] ?? "")
          : join(value, separator(context), context.run.budget);
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  /** Takes the string of each node as it comes, so that no node is held. */
  override elaborateStreamed(): Resumable | undefined {
    if (this.takesOneItem || this.firstItemOnly) return undefined;
    const separator = resumableString(this.separator);
    const { location } = this;
    const parts = eachWhole(this, this.content, (item) => {
      if (!(item instanceof XdmNode)) return item;
      return item.kind === TEXT ? leafNode(TEXT, item.stringValue) : item.stringValue;
    });
    return function* (context, out): Task<Sequence> {
      const items = yield* parts(context, undefined);
      const between = yield* separator(context);
      let joined: string;
      try {
        joined = join(items, between, context.run.budget);
      } catch (error) {
        throw located(error, location);
      }
      return yield* emit(joined, context, out);
    };
  }

  override flow(): NodeFlow {
    if (this.takesOneItem || this.firstItemOnly) return NO_FLOW;
    return { operands: new Map([[this.content, { reads: true, retainsSome: "joins a selection into one string" }]]) };
  }
}
