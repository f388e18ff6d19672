import { block } from "../expressions/control/block.ts";
import { Let } from "../expressions/control/let.ts";
import { ErrorExpression } from "../expressions/error_expression.ts";
import type { Expression } from "../expressions/expression.ts";
import { ConditionalContent, type ContentPart } from "../instructions/control/conditional_content.ts";
import type { StyleElement } from "./style_element.ts";
import { tracedInstruction } from "./tracing.ts";

function whenEvaluated(child: StyleElement): ContentPart["when"] {
  return child.isXslt("on-empty") ? "on-empty" : child.isXslt("on-non-empty") ? "on-non-empty" : "always";
}

/** The expression that raises the error, for an element whose content has a fault that the dialect tolerated. */
export function failureOf({ fault }: StyleElement): Expression | undefined {
  return fault &&
    new ErrorExpression(fault.code, fault.description).at({
      module: fault.module,
      line: fault.line,
      column: fault.column,
    });
}

const compile = (child: StyleElement): Expression =>
  tracedInstruction(child, (failureOf(child) ?? child.compile()).at(child.location));
const isConditional = (child: StyleElement): boolean => whenEvaluated(child) !== "always";

/** Compiles sibling instructions. Each variable among them becomes a `Let` around those that follow it. */
export function compileSequenceConstructor(children: readonly StyleElement[]): Expression {
  const compiled = children.map(compile);
  if (children.some(isConditional)) return compileConditional(children, compiled);
  for (let i = children.length - 1; i >= 0; i--) {
    const variable = children[i].boundVariable;
    if (variable) compiled[i] = new Let(variable, compiled[i], block(compiled.splice(i + 1))).at(children[i].location);
  }
  return block(compiled);
}

/**
 * Compiles siblings that include `xsl:on-empty` or `xsl:on-non-empty`. They are evaluated as one unit, so the variables
 * are bound around them all.
 */
function compileConditional(children: readonly StyleElement[], compiled: readonly Expression[]): Expression {
  const parts = children.flatMap((child, i) =>
    child.boundVariable ? [] : [{ when: whenEvaluated(child), value: compiled[i] }]
  );
  return children.reduceRight<Expression>(
    (body, { boundVariable, location }, i) =>
      boundVariable ? new Let(boundVariable, compiled[i], body).at(location) : body,
    new ConditionalContent(parts).at(children[0].location),
  );
}
