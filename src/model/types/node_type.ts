import { XS_NAMESPACE } from "../names/namespace_uris.ts";
import { intern, type QName } from "../names/qname.ts";
import type { Item } from "../sequence.ts";
import { IS_NILLED, type TypeAnnotation } from "../tree/annotations.ts";
import { ATTRIBUTE, DOCUMENT, ELEMENT, type NodeKind, TEXT } from "../tree/columns.ts";
import { XdmNode } from "../tree/node.ts";
import type { Tree } from "../tree/tree.ts";
import { AtomicType } from "./atomic_type.ts";
import { ItemType, Kinds } from "./item_type.ts";

/** A test of names: `a:b`, `a:*`, `*:b` or `*`. A part that is undefined matches anything. */
export class NameTest {
  /** `*`. */
  static readonly ANY: NameTest = new NameTest(undefined, undefined);

  /** The key of the one name that matches, if there is no wildcard. */
  declare readonly key: string | undefined;

  /** Makes a test of the namespace URI ("" for none), the local part, both or neither. */
  constructor(readonly uri: string | undefined, readonly local: string | undefined) {
    this.key = uri === undefined || local === undefined ? undefined : intern(uri === "" ? local : `Q{${uri}}${local}`);
  }

  /** The test that only this name passes. */
  static of(name: QName): NameTest {
    return new NameTest(name.uri, name.local);
  }

  /** Whether the name passes. */
  matches(name: QName): boolean {
    if (this.key !== undefined) return name.key === this.key;
    return (this.uri === undefined || this.uri === name.uri) && (this.local === undefined || this.local === name.local);
  }

  /** Whether every name that passes `other` passes this test. */
  subsumes(other: NameTest): boolean {
    return (this.uri ?? other.uri) === other.uri && (this.local ?? other.local) === other.local;
  }

  /** The test in XPath syntax, without prefixes. */
  toString(): string {
    if (this.uri === undefined) return this.local === undefined ? "*" : `*:${this.local}`;
    return this.key ?? `Q{${this.uri}}*`;
  }
}

/** The name of each kind of node, as its kind test has it. */
export const KIND_NAMES: readonly string[] = [
  "document-node",
  "element",
  "attribute",
  "text",
  "comment",
  "processing-instruction",
  "namespace-node",
];

/** A node test, which is also an item type: some kinds of node, with a test of their name. */
export class NodeType extends ItemType {
  /** The key of the one name that matches, if there is no wildcard. */
  declare readonly key: string | undefined;
  declare private readonly anyName: boolean;

  constructor(kinds: number, readonly name: NameTest = NameTest.ANY, complete = true) {
    const anyName = name.uri === undefined && name.local === undefined;
    super(kinds, complete && anyName);
    this.key = name.key;
    this.anyName = anyName;
  }

  static of(kind: NodeKind, name?: NameTest): NodeType {
    return new NodeType(1 << kind, name);
  }

  matchesRow(tree: Tree, row: number): boolean {
    if ((this.kinds >> tree.kind(row) & 1) === 0) return false;
    if (this.key !== undefined) return tree.name(row).key === this.key;
    return this.anyName || this.name.matches(tree.name(row));
  }

  override matches(item: Item): boolean {
    return item instanceof XdmNode && this.matchesRow(item.tree, item.row);
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    return other instanceof NodeType && this.name.subsumes(other.name);
  }

  override toString(): string {
    const kind = Math.log2(this.kinds);
    return Number.isInteger(kind) ? `${KIND_NAMES[kind]}(${this.anyName ? "" : this.name})` : "node()";
  }
}

/** `document-node(element(...))`. */
export class DocumentType extends NodeType {
  constructor(readonly element: NodeType) {
    super(Kinds.DOCUMENT, NameTest.ANY, false);
  }

  override matchesRow(tree: Tree, row: number): boolean {
    if (tree.kind(row) !== DOCUMENT) return false;
    const content = new XdmNode(tree, row).children().filter(({ kind }) => kind === ELEMENT || kind === TEXT);
    return content.length === 1 && this.element.matches(content[0]);
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    return other instanceof DocumentType && this.element.subsumes(other.element);
  }

  override toString(): string {
    return `document-node(${this.element})`;
  }
}

/** Whether one built-in type of XML Schema is, or derives from, another. Both are given by local name. */
function derivesFrom(type: string, ancestor: string): boolean {
  if (type === ancestor || ancestor === "anyType") return true;
  if (ancestor === "anySimpleType") return type !== "anyType" && type !== "untyped";
  const atomic = AtomicType.named(type);
  return atomic !== undefined && (AtomicType.named(ancestor)?.subsumes(atomic) ?? false);
}

/** The local name of the nearest built-in type that a type is or derives from. */
export function builtInAncestor(type: TypeAnnotation): string {
  return type.name?.uri === XS_NAMESPACE ? type.name.local : builtInAncestor(type.base!);
}

/** `element(name, type)` or `attribute(name, type)`, with a built-in type. */
export class AnnotatedNodeType extends NodeType {
  declare private readonly admitsUntyped: boolean;

  /**
   * @param annotation The local name of a type in the XML Schema namespace.
   * @param nillable Whether a `?` follows it.
   */
  constructor(readonly kind: NodeKind, name: NameTest, readonly annotation: string, readonly nillable = false) {
    super(1 << kind, name, false);
    this.admitsUntyped = derivesFrom(kind === ATTRIBUTE ? "untypedAtomic" : "untyped", annotation);
  }

  override matchesRow(tree: Tree, row: number): boolean {
    if (!super.matchesRow(tree, row)) return false;
    const { annotations, root } = tree;
    if (annotations === undefined) return this.admits(tree.name(row), undefined, false);
    const type = annotations.typeOf(row - root);
    const isNilled = type !== undefined && (annotations.flagsOf(row - root) & IS_NILLED) !== 0;
    return this.admits(tree.name(row), type, isNilled);
  }

  /** Whether a node that passes the name test is an instance. */
  protected admits(_name: QName, type: TypeAnnotation | undefined, isNilled: boolean): boolean {
    if (type === undefined) return this.admitsUntyped;
    return (this.nillable || !isNilled) && derivesFrom(builtInAncestor(type), this.annotation);
  }

  /** Whether it is `schema-element` or `schema-attribute`. */
  get isDeclared(): boolean {
    return false;
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    const annotated = other instanceof AnnotatedNodeType ? other : undefined;
    if (!this.nillable && (annotated?.nillable ?? this.kind === ELEMENT)) return false;
    return derivesFrom(annotated?.annotation ?? "anyType", this.annotation) && super.subsumesOfSameKind(other);
  }

  override toString(): string {
    return `${KIND_NAMES[this.kind]}(${this.name}, xs:${this.annotation}${this.nillable ? "?" : ""})`;
  }
}

/** `node()`. */
export const ANY_NODE: NodeType = new NodeType(Kinds.NODE);
/** `document-node()`, `element()` and so on, by kind. */
export const NODE_OF_KIND: readonly NodeType[] = KIND_NAMES.map((_, kind) => NodeType.of(kind));

/** A node test that every node of a type passes. */
export function nodeTestOf(type: ItemType): NodeType {
  return type instanceof NodeType ? type : new NodeType(type.kinds & Kinds.NODE);
}
