/** Element and attribute declarations, and their parts (Structures 3.2, 3.3, 3.5, 3.11 and 3.12). */
import type { Namespaces } from "../../../model/names/namespaces.ts";
import type { QName } from "../../../model/names/qname.ts";
import type { NameTest } from "../../../model/types/node_type.ts";
import type { SchemaTest, SchemaType } from "./schema_type.ts";
import type { SimpleType } from "./simple_type.ts";

/** A default or fixed value. */
export interface ValueConstraint {
  readonly isFixed: boolean;
  readonly text: string;
  /** The namespaces in scope where the value is written, which a QName needs. */
  readonly namespaces: Namespaces;
  /** The result of `keyOf` for the value. */
  readonly key: string;
}

export interface AttributeDeclaration {
  readonly name: QName;
  readonly type: SimpleType;
  readonly value: ValueConstraint | undefined;
  readonly isInheritable: boolean;
}

/** An attribute that a complex type has. Its value and inheritability are the effective ones. */
export interface AttributeUse extends AttributeDeclaration {
  readonly isRequired: boolean;
}

/** A row of a type table. The last may have no test. */
export interface TypeAlternative {
  readonly test: SchemaTest | undefined;
  readonly type: SchemaType;
}

/** One branch of a selector or a field. */
export interface IdentityPath {
  /** Whether it starts with `.//`. */
  readonly isDeep: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

/** An `xs:key`, `xs:unique` or `xs:keyref`. */
export interface IdentityConstraint {
  readonly name: QName;
  readonly category: "key" | "unique" | "keyref";
  readonly selector: readonly IdentityPath[];
  readonly fields: readonly { readonly text: string; readonly paths: readonly IdentityPath[] }[];
  /** What a keyref refers to. */
  refer: IdentityConstraint | undefined;
}

/** @internal An element declaration. The compiler fills in its fields, and then they never change. */
export class ElementDeclaration {
  value: ValueConstraint | undefined = undefined;
  isNillable = false;
  isAbstract = false;
  /** The `Derivation` bits of its `block` and `final`. */
  block = 0;
  final = 0;
  alternatives: readonly TypeAlternative[] = [];
  constraints: readonly IdentityConstraint[] = [];
  /** The heads of the substitution groups that it is directly in. */
  heads: readonly ElementDeclaration[] = [];
  /** The other declarations that may be substituted for it, by the keys of their names; undefined if there are none. */
  substitutes: Map<string, ElementDeclaration> | undefined = undefined;

  constructor(readonly name: QName, public type: SchemaType, readonly isGlobal: boolean) {}

  /** This declaration, or a member of its substitution group, whose name has this key. */
  match(key: string): ElementDeclaration | undefined {
    return key === this.name.key ? this : this.substitutes?.get(key);
  }
}
