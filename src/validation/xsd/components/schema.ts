import { XML_NAMESPACE, XS_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import type { QName } from "../../../model/names/qname.ts";
import { builtInType, instanceAttribute } from "./built_ins.ts";
import type { AttributeDeclaration, ElementDeclaration } from "./declarations.ts";
import type { SchemaType } from "./schema_type.ts";
import { allHeads, isSubstitutable } from "./substitution.ts";
import type { Wildcard } from "./wildcard.ts";

/** @internal The global components of a schema, each by the key of its name. The compiler fills it. */
export class Schema {
  /** The target namespaces of its documents, with "" for none. */
  readonly namespaces: Set<string> = new Set();
  readonly elements: Map<string, ElementDeclaration> = new Map();
  readonly attributes: Map<string, AttributeDeclaration> = new Map();
  /** The named types, not including the built-in ones. */
  readonly types: Map<string, SchemaType> = new Map();
  /** The keys of the names of the notations. */
  readonly notations: Set<string> = new Set();
  /** Whether it has the `xml:` attributes only because every schema does. `##defined` then does not count them. */
  impliesXml = false;
  /** The name that the root of a document must have, if the caller has chosen one for `XmlSchema.validate`. */
  root: QName | undefined = undefined;

  /** One schema with the components of all. Where two have a component of the same name, the earlier one wins. */
  static merge(schemas: readonly Schema[]): Schema {
    if (schemas.length === 1) return schemas[0];
    const merged = new Schema();
    for (const schema of schemas.toReversed()) {
      for (const uri of schema.namespaces) merged.namespaces.add(uri);
      for (const key of schema.notations) merged.notations.add(key);
      for (const [key, element] of schema.elements) merged.elements.set(key, element);
      for (const [key, attribute] of schema.attributes) merged.attributes.set(key, attribute);
      for (const [key, type] of schema.types) merged.types.set(key, type);
    }
    merged.impliesXml = schemas.every(({ impliesXml }) => impliesXml);
    return merged;
  }

  /** A named type, built in or not. */
  type(name: QName): SchemaType | undefined {
    return this.types.get(name.key) ?? (name.uri === XS_NAMESPACE ? builtInType(name.local) : undefined);
  }

  /** A global attribute declaration, built in or not. */
  attribute(name: QName): AttributeDeclaration | undefined {
    return instanceAttribute(name) ?? this.attributes.get(name.key);
  }

  /** Whether an attribute wildcard takes a name. */
  allowsAttribute(wildcard: Wildcard | undefined, name: QName): boolean {
    if (!wildcard?.allows(name)) return false;
    return !(wildcard.excludesDefined && this.attributes.has(name.key)) ||
      (this.impliesXml && name.uri === XML_NAMESPACE);
  }

  /**
   * The other elements that may be substituted for `head`. In a merged schema they can be more than its own
   * `substitutes`.
   */
  substitutesOf(head: ElementDeclaration): ElementDeclaration[] {
    return [...this.elements.values()].filter((member) =>
      [...allHeads(member)].some(({ name }) => name.key === head.name.key) && isSubstitutable(member, head)
    );
  }
}
