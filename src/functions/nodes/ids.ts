/** Functions on node identifiers (Functions and Operators section 14.5). */
import { READS } from "../../expressions/node_flow.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends, Nodes } from "../../expressions/traits.ts";
import { fail } from "../../model/error.ts";
import { isNCName } from "../../model/names/name_syntax.ts";
import { DOCUMENT, ELEMENT, IS_IDREFS } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { elementsById, elementsWithId } from "../../model/tree/node_properties.ts";
import type { DocumentIdentity, Tree } from "../../model/tree/tree.ts";
import { tokens, trim } from "../../model/whitespace.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { type BuiltIn, define, type FunctionOptions } from "../built_in.ts";
import { NODE_OF_KIND } from "../../model/types/node_type.ts";

/** The nodes at the rows that each identifier gives, in the document of `node`. */
function lookUp(
  ids: readonly string[],
  node: XdmNode,
  rowsOf: (tree: Tree, id: string) => number[] | number,
): XdmNode[] {
  const { tree, kind } = node.root;
  if (kind !== DOCUMENT) fail("FODC0001", "Identifiers can be looked up only in a tree whose root is a document node");
  const rows = ids.flatMap((id) => rowsOf(tree, id));
  return (rows.length > 1 ? [...new Set(rows)].sort((a, b) => a - b) : rows).map((row) => new XdmNode(tree, row));
}

/**
 * Makes the body of `fn:id` or `fn:element-with-id`. With XPath 1.0's values an identifier need not be a name, since
 * many documents use numbers.
 */
function lookUpIn(
  index: typeof elementsById,
): (references: readonly string[], node: XdmNode, context: Context, site: StaticContext) => XdmNode[] {
  return (references, node, _, { dialect }) => {
    const ids = references.flatMap(tokens).filter((id) => dialect.xslt1Values || isNCName(id));
    return lookUp(ids, node, (tree, id) => index(tree).get(id) ?? []);
  };
}

function nodesByReference(tree: Tree): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (let row = tree.root, end = tree.after(row); row < end; row++) {
    if (!((tree.tags[row] | (tree.annotations?.flagsOf(row - tree.root) ?? 0)) & IS_IDREFS)) continue;
    for (const id of tokens(tree.stringValue(row))) {
      const rows = index.get(id);
      if (rows) rows.push(row);
      else index.set(id, [row]);
    }
  }
  return index;
}

/** Numbers trees in the order in which a run asks about them, so that the same input always gets the same ids. */
export class IdGenerator {
  readonly prefixes: WeakMap<DocumentIdentity, string> = new WeakMap();
  treeCount = 0;
  /**
   * Gives the prefix for the ids of one more tree. A worker replaces this, since it cannot know how many trees the
   * items before its own will have numbered.
   */
  newPrefix = (): string => `d${++this.treeCount}e`;

  static of(run: Run): IdGenerator {
    return run.store(newIdGenerator);
  }

  idOf({ tree, row }: XdmNode): string {
    if (tree.owner) return `${this.idOf(tree.owner)}n${tree.ordinalOf(row)}`;
    let prefix = this.prefixes.get(tree.identity);
    if (prefix === undefined) {
      prefix = this.newPrefix();
      this.prefixes.set(tree.identity, prefix);
    }
    return prefix + tree.ordinalOf(row);
  }
}

const newIdGenerator = (): IdGenerator => new IdGenerator();
const SORTED = { properties: Nodes.SORTED };
const FINDS_ELEMENTS: Pick<FunctionOptions, "properties" | "flow"> = {
  ...SORTED,
  flow: () => ({ args: [READS, { steps: [{ axis: "anywhere", test: NODE_OF_KIND[ELEMENT] }], returns: true }] }),
};

/** Holds all the nodes whose ids are asked for, since any two of the ids may be compared. */
const IDENTIFIED = "generate-id()";

export const ID_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:id($arg as xs:string*, $node as node() := .) as element()*", lookUpIn(elementsById), FINDS_ELEMENTS),
  define(
    "fn:element-with-id($arg as xs:string*, $node as node() := .) as element()*",
    lookUpIn(elementsWithId),
    FINDS_ELEMENTS,
  ),
  define(
    "fn:idref($arg as xs:string*, $node as node() := .) as node()*",
    (ids, node) =>
      lookUp(ids.map(trim).filter(isNCName), node, (tree, id) => tree.memo(nodesByReference).get(id) ?? []),
    SORTED,
  ),
  define(
    "fn:generate-id($arg as node()? := .) as xs:string",
    (node, { run }) => node ? IdGenerator.of(run).idOf(node) : "",
    {
      usage: "I",
      depends: Depends.RUN,
      flow: () => ({ args: [{ binds: IDENTIFIED }], holders: new Map([[IDENTIFIED, { compares: true }]]) }),
    },
  ),
];
