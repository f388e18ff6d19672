/** Conditional content construction (XSLT 8.4). */
import { type Evaluator, Expression, type Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import type { NodeFlow, NodeUse } from "../../expressions/node_flow.ts";
import { CONDITIONAL, type Operand, PLAIN } from "../../expressions/operand.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { located } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { EMPTY, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { DOCUMENT, ELEMENT, TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { OPTIONAL, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";

/** Whether an item would add nothing to the content of a node. */
function isVacuous(item: Item): boolean {
  if (item instanceof FunctionItem) return item.members?.every((member) => toArray(member).every(isVacuous)) ?? false;
  if (!(item instanceof XdmNode)) return String(item) === "";
  return item.kind === DOCUMENT ? isChildless(item) : item.kind === TEXT && item.stringValue === "";
}

function isDeemedEmpty(item: Item): boolean {
  if (item instanceof XdmMap) return item.size === 0;
  if (item instanceof FunctionItem) {
    return item.members?.every((member) => toArray(member).every(isDeemedEmpty)) ?? false;
  }
  if (!(item instanceof XdmNode)) return String(item) === "";
  return item.kind <= ELEMENT ? isChildless(item) : item.stringValue === "";
}

function isChildless({ tree, row }: XdmNode): boolean {
  return tree.afterAttributes(row) === tree.after(row);
}

const FILTERED: NodeUse = { reads: true, returns: true };

/** `xsl:where-populated`. */
export class WherePopulated extends Expression {
  private readonly content: Operand;

  constructor(content: Expression) {
    super();
    this.content = this.operand(content);
  }

  protected override inferType(): SequenceType {
    const { type } = this.content.expression;
    return type.times(type.allowsMany ? ZERO_OR_MORE : OPTIONAL);
  }

  protected override label(): string {
    return "where-populated";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const content = this.content.expression.elaborateSequence();
    return (context) => toArray(content(context)).filter((item) => !isDeemedEmpty(item));
  }

  override flow(): NodeFlow {
    return { operands: new Map([[this.content, FILTERED]]) };
  }
}

/** One instruction of a {@linkcode ConditionalContent}. */
export interface ContentPart<Part = Expression> {
  readonly when: "always" | "on-empty" | "on-non-empty";
  readonly value: Part;
}

/** A sequence constructor that has `xsl:on-empty` or `xsl:on-non-empty` instructions. */
export class ConditionalContent extends Instruction {
  private readonly parts: readonly ContentPart<Operand>[];

  constructor(parts: readonly ContentPart[]) {
    super();
    this.parts = parts.map(({ when, value }) => ({
      when,
      value: this.operand(value, when === "always" ? PLAIN : CONDITIONAL),
    }));
  }

  protected override inferType(): SequenceType {
    return this.parts.reduce(
      (type, { value }) => type.followedBy(value.expression.type.or(SequenceType.EMPTY)),
      SequenceType.EMPTY,
    );
  }

  protected override ownDependencies(): number {
    return 0;
  }

  protected override label(): string {
    return `conditional content (${this.parts.map(({ when }) => when).join(", ")})`;
  }

  override elaboratePush(): Pusher {
    const parts = this.parts.map(({ when, value: { expression } }) =>
      when === "always"
        ? { when, evaluate: expression.elaborateSequence() }
        : { when, push: expression.elaboratePush() }
    );
    const onEmpty = parts.find(({ when }) => when === "on-empty")?.push;
    return (context, out) => {
      const values = parts.map(({ evaluate }) => evaluate ? evaluate(context) : EMPTY);
      const isEmpty = values.every((value) => toArray(value).every(isVacuous));
      if (isEmpty && onEmpty) return onEmpty(context, out);
      try {
        parts.forEach(({ when, push }, i) =>
          when === "on-non-empty" && !isEmpty ? push!(context, out) : out.sequence(values[i])
        );
      } catch (error) {
        throw located(error, this.location);
      }
    };
  }

  override flow(): NodeFlow {
    return { operands: new Map(this.operands().map((part) => [part, FILTERED])) };
  }
}
