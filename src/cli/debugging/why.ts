/** `--why XPATH`: which rule won for some nodes, and why each rival lost. */
import { compileXPath, rivalsOf, type RuleChoice, type Tracer, XmlNode, XsltError } from "../../../mod.ts";
import { CommandError, Exit } from "../command_error.ts";
import { namespacesOf } from "../reading/root_element.ts";
import { nameAndPlace, placeOfNode, printable, winnerOf } from "./places.ts";

/** What the expression has selected in one tree. Nodes are known by their rows. */
interface Selection {
  readonly nodes: readonly XmlNode[];
  /** For each selected node, the distinct accounts of the choices that were made for it. */
  readonly accounts: Map<number, Set<string>>;
  /** For each ancestor of a selected node, the last rule that was chosen for it, if any was. */
  readonly ancestors: Map<number, string | undefined>;
}

/** Evaluates its expression on each tree that templates are applied to, since a later pass works on temporary ones. */
export class Why implements Tracer {
  private byTree = new WeakMap<object, Selection>();
  private readonly selections: Selection[] = [];
  /** The namespaces of the first tree, whose prefixes serve for the others too. */
  private namespaces: Record<string, string> | undefined = undefined;

  constructor(private readonly xpath: string) {}

  choose(choice: RuleChoice): void {
    const { item, mode } = choice;
    if (!(item instanceof XmlNode)) return;
    const { tree, row } = item.node;
    const selection = this.byTree.get(tree) ?? this.select(new XmlNode(item.node.root));
    this.byTree.set(tree, selection);
    if (selection.ancestors.has(row)) selection.ancestors.set(row, `${winnerOf(choice)} in the ${mode}`);
    const accounts = selection.accounts.get(row);
    if (!accounts) return;
    const losses = rivalsOf(choice).map((rival) => `    not ${nameAndPlace(rival)}: ${printable(rival.description)}\n`);
    accounts.add(`  in the ${mode}: ${winnerOf(choice)}\n${losses.join("")}`);
  }

  /** The report on one run. The next run starts afresh. */
  takeReport(): string {
    const selections = this.selections.splice(0);
    this.byTree = new WeakMap();
    this.namespaces = undefined;
    if (selections.length === 0) {
      return `--why ${this.xpath} selects nothing in the trees that templates were applied to\n`;
    }
    return selections.flatMap((selection) => selection.nodes.map((node) => reportOn(node, selection))).join("");
  }

  private select(root: XmlNode): Selection {
    const isFirst = this.namespaces === undefined;
    const own = namespacesOf(root.kind === "element" ? root : root.children.find(({ kind }) => kind === "element"));
    const namespaces = { ...this.namespaces, "": "", ...own };
    this.namespaces ??= own;
    let nodes: XmlNode[] = [];
    try {
      nodes = compileXPath(this.xpath, { namespaces }).nodes(root).filter(({ node }) => node.tree === root.node.tree);
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      // The expression was written for the source, and need not suit a temporary tree.
      if (isFirst) throw new CommandError(Exit.USAGE, "--why", error);
    }
    const selection: Selection = { nodes, accounts: new Map(), ancestors: new Map() };
    for (const node of nodes) {
      selection.accounts.set(node.node.row, new Set());
      for (let above = node.parent; above; above = above.parent) selection.ancestors.set(above.node.row, undefined);
    }
    if (nodes.length > 0) this.selections.push(selection);
    return selection;
  }
}

function reportOn(node: XmlNode, { accounts, ancestors }: Selection): string {
  const heading = `${placeOfNode(node)}: ${node.path}\n`;
  const own = [...accounts.get(node.node.row) ?? []];
  if (own.length > 0) return heading + own.join("");
  let above = node.parent;
  while (above && !ancestors.get(above.node.row)) above = above.parent;
  const nearest = above ? `. They got as far as ${above.path}, with ${ancestors.get(above.node.row)}` : "";
  return `${heading}  No templates were applied to it${nearest}\n`;
}
