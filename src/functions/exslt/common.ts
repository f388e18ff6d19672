/** The functions of EXSLT's Common module. */
import { RETURNS } from "../../expressions/node_flow.ts";
import { Depends } from "../../expressions/traits.ts";
import { stringValue } from "../../model/accessors.ts";
import { count, head, isItem, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { DOCUMENT, TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf, locationOf } from "../../model/tree/node_properties.ts";
import { leafNode, textDocument } from "../../model/tree/small_trees.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { kindOf } from "../../model/types/sequence_type.ts";
import type { BuiltIn } from "../built_in.ts";
import { defineExslt } from "./define.ts";

/**
 * The type that XPath 1.0 would give the value. A document node that was not read from a URI counts as a result tree
 * fragment.
 */
function objectType(value: Sequence): string {
  const item = head(value);
  if (item === undefined || item instanceof XdmNode) {
    return count(value) === 1 && item?.kind === DOCUMENT && item.tree.documentUri === undefined ? "RTF" : "node-set";
  }
  const kind = kindOf(item);
  if (kind & Kinds.TEXTUAL) return "string";
  return kind & Kinds.NUMERIC ? "number" : kind === Kinds.BOOLEAN ? "boolean" : "external";
}

export function toNode(item: Item): XdmNode {
  if (item instanceof XdmNode) return item;
  const text = stringValue(item);
  return text === "" ? leafNode(TEXT, text) : textDocument(text, undefined).children()[0];
}

const NODE_SET_NAMES = [
  "exsl:node-set",
  "xt:node-set",
  "saxon:node-set",
  "libxslt:node-set",
  "xalan:nodeset",
  "lxslt:nodeset",
];

export const COMMON_FUNCTIONS: readonly BuiltIn[] = [
  ...NODE_SET_NAMES.map((name) =>
    defineExslt(
      `${name as "exsl:node-set"}($object as item()*) as node()*`,
      (value) => isItem(value) ? toNode(value) : toArray(value).map(toNode),
      {
        depends: Depends.NEW_NODES,
        flow: { args: [RETURNS] },
        specialize: ({ args: [argument] }) => argument.type.item.within(Kinds.NODE) ? argument : undefined,
      },
    )
  ),
  defineExslt("exsl:object-type($object as item()*) as xs:string", objectType, { usage: "I" }),
  // Saxon 6 and libxslt have this function. Without it, DocBook loses the base URI of a document that it preprocesses.
  defineExslt("saxon:systemId($node as node() := .) as xs:string", (node) => baseUriOf(node.root) ?? ""),
  defineExslt(
    "saxon:line-number($node as node()? := .) as xs:integer",
    (node) => (node && locationOf(node).line) ?? -1,
  ),
];
