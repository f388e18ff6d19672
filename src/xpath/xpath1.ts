/** What the parser builds differently where a dialect has the numbers of XPath 1.0. */
import { ContextItem } from "../expressions/context_item.ts";
import { asNumber, asText, NumbersAsText } from "../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../expressions/expression.ts";
import type { FunctionDefinition, StaticContext } from "../expressions/static_context.ts";
import { BuiltIn } from "../functions/built_in.ts";
import { numberToText } from "../model/atomic/xpath1_numbers.ts";
import type { Dialect } from "../model/dialect.ts";
import { FN_NAMESPACE } from "../model/names/namespace_uris.ts";
import { XS_DOUBLE, XS_NUMERIC, XS_STRING } from "../model/types/atomic_type.ts";
import { Kinds } from "../model/types/item_type.ts";

/** The functions that take any value and use its text, by local name. */
const TAKE_TEXT = new Set(["string", "concat", "key", "document", "id", "node-set", "nodeset", "replace"]);

/** The arguments of a call, each converted as XPath 1.0 converts it to what the function takes. */
export function xpath1Arguments(definition: FunctionDefinition, args: Expression[], site: StaticContext): Expression[] {
  const { dialect } = site;
  const { local, uri } = definition.name;
  if (dialect.numbers === "xpath3") return args;
  if (local === "number" && uri === FN_NAMESPACE) return [asNumber(args[0] ?? new ContextItem(), dialect)];
  if (args.length === 0) return args;
  const { parameters } = definition.signature(args.length);
  const takesText = definition instanceof BuiltIn && TAKE_TEXT.has(local);
  return args.map((argument, i) => {
    const { item, allowsMany } = parameters[i];
    if (takesText && local === "id") return new NumbersAsText(argument, dialect.numbers, Kinds.NUMERIC);
    if (item === XS_STRING || takesText) return asText(argument, dialect);
    return (item === XS_DOUBLE || item === XS_NUMERIC) && !allowsMany ? asNumber(argument, dialect) : argument;
  });
}

/** Every number of XPath 1.0 is a double. A literal keeps its exact type where that gives the same text. */
export function isDoubleInXPath1(literal: string, { numbers }: Dialect): boolean {
  if (numbers === "xpath3" || literal.length < 7) return false;
  return numberToText(Number(literal), numbers) !== literal;
}
