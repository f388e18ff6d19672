/** What a non-validating parser keeps of a document type definition. */
import type { UnparsedEntity } from "../../model/tree/tree.ts";
import type { RawName } from "../name_table.ts";
import type { EntityText } from "../entity_text.ts";

/** Where an external entity or subset is. */
export interface ExternalId {
  /** The system identifier, resolved against the file that declares it. */
  readonly uri: string;
  readonly publicId: string | undefined;
}

export class Entity {
  /** The content of an external entity, once it has been read. */
  source: EntityText | undefined = undefined;
  /** Whether the parser is inside it. */
  isOpen = false;
  isUnparsed = false;
  /** Whether it is declared in the internal subset itself. A standalone document may use only such entities. */
  isDeclaredInDocument = false;

  /**
   * @param label How messages refer to it.
   * @param definition The replacement text, or where to find it.
   */
  constructor(readonly label: string, readonly definition: Uint8Array | ExternalId) {}
}

export interface AttributeDefinition {
  readonly name: RawName;
  /** Whether its type is other than CDATA, so that the spaces in its value are collapsed. */
  readonly isTokenized: boolean;
  /** `IS_ID`, `IS_IDREFS` or 0. */
  readonly flags: number;
  readonly defaultValue: string | undefined;
}

export class ElementType {
  /** Whether its content model allows child elements and no text. Undefined until it is declared. */
  hasElementContent: boolean | undefined = undefined;
  readonly attributes: Map<RawName, AttributeDefinition> = new Map();
  /** The attributes that have a default value. */
  readonly defaults: (AttributeDefinition & { readonly defaultValue: string })[] = [];
}

export class Dtd {
  readonly generalEntities: Map<RawName, Entity> = new Map();
  readonly parameterEntities: Map<RawName, Entity> = new Map();
  readonly unparsedEntities: Map<string, UnparsedEntity> = new Map();
  /** Why the external subset was not read, if it was not: the reason that an entity may be missing. */
  whyUnread: string | undefined = undefined;
}
