import { parseDouble, plainNumberAt } from "../atomic/floating.ts";
import type { Location } from "../error.ts";
import type { Namespaces } from "../names/namespaces.ts";
import type { QName } from "../names/qname.ts";
import { decodeSpan } from "../utf8.ts";
import type { Annotations } from "./annotations.ts";
import * as columns from "./columns.ts";
import type { Columns, NodeKind } from "./columns.ts";
import type { ElementIndex } from "./element_index.ts";
import type { XdmNode } from "./node.ts";

// These are read for each row. See "Constants in hot loops" in docs/architecture.md.
const ATTRIBUTE = columns.ATTRIBUTE;
const ELEMENT = columns.ELEMENT;
const KIND_MASK = columns.KIND_MASK;
const NAME_SHIFT = columns.NAME_SHIFT;
const TEXT = columns.TEXT;

/** An unparsed entity that a document's DTD declares. */
export interface UnparsedEntity {
  /** Absolute, where the document has a base URI. */
  readonly systemId: string;
  readonly publicId: string | undefined;
}

/**
 * Gives the place where the node at a row starts; with `offset`, where that UTF-16 offset into an attribute's or text
 * node's value is. The row counts from the tree's root.
 */
export type Locate = (row: number, offset?: number) => Location;

/** What is known about a document besides its nodes. Rows here count from the tree's root. */
export interface DocumentDetails {
  readonly unparsedEntities?: ReadonlyMap<string, UnparsedEntity>;
  /** The URI of the external entity, for each element and processing instruction at the top level of one. */
  readonly entityUris?: ReadonlyMap<number, string>;
  /** The first call may be slow: it can parse the document again. */
  readonly locate?: Locate;
  /**
   * For a text node that will be serialized, the offsets at which output escaping is alternately disabled and enabled.
   */
  readonly escapingSwitches?: ReadonlyMap<number, readonly number[]>;
}

/** The source of a tree that has no spans. */
export const NO_BYTES: Uint8Array = new Uint8Array(0);

const LONGEST_GATHERED = 256;
const gathered = new Uint8Array(8192);

let treesMade = 0;

/** An object shared by all the trees that hold parts of one document. A tree that is whole is its own identity. */
export interface DocumentIdentity {
  /** Orders the nodes of different documents. */
  readonly serial: number;
}

export function newDocumentIdentity(): DocumentIdentity {
  return { serial: treesMade++ };
}

/** Makes the trees created from now on sort after a tree that has come from another thread with its own serial. */
export function orderNewTreesAfter({ identity }: Tree): void {
  treesMade = Math.max(treesMade, identity.serial + 1);
}

/** Where the nodes of a tree stand in a larger document. Two trees may both hold a node: it is still one node. */
export interface TreePlacement {
  readonly document: DocumentIdentity;
  /** The node's number in document order, counted in the whole document, whose root is 0. */
  ordinalOf(row: number): number;
  /**
   * The nodes from this row on have all their children so far in this tree. If absent, no node is known to have them.
   */
  readonly unbrokenFrom?: number;
  /** The rows of the nodes that have children in another tree of the document. */
  populated?: ReadonlySet<number>;
}

/** An immutable tree: rows `root` up to `after(root)` of some {@linkcode Columns}, and the tables that they refer to. */
export class Tree {
  /** Orders the nodes of different trees. */
  readonly serial: number = treesMade++;
  declare readonly tags: Int32Array;
  declare readonly parents: Int32Array;
  declare readonly starts: Int32Array;
  declare readonly ends: Int32Array;
  /** The base URI of the root, before any `xml:base`. */
  baseUri: string | undefined = undefined;
  documentUri: string | undefined = undefined;
  details: DocumentDetails | undefined = undefined;
  /** If the rows are the namespace nodes of an element in another tree, this is that element. */
  owner: XdmNode | undefined = undefined;
  /** If the tree is only part of a document, this says which part. */
  placement: TreePlacement | undefined = undefined;
  /** The type annotations, if the tree has been validated. */
  annotations: Annotations | undefined = undefined;
  /** Whether all its tags stand in `source`, between its values: it was parsed, and has no entities. */
  hasTagsInSource = false;
  /** The index of its names, once a search has wanted one. */
  elementIndex: ElementIndex | undefined = undefined;
  /** The string value that was last decoded. A rule often reads that of its node several times in a row. */
  private recentRow = -1;
  private recentValue = "";
  private memos: Map<unknown, unknown> | undefined = undefined;

  /** @param source The UTF-8 that the rows' spans point into. A span is the value itself, with nothing to unescape. */
  constructor(
    rows: Pick<Columns, "tags" | "parents" | "starts" | "ends">,
    readonly root: number,
    readonly names: readonly QName[],
    readonly scopes: readonly Namespaces[],
    readonly strings: readonly string[],
    readonly source: Uint8Array,
  ) {
    this.tags = rows.tags;
    this.parents = rows.parents;
    this.starts = rows.starts;
    this.ends = rows.ends;
  }

  /** A copy of the tree whose nodes have new identities, but share the storage of these. */
  twin(): Tree {
    const twin = new Tree(this, this.root, this.names, this.scopes, this.strings, this.source);
    twin.baseUri = this.baseUri;
    twin.documentUri = this.documentUri;
    twin.details = this.details;
    twin.annotations = this.annotations;
    return twin;
  }

  get identity(): DocumentIdentity {
    return this.placement?.document ?? this;
  }

  /** The node's number in document order. Together with `identity`, it identifies the node. */
  ordinalOf(row: number): number {
    return this.placement ? this.placement.ordinalOf(row) : row - this.root;
  }

  kind(row: number): NodeKind {
    return this.tags[row] & KIND_MASK;
  }

  /** The name of a row. A node without one has a name whose parts are all empty. */
  name(row: number): QName {
    return this.names[this.tags[row] >>> NAME_SHIFT];
  }

  /** The in-scope namespaces of an element. */
  namespaces(row: number): Namespaces {
    return this.scopes[this.starts[row]];
  }

  /** The first row after a node, its attributes and its descendants: the next sibling, if it has one. */
  after(row: number): number {
    return (this.tags[row] & KIND_MASK) <= ELEMENT ? this.ends[row] : row + 1;
  }

  /** The first row after a node and its attributes: the first child, if that is less than `after(row)`. */
  afterAttributes(row: number): number {
    const end = this.after(row);
    do row++; while (row < end && (this.tags[row] & KIND_MASK) === ATTRIBUTE);
    return row;
  }

  /** The row of the previous sibling, or -1. */
  previousSibling(row: number): number {
    const parents = this.parents;
    const parent = parents[row];
    if (parent < 0 || --row === parent) return -1;
    while (parents[row] !== parent) row = parents[row];
    return this.kind(row) === ATTRIBUTE ? -1 : row;
  }

  /** The row of the first element with this key among the siblings from `row` up to `end`, or -1. */
  element(row: number, end: number, key: string): number {
    const { tags, ends, names } = this;
    while (row < end) {
      const tag = tags[row];
      if ((tag & KIND_MASK) !== ELEMENT) row++;
      else if (names[tag >>> NAME_SHIFT].key === key) return row;
      else row = ends[row];
    }
    return -1;
  }

  /** The row of the attribute whose name has this key, or -1. */
  attribute(row: number, key: string): number {
    const tags = this.tags;
    const end = this.after(row);
    while (++row < end && (tags[row] & KIND_MASK) === ATTRIBUTE) {
      if (this.names[tags[row] >>> NAME_SHIFT].key === key) return row;
    }
    return -1;
  }

  /** The value of a node that is neither a document nor an element. */
  value(row: number): string {
    const start = this.starts[row];
    return start < 0 ? this.strings[~start] : decodeSpan(this.source, start, this.ends[row]);
  }

  /** The one row that holds the whole string value of a node: its own, or that of an only child. Otherwise -1. */
  valueRow(row: number): number {
    const tags = this.tags;
    if ((tags[row] & KIND_MASK) > ELEMENT) return row;
    const last = this.ends[row] - 1;
    if (tags[last] !== TEXT || this.parents[last] !== row) return -1;
    return last === row + 1 || (this.parents[last - 1] === row && this.kind(last - 1) === ATTRIBUTE) ? last : -1;
  }

  /** `fn:number` of a node. Plain digits are read straight from the source's bytes. */
  numberValue(row: number, parse: typeof parseDouble = parseDouble): number {
    const holder = this.valueRow(row);
    const start = holder < 0 ? -1 : this.starts[holder];
    const plain = start < 0 ? NaN : plainNumberAt(this.source, start, this.ends[holder]);
    return plain >= 0 ? plain : parse(this.stringValue(row)) ?? NaN;
  }

  /** Whether `text` is the string value of a node. ASCII is compared straight with the source's bytes. */
  hasValue(row: number, text: string): boolean {
    const holder = this.valueRow(row);
    const start = holder < 0 ? -1 : this.starts[holder];
    if (start < 0) return (holder < 0 ? this.stringValue(row) : this.strings[~start]) === text;
    const { source } = this;
    const length = this.ends[holder] - start;
    if (length < text.length) return false;
    let i = 0;
    while (i < text.length && source[start + i] < 0x80 && source[start + i] === text.charCodeAt(i)) i++;
    return i === text.length ? i === length : source[start + i] >= 0x80 && this.value(holder) === text;
  }

  stringValue(row: number): string {
    if (row !== this.recentRow) {
      this.recentValue = this.decodeStringValue(row);
      this.recentRow = row;
    }
    return this.recentValue;
  }

  private decodeStringValue(row: number): string {
    const tags = this.tags;
    const holder = this.valueRow(row);
    if (holder >= 0) return this.value(holder);
    const { source, starts, ends } = this;
    const end = ends[row];
    // Each call of the decoder costs as much as decoding dozens of bytes, so short spans are joined and decoded
    // together.
    let text = "";
    let length = 0;
    for (let i = row + 1; i < end; i++) {
      if (tags[i] !== TEXT) continue;
      const from = starts[i];
      const to = ends[i];
      if (from < 0 || to - from > LONGEST_GATHERED || length + to - from > gathered.length) {
        text += decodeSpan(gathered, 0, length) + this.value(i);
        length = 0;
      } else for (let at = from; at < to; at++) gathered[length++] = source[at];
    }
    return text + decodeSpan(gathered, 0, length);
  }

  /** Something derived from this tree alone, such as an index: computed on first use, and kept with the tree. */
  memo<T>(compute: (tree: Tree) => T): T {
    const memos = this.memos ??= new Map();
    if (!memos.has(compute)) memos.set(compute, compute(this));
    return memos.get(compute) as T;
  }
}
