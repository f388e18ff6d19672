import { XsltError } from "../error.ts";
import { FunctionItem } from "../function_item.ts";
import { Namespaces } from "../names/namespaces.ts";
import { QName } from "../names/qname.ts";
import { appendTo, isItem, type Item, type Sequence, toArray } from "../sequence.ts";
import type { TypeAnnotation } from "../tree/annotations.ts";
import {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  IS_ID,
  IS_IDREFS,
  NAMESPACE,
  PROCESSING_INSTRUCTION,
  TEXT,
} from "../tree/columns.ts";
import { XdmNode } from "../tree/node.ts";
import { attributeCopy, leafNode, spanNode } from "../tree/small_trees.ts";
import type { Tree } from "../tree/tree.ts";
import { TreeBuilder } from "../tree/tree_builder.ts";
import type { FixedAttributes, FixedText } from "./fixed_content.ts";
import { replay, replayRawText } from "./replay.ts";
import type { Rollback, Sink } from "./sink.ts";
import { StartTag } from "./start_tag.ts";

const NO_TAG = -1;

/** A parentless text node in which output escaping goes off and on at these offsets. */
function rawNode(value: string, switches: readonly number[]): XdmNode {
  const node = leafNode(TEXT, value);
  node.tree.details = { escapingSwitches: new Map([[0, switches]]) };
  return node;
}

/**
 * What instructions push their results to. Inside a document or element it applies the rules for constructing complex
 * content (XSLT 5.7.1) and hands well-formed events to a {@linkcode Sink}. Outside any, it collects a sequence.
 * There is one class for both so that every instruction calls the same code.
 */
export class Receiver {
  /** The items received outside any document or element. */
  readonly items: Item[] = [];
  /** @internal A counter that grows whenever something is added to the content of a node. A rollback restores it. */
  written = 0;
  /** @internal How many marks have not been released. While there is one, nothing may be flushed. */
  marks = 0;

  /** Where the open document or element goes; undefined while none is open. */
  declare private sink: Sink | undefined;
  /** How many documents and elements are open. */
  private depth = 0;
  /** How many of the open nodes, counted from the outermost, keep the type annotations of their content. */
  private typedDepth = 0;
  /** For each depth, the namespaces that an element there inherits. */
  private readonly inherited: Namespaces[] = [Namespaces.NONE];
  /** For each depth, whether the open node is a document. */
  private readonly isDocument: boolean[] = [true];
  private readonly tag = new StartTag();
  /** The depth of the element whose start tag is still pending in `tag` because it has no children yet, or `NO_TAG`. */
  private tagDepth = NO_TAG;
  private tagPassesNamespaces = true;
  private afterAtomic = false;

  /**
   * With a sink, the receiver takes the content of a document and sends it there. Without one, it collects
   * {@linkcode Receiver.items}.
   * @param isFinalResult Whether that document is made by sequence normalization, which has its own error code for bad
   * content.
   */
  constructor(sink?: Sink, private readonly isFinalResult = false) {
    this.sink = sink;
    if (!sink) return;
    this.enter(true);
    this.typedDepth = 1;
  }

  /** Whether what is received now becomes an item of its own, as opposed to content of a node. */
  get collecting(): boolean {
    return this.depth === 0;
  }

  /** @internal Whether what is received now is a child of the document that the sink was given for. */
  protected get isOutermost(): boolean {
    return this.depth === 1;
  }

  /** Opens a document node. Inside another node, only its children count. */
  startDocument(baseUri?: string): void {
    if (this.depth === 0) this.sink = new TreeBuilder(baseUri).startDocument();
    this.enter(true);
  }

  /** Closes the open document node. */
  endDocument(): void {
    this.leave();
  }

  /**
   * Opens an element.
   * @param namespaces Its namespace nodes. Those that its name and attributes need are added.
   * @param inheritNamespaces Whether its children inherit its namespaces, as with `inherit-namespaces="yes"`.
   * @param baseUri Its base URI, if it turns out to have no parent.
   */
  startElement(
    name: QName,
    namespaces: Namespaces = Namespaces.NONE,
    inheritNamespaces = true,
    baseUri?: string,
  ): void {
    if (this.tagDepth !== NO_TAG) this.writeTag();
    else if (this.depth === 0) this.sink = new TreeBuilder(baseUri);
    this.enter(false);
    this.tag.reset(name, namespaces);
    this.tagDepth = this.depth;
    this.tagPassesNamespaces = inheritNamespaces;
  }

  /**
   * @internal Makes the node that has just been opened keep the type annotations of its content, which are stripped by
   * default, and annotates it with `type` if it is an element. Has no effect inside a node that strips annotations.
   */
  keepTypes(type?: TypeAnnotation, flags = 0): void {
    if (this.typedDepth < this.depth - 1) return;
    this.typedDepth = this.depth;
    if (type === undefined) return;
    if (this.tagDepth !== this.depth) return this.sink!.annotateElement(type, flags);
    this.tag.type = type;
    this.tag.typeFlags = flags;
  }

  /** @internal Calls `keepTypes` for a node that has just been opened as the start of a deep copy of the given node. */
  keepTypesOf({ tree: { annotations, root }, row, kind }: XdmNode): void {
    const type = annotations?.typeOf(row - root);
    if (type !== undefined || kind === DOCUMENT) this.keepTypes(type, annotations?.flagsOf(row - root));
  }

  /** Closes the open element. */
  endElement(): void {
    if (this.tagDepth !== NO_TAG) this.writeTag();
    this.sink!.endElement();
    this.leave();
  }

  /** Adds an attribute node. */
  attribute(name: QName, value: string): void {
    this.written++;
    this.afterAtomic = false;
    if (this.tagDepth === this.depth) this.tag.addAttribute(name, value);
    else if (this.depth === 0) this.items.push(leafNode(ATTRIBUTE, value, name));
    else throw this.misplaced(`attribute ${name}`);
  }

  /** @internal Adds an attribute node with the string value of a node, without decoding what is still in its source. */
  attributeOf(name: QName, node: XdmNode): void {
    const { tree } = node;
    const row = tree.valueRow(node.row);
    // A new attribute must not take over the ID flags or the type of the node, as a copy would, so it gets a string.
    if (row < 0 || this.tagDepth !== this.depth || (tree.tags[row] & (IS_ID | IS_IDREFS)) !== 0 || tree.annotations) {
      return this.attribute(name, node.stringValue);
    }
    this.written++;
    this.afterAtomic = false;
    this.tag.addAttribute(name, row === node.row ? node : new XdmNode(tree, row));
  }

  /** @internal Gives the element that has just been opened its first attributes. */
  fixedAttributes(attributes: FixedAttributes): void {
    this.written++;
    this.tag.fixed = attributes;
  }

  /** @internal Adds a text node that is the same each time. */
  fixedText(text: FixedText): void {
    if (this.depth === 0) this.text(text.value);
    else this.child().fixedText(text);
  }

  /** Adds a namespace node. */
  namespace(prefix: string, uri: string): void {
    this.written++;
    this.afterAtomic = false;
    if (this.tagDepth === this.depth) this.tag.addNamespace(prefix, uri);
    else if (this.depth === 0) this.items.push(leafNode(NAMESPACE, uri, new QName("", prefix)));
    else throw this.misplaced(`namespace node "${prefix}"`);
  }

  /** Adds a text node. */
  text(value: string): void {
    if (this.depth === 0) this.items.push(leafNode(TEXT, value));
    else if (value !== "") this.child().text(value);
    else this.afterAtomic = false;
  }

  /** Adds a text node for which output escaping is disabled. */
  rawText(value: string): void {
    if (this.depth === 0) this.items.push(rawNode(value, [0]));
    else if (value !== "") this.child().rawText(value);
    else this.afterAtomic = false;
  }

  /** Adds a text node with the string value of a node, without decoding what is still in its source. */
  textOf({ tree, row }: XdmNode): void {
    if (tree.kind(row) > ELEMENT) return this.valueAt(tree, row);
    if (this.depth === 0) return this.text(tree.stringValue(row));
    this.afterAtomic = false;
    for (let i = row + 1, end = tree.ends[row]; i < end; i++) if (tree.tags[i] === TEXT) this.valueAt(tree, i);
  }

  /** @internal Adds a text node with the value of a row that has one. */
  valueAt(tree: Tree, row: number): void {
    const start = tree.starts[row];
    const end = tree.ends[row];
    if (start < 0 || start >= end) this.text(tree.value(row));
    else if (this.depth > 0) this.child().textSpan(tree.source, start, end);
    else this.items.push(spanNode(tree.source, start, end));
  }

  /**
   * @internal Adds a copy of the text node at `row`, and perhaps of more rows before `end`, as `Sink.stretch` does. The
   * open elements must be plain copies of the text node's ancestors, as far as those end before `end`.
   */
  stretch(tree: Tree, row: number, end: number): number {
    if (tree.starts[row] < 0) {
      this.valueAt(tree, row);
      return row;
    }
    const { parents, ends } = tree;
    const last = this.child().stretch(tree, row, end);
    let common = parents[row];
    for (; ends[common] <= last; common = parents[common]) this.leave();
    for (let opened = parents[last]; opened !== common; opened = parents[opened]) this.enter(false);
    return last;
  }

  /** Adds a comment node. */
  comment(value: string): void {
    if (this.depth === 0) this.items.push(leafNode(COMMENT, value));
    else this.child().comment(value);
  }

  /** Adds a processing-instruction node. */
  processingInstruction(target: QName, value: string, baseUri?: string): void {
    if (this.depth > 0) return this.child().processingInstruction(target, value);
    const node = leafNode(PROCESSING_INSTRUCTION, value, target);
    node.tree.baseUri = baseUri;
    this.items.push(node);
  }

  /** Adds an existing item. A node keeps its identity in a sequence, and is copied into content. */
  item(item: Item): void {
    if (this.depth === 0) this.items.push(item);
    else if (item instanceof XdmNode) this.copy(item);
    else if (item instanceof FunctionItem) {
      const members = item.members;
      if (!members) throw this.contentError("XTDE0450", "A map or function cannot be the content of a node");
      for (const member of members) this.sequence(member);
    } else {
      this.text(this.afterAtomic ? ` ${item}` : String(item));
      this.afterAtomic = true;
    }
  }

  /** Adds each item of a sequence. */
  sequence(sequence: Sequence): void {
    if (isItem(sequence)) this.item(sequence);
    else if (this.depth === 0) appendTo(this.items, sequence);
    else for (let i = 0, items = toArray(sequence); i < items.length; i++) this.item(items[i]);
  }

  /**
   * Adds a deep copy of a node, with all its namespaces.
   * @param baseUri The base URI of the copy, should it have no parent.
   */
  copy(node: XdmNode, baseUri?: string): void {
    const { tree, row } = node;
    switch (node.kind) {
      case DOCUMENT: {
        const first = row + 1;
        const end = tree.ends[row];
        const { keepsTypes } = this;
        if (this.depth === 0) this.sink = new TreeBuilder(baseUri, end - row).startDocument();
        else if (first < end) this.child();
        this.enter(true);
        if (first < end) replay(tree, first, end, this.inherited[this.depth], this.sink!, keepsTypes);
        return this.leave();
      }
      case ELEMENT:
        if (this.depth > 0) {
          return replay(tree, row, tree.ends[row], this.inheritedByChild(), this.sink!, this.keepsTypes);
        }
        this.sink = new TreeBuilder(baseUri, tree.ends[row] - row);
        replay(tree, row, tree.ends[row], Namespaces.NONE, this.sink);
        return this.finishTree();
      case ATTRIBUTE:
        if (this.tagDepth !== this.depth) return this.copyLoneAttribute(node);
        this.afterAtomic = false;
        this.written++;
        return this.tag.addAttribute(node.name, node);
      case TEXT: {
        const switches = tree.details?.escapingSwitches?.get(row - tree.root);
        if (switches && this.depth === 0) return this.item(rawNode(tree.value(row), switches));
        return replayRawText(tree, row, this) ? undefined : this.textOf(node);
      }
      case COMMENT:
        return this.comment(tree.value(row));
      case PROCESSING_INSTRUCTION:
        return this.processingInstruction(node.name, tree.value(row), baseUri);
      default:
        return this.namespace(node.name.local, tree.value(row));
    }
  }

  /** Marks the present state, and returns a function that discards everything received since. */
  mark(): Rollback {
    const { sink, depth, typedDepth, tagDepth, tagPassesNamespaces, afterAtomic, written } = this;
    const itemCount = this.items.length;
    const inherited = this.inherited[depth];
    this.marks++;
    const rollBackSink = sink?.mark();
    const rollBackTag = tagDepth === NO_TAG ? undefined : this.tag.mark();
    return () => {
      rollBackSink?.();
      rollBackTag?.();
      this.sink = sink;
      this.depth = depth;
      this.typedDepth = typedDepth;
      if (tagDepth !== NO_TAG) this.inherited.fill(inherited, tagDepth, depth + 1);
      this.tagDepth = tagDepth;
      this.tagPassesNamespaces = tagPassesNamespaces;
      this.afterAtomic = afterAtomic;
      this.written = written;
      this.items.length = itemCount;
    };
  }

  /** Releases a mark that will not be rolled back to any more, so that streamed output can be flushed. */
  release(): void {
    this.marks--;
  }

  /**
   * @internal Whether the error is about the content of the node that is open now. It then belongs to the instruction
   * that makes that node, not to the one that produced the offending item, and no `xsl:try` between them catches it.
   */
  owns(error: XsltError): boolean {
    return error instanceof ContentError && error.receiver === this && error.depth <= this.depth;
  }

  /** Whether what is received now keeps its types. */
  private get keepsTypes(): boolean {
    return this.typedDepth === this.depth;
  }

  /** Copies an attribute when no start tag is pending. */
  private copyLoneAttribute(node: XdmNode): void {
    if (this.depth === 0 && node.tree.annotations) this.items.push(attributeCopy(node));
    else this.attribute(node.name, node.stringValue);
  }

  /** Gets ready for a child of the open node. */
  private child(): Sink {
    this.written++;
    if (this.tagDepth !== NO_TAG) this.writeTag();
    this.afterAtomic = false;
    return this.sink!;
  }

  /** Prepares for a child of the open node, and returns the namespaces that the child inherits. */
  private inheritedByChild(): Namespaces {
    this.child();
    return this.inherited[this.depth];
  }

  /** Sends the pending start tag, which can take no more attributes. */
  private writeTag(): void {
    const { inherited, tagDepth } = this;
    this.tagDepth = NO_TAG;
    const scope = this.tag.write(inherited[tagDepth], this.sink!);
    // An element with inherit-namespaces="no" still passes on the namespaces that it inherited and did not override.
    const passed = this.tagPassesNamespaces ? scope : inherited[tagDepth].sharedWith(scope);
    // Any node that was opened after the element is a document, whose children become the element's.
    for (let depth = tagDepth; depth <= this.depth; depth++) inherited[depth] = passed;
  }

  /** Opens a document or an element. */
  private enter(isDocument: boolean): void {
    const depth = ++this.depth;
    this.written++;
    this.inherited[depth] = this.inherited[depth - 1];
    this.isDocument[depth] = isDocument;
    this.afterAtomic = false;
  }

  /** Closes the innermost open node. */
  private leave(): void {
    this.afterAtomic = false;
    if (this.typedDepth === this.depth) this.typedDepth--;
    if (--this.depth === 0) this.finishTree();
  }

  /** Adds the tree that was being built to the items. */
  private finishTree(): void {
    this.items.push((this.sink as TreeBuilder).finish());
    this.sink = undefined;
  }

  /** The error for an attribute or namespace node in a place where none is allowed. */
  private misplaced(what: string): XsltError {
    return this.isDocument[this.depth]
      ? this.contentError("XTDE0420", `The ${what} cannot be added to a document node`)
      : this.contentError("XTDE0410", `The ${what} cannot be added after the children of its element`);
  }

  /** An error in the content of the innermost open node. */
  private contentError(code: string, description: string): XsltError {
    if (this.isFinalResult && this.depth === 1) code = "SENR0001";
    return new ContentError(code, description, this, this.depth);
  }
}

class ContentError extends XsltError {
  readonly #receiver: Receiver;
  readonly #depth: number;

  constructor(code: string, description: string, receiver: Receiver, depth: number) {
    super(code, description);
    this.#receiver = receiver;
    this.#depth = depth;
  }

  get receiver(): Receiver {
    return this.#receiver;
  }

  get depth(): number {
    return this.#depth;
  }
}
