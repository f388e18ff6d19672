/** What a tree can tell about element names without a search: where they are, and that they are not there at all. */
import { DOCUMENT, ELEMENT, KIND_MASK, NAME_SHIFT } from "./columns.ts";
import type { Tree } from "./tree.ts";

/** Once so many names have been asked for, one pass lists all the others, unless the tree is larger than this. */
const NAMES_ASKED_SINGLY = 3;
const MOST_ROWS_LISTED_AT_ONCE = 1 << 18;
/** Searching fewer rows than this is quicker than looking a name up. */
const FEWEST_ROWS = 64;

const NO_ROWS: readonly number[] = [];

/** The names of one tree. Each part is built when it is first needed. */
export class ElementIndex {
  private keys: ReadonlySet<string> | undefined = undefined;
  private readonly rowsByKey = new Map<string, number[]>();
  /** Whether it lists the elements of every name. */
  isComplete = false;

  constructor(private readonly tree: Tree) {}

  static of(tree: Tree): ElementIndex {
    return tree.elementIndex ??= new ElementIndex(tree);
  }

  /** Whether any node may have this name. */
  hasName(key: string): boolean {
    return (this.keys ??= new Set(this.tree.names.map(({ key }) => key))).has(key);
  }

  /** The rows of the elements with this name, in order. */
  rowsOf(key: string): readonly number[] {
    const { rowsByKey, tree } = this;
    const known = rowsByKey.get(key);
    if (known !== undefined || this.isComplete) return known ?? NO_ROWS;
    const end = tree.after(tree.root);
    this.isComplete = rowsByKey.size >= NAMES_ASKED_SINGLY && end - tree.root <= MOST_ROWS_LISTED_AT_ONCE;
    if (this.isComplete) rowsByKey.clear();
    else rowsByKey.set(key, []);
    // Names that differ only in their prefix share a list.
    const lists = tree.names.map((name) => {
      if (this.isComplete && !rowsByKey.has(name.key)) rowsByKey.set(name.key, []);
      return this.isComplete || name.key === key ? rowsByKey.get(name.key) : undefined;
    });
    const { tags } = tree;
    for (let row = tree.root; row < end; row++) {
      if ((tags[row] & KIND_MASK) === ELEMENT) lists[tags[row] >>> NAME_SHIFT]?.push(row);
    }
    return rowsByKey.get(key) ?? NO_ROWS;
  }
}

/** Whether a search from a node for a name can be skipped, because it would be long and its document lacks the name. */
export function isKnownToLack(tree: Tree, origin: number, key: string): boolean {
  return tree.after(origin) - origin >= FEWEST_ROWS && tree.kind(tree.root) === DOCUMENT &&
    !ElementIndex.of(tree).hasName(key);
}
