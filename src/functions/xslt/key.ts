/** `fn:key` (XSLT 20.2.2). */
import type { Evaluator } from "../../expressions/expression.ts";
import { INSPECTS, READS } from "../../expressions/node_flow.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends, Nodes } from "../../expressions/traits.ts";
import { elaborateKeyValues, type Key } from "../../instructions/components/key.ts";
import { fail, located, XsltError } from "../../model/error.ts";
import { rememberLast } from "../../model/remember.ts";
import { EMPTY, type Item, type Sequence, slice } from "../../model/sequence.ts";
import { didYouMean } from "../../model/suggestion.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import { compareOrder, XdmNode } from "../../model/tree/node.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { recover } from "../../dynamic_context/recovery.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { nameFrom, packageOf } from "./arguments.ts";
import { fixedString } from "../../instructions/constructors/simple_content.ts";

function keyNamed(text: string, site: StaticContext): Key {
  const name = nameFrom(text, site, "XTDE1260");
  const { keys } = packageOf(site);
  const names = (): string[] => [...keys.values()].map((key) => String(key.name));
  return keys.get(name.key) ?? fail("XTDE1260", `There is no key named ${name}${didYouMean(String(name), names())}`);
}

/** The index of the first of some sorted nodes that is not before `bound`. */
function indexFrom(nodes: readonly XdmNode[], bound: XdmNode): number {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareOrder(nodes[middle], bound) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

function select(key: Key, values: Sequence, top: Item | undefined, context: Context): Sequence {
  const node = top ?? context.item;
  if (!(node instanceof XdmNode)) fail("XTDE1270", "fn:key needs a context node to find the document to search");
  const tree = node.tree.owner?.tree ?? node.tree;
  if (tree.kind(tree.root) !== DOCUMENT) {
    fail("XTDE1270", "fn:key can search only a tree whose root is a document node");
  }
  const nodes = key.find(tree, values, context);
  if (top === undefined || node.kind === DOCUMENT) return nodes;
  return slice(nodes, indexFrom(nodes, node), indexFrom(nodes, new XdmNode(node.tree, node.tree.after(node.row))));
}

/** Elaborates a call so that the key is looked up by name only once, and a single value needs no array. */
function elaborateKey({ args, site, location }: BuiltInCall): Evaluator<Sequence> {
  const name = args[0].elaborateString();
  const values = elaborateKeyValues(args[1]);
  const top = args.at(2)?.elaborateItem();
  const keyOf = rememberLast((text: string) => keyNamed(text, site));
  return (context) => {
    try {
      return select(keyOf(name(context)!), values(context), top?.(context), context);
    } catch (error) {
      if (!(error instanceof XsltError && error.code === "XTDE1260")) throw located(error, location);
      recover(error.locate(location), context.run, "It finds nothing");
      return EMPTY;
    }
  };
}

export const KEY_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:key($key-name as xs:string, $key-value as xs:anyAtomicType*, $top? as node()) as node()*",
    (name, values, top, context, site) => select(keyNamed(name, site), values, top, context),
    {
      depends: ({ args }) => args.length === 2 ? Depends.ROOT | Depends.RUN : Depends.RUN,
      properties: Nodes.SORTED,
      flow: (call) => ({
        args: [READS, READS, INSPECTS],
        calls: { kind: "key", site: call.site, name: fixedString(call.args[0]), within: call.operands().at(2) },
      }),
      elaborate: { sequence: elaborateKey },
    },
  ),
];
