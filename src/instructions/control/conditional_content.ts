/** Conditional content construction (XSLT 8.4). */
import { type Evaluator, Expression, type Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import type { NodeFlow, NodeUse } from "../../expressions/node_flow.ts";
import { CONDITIONAL, type Operand, PLAIN } from "../../expressions/operand.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { located } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { EMPTY, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { DOCUMENT, ELEMENT, TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { OPTIONAL, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { inPieces, type Piece } from "./content_recorder.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import type { StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import type { Context } from "../../dynamic_context/context.ts";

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

function sendAll(pieces: readonly Piece[], out: Receiver, { location }: Expression): void {
  try {
    for (const piece of pieces) piece.send(out);
  } catch (error) {
    throw located(error, location);
  }
}

/** Makes a filter for one series of pieces. It holds back the start tag of an outermost node until that has a child. */
function droppingEmpty(): (pieces: readonly Piece[]) => Piece[] {
  let depth = 0;
  let startTag: Piece[] = [];
  return (pieces) =>
    pieces.flatMap((piece) => {
      const { role, item } = piece;
      const isOutermost = depth === 0;
      depth += role === "open" ? 1 : role === "close" ? -1 : 0;
      if (isOutermost && role === "whole") return item !== undefined && isDeemedEmpty(item) ? [] : piece;
      if (isOutermost || startTag.length > 0 && role === "tag") {
        startTag.push(piece);
        return [];
      }
      if (startTag.length === 0) return piece;
      const held = startTag;
      startTag = [];
      return role === "close" ? [] : [...held, piece];
    });
}

function addsContent({ item, isDocument }: Piece): boolean {
  return !isDocument && (item === undefined || !isVacuous(item));
}

const FILTERED: NodeUse = { reads: true, returns: true };

/** `xsl:where-populated`. */
export class WherePopulated extends Expression {
  declare private readonly content: Operand;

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

  override streamTraits(): StreamTraits {
    return { isSequential: true };
  }

  override elaborateStreamed(): Resumable {
    const content = resumable(this.content.expression);
    return pushing((context, out) => {
      const populated = droppingEmpty();
      return inPieces(content, context, out, (pieces) => sendAll(populated(pieces), out, this));
    });
  }
}

/** One instruction of a {@linkcode ConditionalContent}. */
export interface ContentPart<Part = Expression> {
  readonly when: "always" | "on-empty" | "on-non-empty";
  readonly value: Part;
}

/** A sequence constructor that has `xsl:on-empty` or `xsl:on-non-empty` instructions. */
export class ConditionalContent extends Instruction {
  declare private readonly parts: readonly ContentPart<Operand>[];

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

  override streamTraits(): StreamTraits {
    return { isSequential: true };
  }

  override elaborateStreamed(): Resumable {
    const parts = this.parts.map(({ when, value }) => ({ when, value: resumable(value.expression) }));
    return pushing((context, out) => this.stream(parts, context, out));
  }

  /** Holds what comes before the first content, and passes on all else (section 8.4.4). */
  private *stream(parts: readonly ContentPart<Resumable>[], context: Context, out: Receiver): Task {
    const held: (readonly Piece[] | Resumable)[] = [];
    let hasContent = false;
    const send = (pieces: readonly Piece[]): void => sendAll(pieces, out, this);
    function* take(pieces: readonly Piece[]): Task {
      if (pieces.length > 0) held.push(pieces);
      hasContent ||= pieces.some(addsContent);
      for (const part of hasContent ? held.splice(0) : []) {
        if (typeof part === "function") yield* part(context, out);
        else send(part);
      }
    }
    for (const { when, value } of parts) {
      if (when === "on-empty") {
        if (!hasContent) return void (yield* value(context, out));
      } else if (hasContent) yield* value(context, out);
      else if (when === "on-non-empty") held.push(value);
      else yield* inPieces(value, context, out, take);
    }
    for (const part of held) if (typeof part !== "function") send(part);
  }
}
