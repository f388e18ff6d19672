import { ONE_STRING, OPTIONAL_ATOMIC, type SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import type { Role } from "../operand.ts";

const required = { type: OPTIONAL_ATOMIC, subject: "Each part of a concatenation" };
const PART: Role = { required };
const COMPATIBLE_PART: Role = { required: { ...required, backwardsCompatible: true } };

/** `||`, `fn:concat`, and the parts of a value template. */
export class StringConcat extends Expression {
  /** @param backwardsCompatible Whether a part of several items stands for the first. */
  constructor(parts: readonly Expression[], backwardsCompatible = false) {
    super();
    for (const part of parts) this.operand(part, backwardsCompatible ? COMPATIBLE_PART : PART);
  }

  protected override inferType(): SequenceType {
    return ONE_STRING;
  }

  protected override label(): string {
    return "concat";
  }

  override toString(): string {
    const parts = this.operands().map(({ expression }) => `${expression}`);
    while (parts.length < 2) parts.push('""');
    return `(${parts.join(" || ")})`;
  }

  override elaborateItem(): Evaluator<string> {
    return this.elaborateString();
  }

  override elaborateString(): Evaluator<string> {
    const parts = this.operands().map(({ expression }) => expression.elaborateString());
    const [a, b] = parts;
    if (parts.length === 2) return (context) => (a(context) ?? "") + (b(context) ?? "");
    return (context) => {
      let text = "";
      for (let i = 0; i < parts.length; i++) text += parts[i](context) ?? "";
      return text;
    };
  }
}
