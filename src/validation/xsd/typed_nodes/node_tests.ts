/** The node tests that name the components of a schema (XPath 3.1 sections 2.5.5.3 to 2.5.5.6). */
import type { QName } from "../../../model/names/qname.ts";
import type { TypeAnnotation } from "../../../model/tree/annotations.ts";
import { ELEMENT, type NodeKind } from "../../../model/tree/columns.ts";
import type { ItemType } from "../../../model/types/item_type.ts";
import { AnnotatedNodeType, builtInAncestor, KIND_NAMES, NameTest } from "../../../model/types/node_type.ts";
import { builtInType } from "../components/built_ins.ts";
import type { ElementDeclaration } from "../components/declarations.ts";
import type { SchemaType } from "../components/schema_type.ts";

/** `element(name, type)` or `attribute(name, type)`, with a type that a schema defines. */
export class SchemaNodeType extends AnnotatedNodeType {
  constructor(kind: NodeKind, name: NameTest, readonly type: SchemaType, nillable: boolean) {
    super(kind, name, builtInAncestor(type), nillable);
  }

  protected override admits(_name: QName, type: TypeAnnotation | undefined, isNilled: boolean): boolean {
    return type !== undefined && (this.nillable || !isNilled) && (type as SchemaType).derivesFrom(this.type);
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    if (!(other instanceof AnnotatedNodeType) || !this.name.subsumes(other.name)) return false;
    const type = other instanceof SchemaNodeType ? other.type : builtInType(other.annotation);
    return (this.nillable || !other.nillable) && (type?.derivesFrom(this.type) ?? false);
  }

  override toString(): string {
    return `${KIND_NAMES[this.kind]}(${this.name}, ${this.type.name?.key}${this.nillable ? "?" : ""})`;
  }
}

type Declaration = Pick<ElementDeclaration, "name" | "type"> & { readonly isNillable?: boolean };

/** `schema-element(name)` or `schema-attribute(name)`. */
export class DeclaredNodeType extends SchemaNodeType {
  declare private readonly headKey: string;
  /** The declarations that an instance may have been validated by, by the keys of their names. */
  declare private readonly members: ReadonlyMap<string, Declaration>;

  constructor(kind: NodeKind, head: Declaration, members: readonly Declaration[]) {
    const name = members.every((member) => member === head) ? NameTest.of(head.name) : NameTest.ANY;
    super(kind, name, head.type, members.some(({ isNillable }) => isNillable));
    this.headKey = head.name.key;
    this.members = new Map(members.map((member) => [member.name.key, member]));
  }

  override get isDeclared(): boolean {
    return true;
  }

  protected override admits({ key }: QName, type: TypeAnnotation | undefined, isNilled: boolean): boolean {
    const member = this.members.get(key);
    if (!member || (isNilled && !member.isNillable)) return false;
    if (type) return (type as SchemaType).derivesFrom(member.type);
    return member.type.isBuiltIn(this.kind === ELEMENT ? "anyType" : "anySimpleType");
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    return other instanceof DeclaredNodeType && [...other.members.keys()].every((key) => this.members.has(key));
  }

  override toString(): string {
    return `schema-${KIND_NAMES[this.kind]}(${this.headKey})`;
  }
}
