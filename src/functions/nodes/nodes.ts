/** Functions on nodes (Functions and Operators chapter 13). */
import type { Evaluator } from "../../expressions/expression.ts";
import type { Resumable } from "../../expressions/resumable/output.ts";
import { Nodes } from "../../expressions/traits.ts";
import { slotOf } from "../../expressions/variable_reference.ts";
import { anyUri } from "../../model/atomic/strings.ts";
import { type QName, XML_LANG } from "../../model/names/qname.ts";
import type { Task } from "../../model/task.ts";
import { inDocumentOrder, isAncestor, XdmNode } from "../../model/tree/node.ts";
import { hasChildren } from "../../model/tree/node_properties.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { typeOfSubset } from "../sequences/sequences.ts";
import { reading } from "../streamed.ts";
import { exactPath } from "./paths.ts";

function hasLanguage(wanted: string, node: XdmNode): boolean {
  for (let holder: XdmNode | undefined = node; holder; holder = holder.parent) {
    const language = holder.attribute(XML_LANG.key);
    if (language !== undefined) return `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  }
  return false;
}

function outermost(nodes: readonly XdmNode[]): XdmNode[] {
  const kept: XdmNode[] = [];
  let last: XdmNode | undefined;
  for (const node of inDocumentOrder(nodes)) {
    if (last && isAncestor(last, node)) continue;
    kept.push(node);
    last = node;
  }
  return kept;
}

function streamedOutermost(call: BuiltInCall): Resumable | undefined {
  if (!(call.args[0].properties & Nodes.SORTED)) return undefined;
  return reading(({ give }) => {
    let last: XdmNode | undefined;
    return {
      each(item): Task<unknown> | void {
        if (last && isAncestor(last, item as XdmNode)) return;
        last = item as XdmNode;
        return give(item);
      },
    };
  })(call);
}

/** `fn:innermost`. In document order, a node that has a descendant among the others is directly followed by one. */
function innermost(nodes: readonly XdmNode[]): XdmNode[] {
  return inDocumentOrder(nodes).filter((node, i, all) => i === all.length - 1 || !isAncestor(node, all[i + 1]));
}

/** Declares a function that gives one spelling of a node's name, and reads the context node without a closure for it. */
function defineSpelling(local: string, part: "lexical" | "local"): BuiltIn {
  const spelling = (name: QName): string => part === "local" ? name.local : name.lexical;
  return define(`fn:${local}($arg as node()? := .) as xs:string`, (node) => node ? spelling(node.name) : "", {
    usage: "I",
    readsName: true,
    elaborate: {
      item({ args: [argument] }) {
        const { isContextItem } = argument;
        const evaluate = argument.elaborateItem() as Evaluator<XdmNode | undefined>;
        const slot = slotOf(argument);
        return (context) => {
          const known = isContextItem ? context.item : slot >= 0 ? context.frame[slot] : undefined;
          const node = known instanceof XdmNode ? known : evaluate(context);
          return node === undefined ? "" : spelling(node.name);
        };
      },
      rowString: ({ args }) => args[0].isContextItem ? (tree, row) => spelling(tree.name(row)) : undefined,
    },
  });
}

const PEERS = {
  unordered: true,
  properties: Nodes.SORTED | Nodes.PEERS,
  type: typeOfSubset,
  flow: { args: [{ returns: true, compares: true }] },
};

export const NODE_FUNCTIONS: readonly BuiltIn[] = [
  defineSpelling("name", "lexical"),
  defineSpelling("local-name", "local"),
  define("fn:namespace-uri($arg as node()? := .) as xs:anyURI", (node) => anyUri(node?.name.uri ?? ""), {
    usage: "I",
    readsName: true,
  }),
  define(
    "fn:lang($testlang as xs:string?, $node as node() := .) as xs:boolean",
    (language = "", node) => hasLanguage(language, node),
    { usage: "AI" },
  ),
  define("fn:root($arg as node()? := .) as node()?", (node) => node?.root, {
    flow: { args: [{ steps: [{ axis: "root" }], returns: true }] },
  }),
  define("fn:path($arg as node()? := .) as xs:string?", (node) => node && exactPath(node)),
  define(
    "fn:has-children($node as node()? := .) as xs:boolean",
    (node) => node !== undefined && hasChildren(node.tree, node.row),
    { usage: "A", streamTraits: { onlyInspects: true } },
  ),
  define("fn:innermost($nodes as node()*) as node()*", innermost, PEERS),
  define("fn:outermost($nodes as node()*) as node()*", outermost, {
    ...PEERS,
    usage: "T",
    elaborate: { streamed: streamedOutermost },
  }),
];
