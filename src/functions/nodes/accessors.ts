/** Accessors (Functions and Operators chapter 2). */
import { Atomize } from "../../expressions/conversion/atomize.ts";
import type { Evaluator } from "../../expressions/expression.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { atomize, stringValue } from "../../model/accessors.ts";
import { anyUri, QNameValue, type TypedString } from "../../model/atomic/strings.ts";
import { spelledUri } from "../../model/names/uri.ts";
import { isNilled } from "../../model/tree/annotations.ts";
import { DOCUMENT, ELEMENT } from "../../model/tree/columns.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";

/** The `xs:anyURI` for a URI, in the dialect's spelling. */
export function uriValue(uri: string, { dialect }: StaticContext): TypedString {
  return anyUri(spelledUri(uri, dialect));
}

/** The `xs:anyURI` for a URI that may be absent. */
export function optionalUri(uri: string | undefined, site: StaticContext): TypedString | undefined {
  return uri === undefined ? undefined : uriValue(uri, site);
}

/** Asks the argument for its string, which spares making a node or an atomic value. */
function elaborateString({ args: [argument] }: BuiltInCall): Evaluator<string> | undefined {
  if (argument.type.item.overlaps(Kinds.CALLABLE)) return undefined;
  const text = argument.elaborateString();
  return argument.type.allowsZero ? (context) => text(context) ?? "" : text as Evaluator<string>;
}

export const ACCESSOR_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:node-name($arg as node()? := .) as xs:QName?",
    (node) => node?.name.local ? new QNameValue(node.name) : undefined,
    { usage: "I" },
  ),
  define(
    "fn:nilled($arg as node()? := .) as xs:boolean?",
    (node) => node?.kind === ELEMENT ? isNilled(node) : undefined,
    {
      usage: "I",
    },
  ),
  define("fn:string($arg as item()? := .) as xs:string", (item = "") => stringValue(item), {
    usage: "A",
    elaborate: { item: elaborateString },
  }),
  define("fn:data($arg as item()* := .) as xs:anyAtomicType*", (items) => atomize(items), {
    usage: "A",
    specialize: (call, checker) => {
      const atomized = checker.atomized(call.args[0]);
      return atomized === call.args[0] ? new Atomize(atomized) : atomized;
    },
  }),
  define(
    "fn:base-uri($arg as node()? := .) as xs:anyURI?",
    (node, _, site) => node && optionalUri(baseUriOf(node), site),
    {
      usage: "I",
    },
  ),
  define(
    "fn:document-uri($arg as node()? := .) as xs:anyURI?",
    (node, _, site) => node?.kind === DOCUMENT ? optionalUri(node.tree.documentUri, site) : undefined,
    { usage: "I" },
  ),
];
