/** Wraps what the elements of a stylesheet compile to, if the option `tracing` asks for that. */
import { Traced } from "../expressions/control/traced.ts";
import type { Expression } from "../expressions/expression.ts";
import type { Location } from "../model/error.ts";
import type { TracePoint } from "../dynamic_context/tracing.ts";
import type { StyleElement } from "./style_element.ts";

/** Traces the content of a template or function. */
export function tracedComponent(
  element: StyleElement,
  content: Expression,
  kind: "template" | "function",
  name: string,
): Expression {
  return element.package.settings.tracing ? wrap(element, content, { kind, name }) : content;
}

/** Traces an instruction, or the value of a variable. Text is not traced. */
export function tracedInstruction(element: StyleElement, compiled: Expression): Expression {
  if (element.package.settings.tracing !== true || element.isText) return compiled;
  const isLiteral = !element.isXslt() && !element.standard.extensionNamespaces.has(element.name.uri);
  return wrap(element, compiled, { kind: "instruction", name: isLiteral ? `<${element.name}>` : nameOf(element) });
}

/** Compiles and traces the content of `xsl:if`, `xsl:when` or `xsl:otherwise`. */
export function tracedBranch(element: StyleElement, choice: StyleElement): Expression {
  const content = element.sequenceConstructor();
  if (element.package.settings.tracing !== true) return content;
  return wrap(element, content, { kind: "branch", name: nameOf(element), branchOf: plain(choice.location) });
}

function nameOf(element: StyleElement): string {
  return element.isXslt() ? `xsl:${element.name.local}` : String(element.name);
}

function plain({ module, line, column }: Location): Location {
  return { module, line, column };
}

function wrap(element: StyleElement, content: Expression, construct: TracePoint): Expression {
  const point = { ...construct, ...plain(element.location) };
  element.package.settings.onTracePoint?.(point);
  return new Traced(content.at(element.location), point).at(content.location);
}
