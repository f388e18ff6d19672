import type { Location } from "../../../model/error.ts";
import type { QName } from "../../../model/names/qname.ts";
import { ATTRIBUTE, DOCUMENT, type NodeKind } from "../../../model/tree/columns.ts";
import type { XdmNode } from "../../../model/tree/node.ts";
import type { AtomicType } from "../../../model/types/atomic_type.ts";
import type { ItemType } from "../../../model/types/item_type.ts";
import type { CastTarget } from "../../../model/types/list_type.ts";
import type { NameTest, NodeType } from "../../../model/types/node_type.ts";
import { anyType } from "../components/built_ins.ts";
import { Schema } from "../components/schema.ts";
import type { SchemaType } from "../components/schema_type.ts";
import { SimpleType } from "../components/simple_type.ts";
import { itemTypeOf, SchemaCast } from "./casts.ts";
import { DeclaredNodeType, SchemaNodeType } from "./node_tests.ts";
import { Preservation, type Typing } from "./typing.ts";
import { Validation } from "./validation.ts";

/**
 * @internal The in-scope schema definitions (XPath 3.1 section 2.1.1). Code compiled without this object may assume
 * that every node is untyped. Code compiled with it may not, even if the schema is empty.
 */
export class InScopeSchema {
  constructor(readonly components: Schema = new Schema()) {}

  /** The atomic type or pure union of this name, unless it is built in. */
  itemType(name: QName): ItemType | undefined {
    const type = this.components.types.get(name.key);
    return type instanceof SimpleType ? itemTypeOf(type) : undefined;
  }

  /** The simple type of this name as the target of a cast, unless it is built in. */
  castTarget(name: QName): AtomicType | CastTarget | undefined {
    const type = this.components.types.get(name.key);
    return type instanceof SimpleType ? type.atomicType ?? new SchemaCast(type) : undefined;
  }

  /** `element(name, type)` or `attribute(name, type)`, unless the type is built in. */
  typeTest(kind: NodeKind, name: NameTest, typeName: QName, nillable: boolean): NodeType | undefined {
    const type = this.components.types.get(typeName.key);
    return type && new SchemaNodeType(kind, name, type, nillable);
  }

  /** `schema-element(name)` or `schema-attribute(name)`. */
  declarationTest(kind: NodeKind, name: QName): NodeType | undefined {
    const { components } = this;
    if (kind === ATTRIBUTE) {
      const attribute = components.attribute(name);
      return attribute && new DeclaredNodeType(kind, attribute, [attribute]);
    }
    const head = components.elements.get(name.key);
    return head &&
      new DeclaredNodeType(kind, head, [head, ...components.substitutesOf(head)].filter((it) => !it.isAbstract));
  }

  /** The names of some of its global components, for suggestions. */
  names(table: "elements" | "attributes" | "types"): QName[] {
    return [...this.components[table].values()].map(({ name }) => name!);
  }

  validation(mode: "strict" | "lax" | SchemaType, location?: Location): Validation {
    return new Validation(this.components, mode, location);
  }

  /** The `Typing` for shallow copies with `validation="preserve"`. */
  get preservation(): Typing {
    return new Preservation(anyType());
  }

  /** A typed copy of what `fn:json-to-xml` or `fn:analyze-string` has made, if the schema for it is in scope. */
  typedResult(node: XdmNode): XdmNode | undefined {
    const { name } = node.kind === DOCUMENT ? node.children()[0] : node;
    return this.components.elements.has(name.key) ? this.validation("strict").source(node) : undefined;
  }
}
