import { type Rollback, Sink } from "../events/sink.ts";
import { Namespaces } from "../names/namespaces.ts";
import type { QName } from "../names/qname.ts";
import { decodeSpan } from "../utf8.ts";
import { Annotations, type TypeAnnotation } from "./annotations.ts";
import {
  type Allocate,
  ATTRIBUTE,
  borrowColumns,
  type Columns,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  NAME_SHIFT,
  PROCESSING_INSTRUCTION,
  settle,
  TEXT,
} from "./columns.ts";
import { XdmNode } from "./node.ts";
import { NO_NAME } from "./small_trees.ts";
import { NO_BYTES, Tree } from "./tree.ts";

/** Builds one tree. Its root is a document node after `startDocument`, and otherwise the first element. */
export class TreeBuilder extends Sink {
  /** The number of rows so far, and so the row of the next node, counted from the root. */
  size = 0;
  /** The rows. Whoever writes them directly keeps `size` and `open` up to date. */
  declare columns: Columns;
  /** The row of the innermost open node. */
  open = -1;
  protected readonly names: QName[] = [NO_NAME];
  private readonly scopes: Namespaces[] = [Namespaces.NONE];
  private readonly strings: string[] = [];
  private source = NO_BYTES;
  private annotations: Annotations | undefined = undefined;
  private rawRuns: [row: number, start: number, end: number][] | undefined = undefined;

  /**
   * @param expectedRows An estimate of the size. A generous one saves copying, and memory that is never written costs
   * nothing.
   */
  constructor(private readonly baseUri: string | undefined, expectedRows = 0, allocate?: Allocate) {
    super();
    this.columns = borrowColumns(expectedRows, allocate);
  }

  /** Makes room for this many rows in all. */
  reserve(rows: number): void {
    if (rows > this.columns.capacity) this.columns = this.columns.grown(rows);
  }

  startDocument(): this {
    this.open = this.add(DOCUMENT, 0, 0);
    return this;
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    this.openElement(ELEMENT | this.nameBits(name), namespaces);
  }

  /** Opens an element by its tag, and returns its row. */
  openElement(tag: number, namespaces: Namespaces): number {
    return this.open = this.add(tag, this.scopeIndex(namespaces), 0);
  }

  /** The value in the column `starts` for an element with these in-scope namespaces. */
  scopeIndex(namespaces: Namespaces): number {
    const scopes = this.scopes;
    if (namespaces.hint >= scopes.length || scopes[namespaces.hint] !== namespaces) {
      namespaces.hint = scopes.push(namespaces) - 1;
    }
    return namespaces.hint;
  }

  /** Removes the element that was opened last. It is at this row, and all its attributes so far must be spans. */
  retract(row: number): void {
    this.size = row;
    this.open = this.columns.parents[row];
  }

  override endElement(): void {
    const columns = this.columns;
    columns.ends[this.open] = this.size;
    this.open = columns.parents[this.open];
  }

  override attribute(name: QName, value: string, flags: number): void {
    this.addString(ATTRIBUTE | flags | this.nameBits(name), value);
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    if (this.adopts(bytes)) this.add(ATTRIBUTE | flags | this.nameBits(name), start, end);
    else this.attribute(name, decodeSpan(bytes, start, end), flags);
  }

  override annotateElement(type: TypeAnnotation, flags: number): void {
    (this.annotations ??= new Annotations()).set(this.open, type, flags);
  }

  override annotateAttribute(type: TypeAnnotation): void {
    (this.annotations ??= new Annotations()).set(this.size - 1, type, 0);
  }

  override text(value: string): void {
    if (!this.endsWithText()) return this.addString(TEXT, value);
    const last = this.size - 1;
    const starts = this.columns.starts;
    if (starts[last] < 0) this.strings[~starts[last]] += value;
    else starts[last] = ~(this.strings.push(this.value(last) + value) - 1);
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    if (!this.endsWithText() && this.adopts(bytes)) this.add(TEXT, start, end);
    else this.text(decodeSpan(bytes, start, end));
  }

  override rawText(value: string): void {
    this.text(value);
    const row = this.size - 1;
    const end = this.value(row).length;
    (this.rawRuns ??= []).push([row, end - value.length, end]);
  }

  override comment(value: string): void {
    this.addString(COMMENT, value);
  }

  override processingInstruction(target: QName, value: string): void {
    this.addString(PROCESSING_INSTRUCTION | this.nameBits(target), value);
  }

  override mark(): Rollback {
    const { size, open, strings } = this;
    const stringCount = strings.length;
    const runCount = this.rawRuns?.length ?? 0;
    const lastStart = size > 0 ? this.columns.starts[size - 1] : 0;
    const lastString = lastStart < 0 ? strings[~lastStart] : "";
    return () => {
      this.annotations?.clear(size, this.size);
      this.size = size;
      this.open = open;
      strings.length = stringCount;
      this.rawRuns?.splice(runCount);
      // Later text may have been merged into the last row.
      if (size > 0) this.columns.starts[size - 1] = lastStart;
      if (lastStart < 0) strings[~lastStart] = lastString;
    };
  }

  /** Ends every open element, and returns the row of the innermost node that was open. */
  endAll(): number {
    const innermost = this.open;
    while (this.open > 0) this.endElement();
    return innermost;
  }

  /** Returns the root. The builder cannot be used again. */
  finish(): XdmNode {
    this.columns.ends[0] = this.size;
    const { columns, root } = settle(this.columns, this.size);
    const tree = new Tree(columns, root, this.names, this.scopes, this.strings, this.source);
    tree.baseUri = this.baseUri;
    tree.annotations = this.annotations;
    if (this.rawRuns) {
      const escapingSwitches = new Map<number, number[]>();
      for (const [row, start, end] of this.rawRuns) {
        const switches = escapingSwitches.get(row);
        if (switches) switches.push(start, end);
        else escapingSwitches.set(row, [start, end]);
      }
      tree.details = { escapingSwitches };
    }
    return new XdmNode(tree, root);
  }

  /** Whether the last child so far of the open node is a text node. */
  protected endsWithText(): boolean {
    const last = this.size - 1;
    const columns = this.columns;
    return columns.tags[last] === TEXT && columns.parents[last] === this.open;
  }

  protected value(row: number): string {
    const start = this.columns.starts[row];
    return start < 0 ? this.strings[~start] : decodeSpan(this.source, start, this.columns.ends[row]);
  }

  /**
   * Whether the tree can hold spans of these bytes. It can point into only one source: the first that it is offered.
   */
  adopts(bytes: Uint8Array): boolean {
    if (this.source === NO_BYTES) this.source = bytes;
    return this.source === bytes;
  }

  /** The part of a tag that stands for a name. */
  nameBits(name: QName): number {
    const names = this.names;
    if (name.hint >= names.length || names[name.hint] !== name) name.hint = names.push(name) - 1;
    return name.hint << NAME_SHIFT;
  }

  /** Adds a row whose value is a string. Unlike `text`, it does not join two text nodes. */
  addString(tag: number, value: string): void {
    this.add(tag, this.stringIndex(value), 0);
  }

  /** Keeps a string, and returns the value in the column `starts` for a row that has it. */
  stringIndex(value: string): number {
    return ~(this.strings.push(value) - 1);
  }

  /** Adds a row to the open node. */
  add(tag: number, start: number, end: number): number {
    const row = this.size++;
    if (row === this.columns.capacity) this.columns = this.columns.grown();
    const columns = this.columns;
    columns.tags[row] = tag;
    columns.parents[row] = this.open;
    columns.starts[row] = start;
    columns.ends[row] = end;
    return row;
  }
}
