/** The ways in to the parser. The expressions that they return are not yet simplified or type-checked. */
import type { Expression } from "../expressions/expression.ts";
import type { StaticContext } from "../expressions/static_context.ts";
import type { ItemType } from "../model/types/item_type.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import type { Locator } from "./lexer.ts";
import { Parser } from "./parser.ts";

function parseWhole<T>(parser: Parser, parse: (parser: Parser) => T): T {
  const result = parse(parser);
  parser.expectEnd();
  return result;
}

/** Parses a whole expression. Without `locate`, locations are lines and columns of the text itself. */
export function parseXPath(text: string, site: StaticContext, locate?: Locator): Expression {
  return parseWhole(new Parser(text, site, locate), (parser) => parser.parseExpression());
}

export function parseSequenceType(text: string, site: StaticContext, locate?: Locator): SequenceType {
  return parseWhole(new Parser(text, site, locate), (parser) => parser.parseSequenceType());
}

export function parseItemType(text: string, site: StaticContext, locate?: Locator): ItemType {
  return parseWhole(new Parser(text, site, locate), (parser) => parser.parseItemType());
}

/** Parses the optional expression of a value template, from after its `{`. `end` is the offset after its `}`. */
export function parseEnclosed(
  text: string,
  start: number,
  site: StaticContext,
  locate?: Locator,
): { expression: Expression | undefined; end: number } {
  const parser = new Parser(text, site, locate, start);
  const expression = parser.is("}") || parser.token.kind === "end" ? undefined : parser.parseExpression();
  if (parser.token.kind === "end") throw parser.error("XTSE0350", 'This "{" is never closed', start - 1);
  if (!parser.is("}")) throw parser.unexpected('an operator or "}"');
  parser.raiseFaults();
  return { expression, end: parser.token.start + 1 };
}
