/** Builds the part of a document that a path map keeps. It copies that, so that the rest can be let go. */
import type { Segment } from "../../xml/segments.ts";
import { ATTRIBUTE, ELEMENT, NAME_SHIFT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import { Ordinals } from "./ordinals.ts";
import type { SourcePath } from "./place.ts";

/** A state remembers this many transitions at most, since a document may have endless names. */
const MOST_TRANSITIONS = 1000;
const LARGEST_OFFSET = 2 ** 31 - 1;
const ROW_BYTES = 16;
const LONGEST_SHARED = 63;
/** The start of a document may be unlike the rest, so no store grows by more than this at once. */
const FASTEST_GROWTH = 16;

/** All the places that a node is in. */
class State {
  declare readonly isKept: boolean;
  declare readonly isWhole: boolean;
  declare readonly children: readonly SourcePath[];
  /** Whether anything under the node, or any attribute, may be a reason to keep it. */
  declare readonly isLive: boolean;
  /** By kind, and then by the key of the name. */
  private readonly transitions: Map<string, State>[] = [];

  constructor(places: readonly SourcePath[], private readonly states: Map<string, State>) {
    this.isKept = places.some(({ isKept }) => isKept);
    this.isWhole = places.some(({ isWhole }) => isWhole);
    this.children = [...new Set(places.flatMap(({ children }) => [...children]))].sort((a, b) => a.id - b.id);
    this.isLive = this.isWhole || this.children.length > 0;
  }

  /** The state of a child or an attribute. */
  next(tree: Tree, row: number): State {
    if (this.isWhole) return this;
    const kind = tree.kind(row);
    const name = tree.name(row);
    const known = this.transitions[kind] ??= new Map();
    let state = known.get(name.key);
    if (state) return state;
    const places = this.children.filter((place) => place.holds(kind, name));
    const key = places.map(({ id }) => id).join();
    state = this.states.get(key) ?? new State(places, this.states);
    this.states.set(key, state);
    if (known.size < MOST_TRANSITIONS) known.set(name.key, state);
    return state;
  }
}

/**
 * Takes the segments of a document in turn. Two text nodes between which something is dropped stay two, and each node
 * has the number that it has in the whole document.
 */
export class Projector {
  declare private readonly builder: TreeBuilder;
  /** The values of the kept nodes. */
  private bytes = new Uint8Array(1024);
  private stored = 0;
  /** Their length, with each repetition counted. */
  private length = 0;
  private stringLength = 0;
  /** For each short length, where the last value of that length is. Indentation comes again and again. */
  private readonly recent = new Int32Array(LONGEST_SHARED + 1);
  private rowsSeen = 0;
  private rowCapacity = 256;
  private readonly ordinals = new Ordinals();
  private readonly entityUris = new Map<number, string>();
  /** By depth: the state of each open node, and its row in the current segment. */
  declare private readonly states: State[];
  private readonly rows: number[] = [];
  /** The depth down to which the open elements have been built. The others wait for something to be kept in them. */
  private built = 0;

  /** @param shareRead How much of the source has been read, from 0 to 1; or 1 if that is unknown. */
  constructor(map: SourcePath, baseUri: string | undefined, private readonly shareRead: () => number) {
    this.builder = new TreeBuilder(baseUri).startDocument();
    this.states = [new State([map], new Map())];
  }

  /** No more than the bytes that the kept nodes have in the source. */
  get size(): number {
    return this.length + this.stringLength + this.builder.size;
  }

  /** The memory that the kept nodes take, as a share of what a tree of all the bytes so far would. */
  shareKept(bytesRead: number): number {
    return (this.length + this.stringLength + ROW_BYTES * this.builder.size) / (bytesRead + ROW_BYTES * this.rowsSeen);
  }

  /** Returns the document, if this is the last segment. */
  add({ tree, first, open }: Segment): XdmNode | undefined {
    const { states, rows } = this;
    const { parents, root } = tree;
    // The warning about a default namespace looks among the names for those that no rule has matched.
    if (this.builder.size === 1) { for (const name of tree.names.slice(1)) this.builder.nameBits(name); }
    this.rowsSeen += tree.after(root) - first;
    let depth = 0;
    rows[0] = root;
    for (let row = root + 1; row < first; row = tree.afterAttributes(row)) {
      states[depth + 1] = states[depth].next(tree, row);
      rows[++depth] = row;
    }
    for (let row = first, end = tree.after(root); row < end;) {
      while (rows[depth] !== parents[row]) this.close(depth--);
      const state = states[depth].next(tree, row);
      const kind = tree.kind(row);
      if (kind === ELEMENT) {
        states[++depth] = state;
        rows[depth] = row;
      }
      if (state.isKept) {
        while (this.built < depth) this.open(tree, rows[++this.built]);
        if (kind > ATTRIBUTE) this.copy(tree, row);
      }
      row = state.isLive ? row + 1 : tree.after(row);
    }
    while (depth > 0 && (rows[depth] > open || tree.after(rows[depth]) <= open)) this.close(depth--);
    return open < 0 ? this.finish(tree) : undefined;
  }

  private open(tree: Tree, element: number): void {
    this.note(tree, element);
    this.builder.startElement(tree.name(element), tree.namespaces(element));
    for (let row = element + 1, end = tree.afterAttributes(element); row < end; row++) this.copy(tree, row);
  }

  private close(depth: number): void {
    if (this.built < depth) return;
    this.built--;
    this.builder.endElement();
  }

  /** Copies a node that has no children. */
  private copy(tree: Tree, row: number): void {
    const { builder } = this;
    const { source } = tree;
    const start = tree.starts[row];
    const end = tree.ends[row];
    const tag = tree.tags[row] & (1 << NAME_SHIFT) - 1 |
      (tree.name(row).local === "" ? 0 : builder.nameBits(tree.name(row)));
    this.note(tree, row);
    if (start < 0 || this.stored + end - start > LARGEST_OFFSET) {
      const value = tree.value(row);
      this.stringLength += value.length;
      return builder.addString(tag, value);
    }
    const offset = this.store(source, start, end - start);
    builder.add(tag, offset, offset + end - start);
    this.length += end - start;
  }

  /** Returns where some bytes are among the values, to which it adds them unless they came lately. */
  private store(source: Uint8Array, start: number, count: number): number {
    const { stored } = this;
    if (count <= LONGEST_SHARED && count <= stored) {
      const last = this.recent[count];
      let same = 0;
      while (same < count && this.bytes[last + same] === source[start + same]) same++;
      if (same === count) return last;
    }
    if (stored + count > this.bytes.length) {
      const larger = new Uint8Array(Math.min(this.roomFor(stored + count), LARGEST_OFFSET));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    for (let i = 0, { bytes } = this; i < count; i++) bytes[stored + i] = source[start + i];
    if (count <= LONGEST_SHARED) this.recent[count] = stored;
    this.stored += count;
    return stored;
  }

  /** Records what the next row knows from the whole document. */
  private note(tree: Tree, row: number): void {
    const { size } = this.builder;
    const uri = tree.details!.entityUris!.get(row - tree.root);
    if (uri !== undefined) this.entityUris.set(size, uri);
    if (size === this.rowCapacity) {
      this.rowCapacity = this.roomFor(size);
      this.builder.reserve(this.rowCapacity);
    }
    this.ordinals.add(size, tree.ordinalOf(row));
  }

  /**
   * The new size of a store that is full: twice what it is likely to end with. Room that is never written costs no
   * memory, whereas a late copy holds the store twice.
   */
  private roomFor(used: number): number {
    return Math.ceil(used * Math.min(2 / this.shareRead(), FASTEST_GROWTH));
  }

  private finish(last: Tree): XdmNode {
    this.builder.adopts(this.bytes);
    const document = this.builder.finish();
    const { tree, row: root } = document;
    const { entityUris } = this;
    tree.documentUri = last.documentUri;
    tree.details = { unparsedEntities: last.details!.unparsedEntities, entityUris };
    tree.placement = { document: tree, ordinalOf: this.ordinals.finish(root) };
    return document;
  }
}
