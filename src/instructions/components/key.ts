/** Keys (XSLT 20.2). */
import type { Body } from "../../expressions/body.ts";
import { Atomize } from "../../expressions/conversion/atomize.ts";
import type { Evaluator, Expression } from "../../expressions/expression.ts";
import { atomizeToArray } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import type { Collation } from "../../model/atomic/collation.ts";
import { isNotANumber } from "../../model/atomic/numeric.ts";
import { AtomicIndex } from "../../model/collections/atomic_index.ts";
import { fail, type Location } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import { madeBy } from "../../model/recipe.ts";
import { EMPTY, isItem, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { ELEMENT, NAME_SHIFT } from "../../model/tree/columns.ts";
import { compareOrder, inDocumentOrder, XdmNode } from "../../model/tree/node.ts";
import { namespaceNodes } from "../../model/tree/small_trees.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { Context, NO_FRAME } from "../../dynamic_context/context.ts";
import type { Matcher, MatcherSource } from "../rules/pattern.ts";
import { leaveCall } from "./call_chain.ts";
import { bridge, retryAfterWaits, runNow } from "../../dynamic_context/tasks/drivers.ts";

/** One `xsl:key` declaration. */
export interface KeyDefinition {
  /** Every matching node has one of these types. */
  readonly itemTypes: readonly ItemType[];
  readonly matcher: MatcherSource;
  /** Gives atomic values. */
  readonly use: () => Body;
}

/** Elaborates the values to index or look up. A lone string needs no box, and a lone untyped node stands for its text. */
export function elaborateKeyValues(values: Expression): Evaluator<Sequence> {
  if (values.type.allowsMany || !values.type.item.within(Kinds.TEXTUAL)) return values.elaborateSequence();
  const nodes = values instanceof Atomize ? values.base.expression : undefined;
  if (nodes?.type.item.within(Kinds.NODE)) return nodes.elaborateSequence();
  const string = values.elaborateString();
  return (context) => string(context) ?? EMPTY;
}

const NO_NODES: readonly XdmNode[] = [];

/**
 * A node of a trie of composite keys. `nodes` have exactly the key that leads here, and `longer` leads to the longer
 * keys by their next value.
 */
class CompositeIndex {
  readonly nodes: XdmNode[] = [];
  longer: AtomicIndex<CompositeIndex> | undefined = undefined;
}

/** The nodes of one tree by their key values, each list in document order. */
class KeyIndex {
  declare private readonly simple: AtomicIndex<XdmNode[]>;
  private readonly composite = new CompositeIndex();
  isComplete = false;
  /** How many rows have been indexed, so that the indexing can go on after a wait. */
  rowsDone = 0;

  constructor(private readonly key: Key, private readonly timezone: number) {
    this.simple = new AtomicIndex(key.collation, timezone);
  }

  add(node: XdmNode, values: Sequence): void {
    if (this.key.isComposite) return addOnce(this.compositeEntry(values, true)!.nodes, node);
    if (!isItem(values)) {
      for (const value of toArray(values)) this.add(node, value);
      return;
    }
    const nodes = this.entryOf(values);
    if (nodes) return addOnce(nodes, node);
    const value = this.atomOf(values);
    if (!isNotANumber(value)) this.simple.set(value, [node]);
  }

  private atomOf(value: Item): Atomic {
    return value instanceof XdmNode ? value.stringValue : this.key.comparesStrings ? String(value) : value as Atomic;
  }

  private entryOf(value: Item): XdmNode[] | undefined {
    return value instanceof XdmNode ? this.simple.getByNode(value) : this.simple.get(this.atomOf(value));
  }

  find(values: Sequence): readonly XdmNode[] {
    if (this.key.isComposite) return this.compositeEntry(values, false)?.nodes ?? NO_NODES;
    if (isItem(values)) return this.entryOf(values) ?? NO_NODES;
    if (values.length === 0) return NO_NODES;
    const lists = [...new Set(toArray(values).map((value) => this.find(value)))];
    return lists.length === 1 ? lists[0] : inDocumentOrder(lists.flat());
  }

  private compositeEntry(values: Sequence, creates: boolean): CompositeIndex | undefined {
    let entry = this.composite;
    for (const value of atomizeToArray(values)) {
      let next = entry.longer?.get(value);
      if (!next) {
        if (!creates) return undefined;
        next = new CompositeIndex();
        entry.longer ??= new AtomicIndex(this.key.collation, this.timezone);
        entry.longer.set(value, next);
      }
      entry = next;
    }
    return entry;
  }
}

/** Nodes come in document order, but those of a row come again if the indexing has had to wait there. */
function addOnce(nodes: XdmNode[], node: XdmNode): void {
  if (nodes.length === 0 || compareOrder(nodes[nodes.length - 1], node) < 0) nodes.push(node);
}

/** The indexes that a run has made for one key. Most runs have only one, which then needs no map. */
class Indexes {
  private last: KeyIndex | undefined = undefined;
  private lastTree: Tree | undefined = undefined;
  private others: WeakMap<Tree, KeyIndex | undefined> | undefined = undefined;

  get(tree: Tree): KeyIndex | undefined {
    return tree === this.lastTree ? this.last : this.others?.get(tree);
  }

  set(tree: Tree, index: KeyIndex | undefined): void {
    if (this.lastTree !== undefined) (this.others ??= new WeakMap()).set(this.lastTree, this.last);
    this.lastTree = tree;
    this.last = index;
  }
}

/** Makes the function that identifies the indexes of one key in a run's store, and creates them. */
export function indexStore(): () => Indexes {
  return () => new Indexes();
}

function hasAnyType(node: XdmNode, types: readonly ItemType[]): boolean {
  return types.some((type) => type.matches(node));
}

interface Indexer {
  readonly matches: Matcher;
  readonly body: Body;
  readonly values: Evaluator<Sequence>;
}

/** All the `xsl:key` declarations of one name. A run indexes a tree when it first looks something up in it. */
export class Key {
  readonly definitions: KeyDefinition[] = [];
  /** Whether it has XSLT 1.0 behaviour, in which every value is cast to a string. */
  comparesStrings = false;
  private indexers: readonly Indexer[] | undefined = undefined;
  private types: readonly ItemType[] | undefined = undefined;
  private readonly indexes = madeBy(indexStore);

  constructor(
    readonly name: QName,
    readonly collation: Collation,
    readonly isComposite: boolean,
    private readonly location: Location,
  ) {}

  /** The nodes of a tree that have these atomic values as their key, in document order. */
  find(tree: Tree, values: Sequence, context: Context): readonly XdmNode[] {
    const index = context.run.store(this.indexes).get(tree) ?? this.index(tree, context);
    if (!index.isComplete) fail("XTDE0640", `The definition of the key ${this.name} depends on itself`);
    return index.find(values);
  }

  private index(tree: Tree, { run, state }: Context): KeyIndex {
    const index = new KeyIndex(this, run.timezone);
    (run.waits ? bridge : runNow)(run, this.build(index, tree, new Context(run, NO_FRAME, state.cleared)));
    return index;
  }

  /** If this has to wait, it goes on as a task of its own, apart from the expression that has asked for the index. */
  private *build(index: KeyIndex, tree: Tree, context: Context): Task {
    const indexes = context.run.store(this.indexes);
    indexes.set(tree, index);
    try {
      yield* retryAfterWaits(context.run, () => this.fill(index, tree, context));
    } catch (error) {
      indexes.set(tree, undefined);
      throw leaveCall(error, `key ${this.name}`, this.location, context.item);
    }
    index.isComplete = true;
  }

  private fill(index: KeyIndex, tree: Tree, context: Context): void {
    const indexers = this.indexers ??= this.definitions.map(({ matcher, use }) => {
      const body = use();
      return { matches: matcher(), body, values: elaborateKeyValues(body.prepare()) };
    });
    const visit = (node: XdmNode): void => {
      context.run.budget.tick();
      for (const { matches, body, values } of indexers) {
        if (!matches(node, context)) continue;
        context.item = node;
        context.frame = body.newFrame();
        index.add(node, values(context));
      }
    };
    const { tags } = tree;
    const types = this.types ??= this.definitions.flatMap(({ itemTypes }) => itemTypes);
    const kinds = types.reduce((all, type) => all | type.kinds, 0);
    const visitsNamespaces = (kinds & Kinds.NAMESPACE) !== 0;
    // The result of the type test is cached by tag. The tag decides it, as a tree has only one document node.
    const passes: boolean[] = new Array(tree.names.length << NAME_SHIFT);
    for (let row = tree.root + index.rowsDone, end = tree.after(tree.root); row < end; row++, index.rowsDone++) {
      if (kinds >> tree.kind(row) & 1) {
        const isCandidate = passes[tags[row]] ??= hasAnyType(new XdmNode(tree, row), types);
        if (isCandidate) visit(new XdmNode(tree, row));
      }
      if (visitsNamespaces && tree.kind(row) === ELEMENT) namespaceNodes(new XdmNode(tree, row)).forEach(visit);
    }
  }
}
