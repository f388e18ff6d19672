import { ONE_STRING, OPTIONAL_ATOMIC, type SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { Literal } from "../literal.ts";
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
    // The literal strings stand between the closures for the other parts.
    const parts: Evaluator<string | undefined>[] = [];
    const texts = [""];
    for (const { expression } of this.operands()) {
      if (expression instanceof Literal && typeof expression.value === "string") {
        texts[parts.length] += expression.value;
      } else texts[parts.push(expression.elaborateString())] = "";
    }
    const [start] = texts;
    return (context) => {
      let text = start;
      for (let i = 0; i < parts.length; i++) text = text + (parts[i](context) ?? "") + texts[i + 1];
      return text;
    };
  }
}
