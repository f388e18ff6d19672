/** EXSLT's Sets module. */
import { Nodes } from "../../expressions/traits.ts";
import { compareOrder, inDocumentOrder, type XdmNode } from "../../model/tree/node.ts";
import type { BuiltIn } from "../built_in.ts";
import { defineExslt } from "./define.ts";

/** The nodes of `a` that are, or that are not, in `b`. */
function select(a: readonly XdmNode[], b: readonly XdmNode[], isShared: boolean): XdmNode[] {
  const others = inDocumentOrder(b);
  let next = 0;
  return inDocumentOrder(a).filter((node) => {
    while (next < others.length && compareOrder(others[next], node) < 0) next++;
    return (next < others.length && others[next].is(node)) === isShared;
  });
}

/** The nodes of `a` before, and those after, the first node of `b`: all if there is none, none if it is not in `a`. */
function divide(a: readonly XdmNode[], b: readonly XdmNode[]): [readonly XdmNode[], readonly XdmNode[]] {
  const nodes = inDocumentOrder(a);
  const [divider] = inDocumentOrder(b);
  if (!divider) return [nodes, nodes];
  const index = nodes.findIndex((node) => node.is(divider));
  return index < 0 ? [[], []] : [nodes.slice(0, index), nodes.slice(index + 1)];
}

function distinct(nodes: readonly XdmNode[]): XdmNode[] {
  const seen = new Set<string>();
  return inDocumentOrder(nodes).filter(({ stringValue }) => !seen.has(stringValue) && seen.add(stringValue));
}

const SORTED = {
  properties: Nodes.SORTED,
  unordered: true,
  flow: { args: [{ returns: true, compares: true }, { compares: true }] },
};

export const SET_FUNCTIONS: readonly BuiltIn[] = [
  defineExslt("set:difference($a as node()*, $b as node()*) as node()*", (a, b) => select(a, b, false), SORTED),
  defineExslt("set:intersection($a as node()*, $b as node()*) as node()*", (a, b) => select(a, b, true), SORTED),
  defineExslt(
    "set:has-same-node($a as node()*, $b as node()*) as xs:boolean",
    (a, b) => select(a, b, true).length > 0,
    { flow: SORTED.flow },
  ),
  defineExslt("set:leading($a as node()*, $b as node()*) as node()*", (a, b) => divide(a, b)[0], SORTED),
  defineExslt("set:trailing($a as node()*, $b as node()*) as node()*", (a, b) => divide(a, b)[1], SORTED),
  defineExslt("set:distinct($nodes as node()*) as node()*", distinct, {
    ...SORTED,
    flow: { args: [{ reads: true, returns: true, compares: true }] },
  }),
];
