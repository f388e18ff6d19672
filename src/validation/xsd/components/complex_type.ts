import { UntypedAtomic } from "../../../model/atomic/strings.ts";
import { fail } from "../../../model/error.ts";
import { EMPTY, type Sequence } from "../../../model/sequence.ts";
import type { XdmNode } from "../../../model/tree/node.ts";
import type { ContentModel } from "../../content_models/content_model.ts";
import type { AttributeUse } from "./declarations.ts";
import { type SchemaTest, SchemaType } from "./schema_type.ts";
import type { SimpleType } from "./simple_type.ts";
import type { Wildcard } from "./wildcard.ts";

/** @internal A complex type definition (Structures 3.4). */
export class ComplexType extends SchemaType {
  variety: "empty" | "simple" | "element-only" | "mixed" = "empty";
  /** For simple content, its type. */
  simpleType: SimpleType | undefined = undefined;
  /** For element-only and mixed content, what children there may be. */
  model: ContentModel | undefined = undefined;
  attributes: readonly AttributeUse[] = [];
  attributeWildcard: Wildcard | undefined = undefined;
  /** How many of the attributes are required, and those of the others that have a default. */
  requiredCount = 0;
  defaulted: readonly AttributeUse[] = [];
  assertions: readonly SchemaTest[] = [];
  isAbstract = false;
  /** The `Derivation` bits of `block`: a type derived in one of these ways may not be substituted for this one. */
  block = 0;

  setAttributes(attributes: readonly AttributeUse[]): void {
    this.attributes = attributes;
    this.requiredCount = attributes.filter(({ isRequired }) => isRequired).length;
    this.defaulted = attributes.filter(({ isRequired, value }) => value && !isRequired);
  }

  /**
   * The attribute whose name has this key. Keys are interned, so a scan is faster than a map unless there are very
   * many.
   */
  attribute(key: string): AttributeUse | undefined {
    const { attributes } = this;
    for (let i = 0; i < attributes.length; i++) if (attributes[i].name.key === key) return attributes[i];
    return undefined;
  }

  override get content(): ComplexType["variety"] {
    return this.variety;
  }

  override typedValue(node: XdmNode): Sequence {
    if (this.simpleType) return this.simpleType.typedValue(node);
    if (this.variety === "mixed") return new UntypedAtomic(node.stringValue);
    if (this.variety === "empty") return EMPTY;
    return fail("FOTY0012", `The element ${node.name} has no typed value, since its type allows only elements in it`);
  }
}
