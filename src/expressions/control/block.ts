import { appendTo, concatenate, count, EMPTY, type Item, type Sequence, SHORTEST_SLICE } from "../../model/sequence.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression, type ItemScanner, type Pusher } from "../expression.ts";
import { isNothing, Literal } from "../literal.ts";
import { type Role, TRANSMITTED } from "../operand.ts";
import { inSequence } from "../resumable/operands.ts";
import type { Resumable } from "../resumable/output.ts";
import type { StreamTraits } from "../resumable/stream_traits.ts";
import { Depends } from "../traits.ts";
import { Choose, type GuardedAction } from "./choose.ts";

const LAST: Role = { tail: true, usage: "transmission" };

/** The comma operator, and a sequence constructor: the values of its parts, one after another. */
export class Block extends Expression {
  constructor(parts: readonly Expression[]) {
    super();
    for (let i = 0; i < parts.length; i++) this.operand(parts[i], i === parts.length - 1 ? LAST : TRANSMITTED);
  }

  get parts(): Expression[] {
    return this.operands().map(({ expression }) => expression);
  }

  override simplify(): Expression {
    super.simplify();
    const { parts } = this;
    return parts.length > 1 && !parts.some(isNeedless) ? this : block(parts).at(this.location);
  }

  protected override inferType(): SequenceType {
    return this.parts.reduce((type, part) => type.followedBy(part.type), SequenceType.EMPTY);
  }

  protected override label(): string {
    return "sequence";
  }

  override toString(): string {
    return `(${this.parts.join(", ")})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const parts = this.parts.map((part) => part.elaborateSequence());
    const [a, b] = parts;
    if (parts.length === 2) return (context) => concatenate(a(context), b(context));
    return (context) => {
      let result: Sequence = EMPTY;
      let items: Item[] = [];
      for (let i = 0; i < parts.length; i++) {
        const value = parts[i](context);
        if (count(value) < SHORTEST_SLICE) appendTo(items, value);
        else {
          // A long part is concatenated rather than copied, since it may be a slice that can grow in place.
          result = concatenate(concatenate(result, items), value);
          items = [];
        }
      }
      return concatenate(result, items);
    };
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    // If the type allows at most one item, the parent wants the whole value, so errors in the later parts must be
    // raised.
    if (!this.type.allowsMany || this.dependencies & Depends.EFFECTS) return super.elaborateItem();
    const parts = this.parts.map((part) => part.elaborateItem());
    return (context) => {
      let item: Item | undefined;
      for (let i = 0; i < parts.length && item === undefined; i++) item = parts[i](context);
      return item;
    };
  }

  override elaborateScan(): ItemScanner {
    if (this.dependencies & Depends.EFFECTS) return super.elaborateScan();
    const parts = this.parts.map((part) => part.elaborateScan());
    return (context, visit) => {
      for (let i = 0; i < parts.length; i++) if (parts[i](context, visit)) return true;
      return false;
    };
  }

  override elaboratePush(): Pusher {
    const guards = this.parts.map((part) => part instanceof Choose ? part.guarded : undefined);
    if (guards.some((guard) => guard !== undefined)) return this.elaborateGuarded(guards);
    const parts = this.parts.map((part) => part.elaboratePush());
    const [a, b, c] = parts;
    if (parts.length === 2) {
      return (context, out) => {
        a(context, out);
        b(context, out);
      };
    }
    if (parts.length === 3) {
      return (context, out) => {
        a(context, out);
        b(context, out);
        c(context, out);
      };
    }
    return (context, out) => {
      for (let i = 0; i < parts.length; i++) parts[i](context, out);
    };
  }

  /** Evaluates the tests of the conditional parts itself, since a long run of `xsl:if` is common. */
  private elaborateGuarded(guards: readonly (GuardedAction | undefined)[]): Pusher {
    const actions = this.parts.map((part, i) => guards[i]?.action ?? { expression: part });
    const tests = guards.map((guard) => guard?.test.elaborateBoolean());
    const wanted = guards.map((guard) => guard?.wanted);
    const pushers: (Pusher | undefined)[] = actions.map(() => undefined);
    return (context, out) => {
      for (let i = 0; i < tests.length; i++) {
        const test = tests[i];
        if (test === undefined || test(context) === wanted[i]) {
          (pushers[i] ??= actions[i].expression.elaboratePush())(context, out);
        }
      }
    };
  }

  override streamTraits(): StreamTraits {
    return { concatenates: true };
  }

  override elaborateResumable(): Resumable {
    return inSequence(this.operands());
  }
}

function isNeedless(part: Expression): boolean {
  return part instanceof Block || isNothing(part);
}

function flattened(parts: readonly Expression[]): Expression[] {
  const kept: Expression[] = [];
  for (const part of parts) {
    if (part instanceof Block) { for (const { expression } of part.operands()) kept.push(expression); }
    else if (!isNeedless(part)) kept.push(part);
  }
  return kept;
}

/** The simplest expression for these parts in sequence. */
export function block(parts: readonly Expression[]): Expression {
  if (parts.length === 1) return parts[0];
  const kept = parts.some(isNeedless) ? flattened(parts) : parts;
  return kept.length > 1 ? new Block(kept) : kept[0] ?? new Literal();
}
