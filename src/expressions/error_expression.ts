import { QNameValue } from "../model/atomic/strings.ts";
import { ERROR_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { SequenceType } from "../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "./expression.ts";
import { valueToXPath } from "./value_syntax.ts";

/** A fault that was found at compile time, but is an error only if it is evaluated. */
export class ErrorExpression extends Expression {
  constructor(readonly code: string, readonly description: string) {
    super();
  }

  protected override inferType(): SequenceType {
    return SequenceType.NEVER;
  }

  protected override label(): string {
    return `error ${this.code}`;
  }

  override toString(): string {
    const name = this.code.startsWith("Q{") ? QName.fromKey(this.code) : new QName(ERROR_NAMESPACE, this.code);
    return `error${valueToXPath([new QNameValue(name), this.description])}`;
  }

  override elaborateItem(): Evaluator<never> {
    return () => {
      throw this.error(this.code, this.description);
    };
  }
}
