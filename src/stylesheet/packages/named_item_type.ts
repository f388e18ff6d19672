import type { Implementation } from "../../dynamic_context/component.ts";
import { XsltError } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import type { Attribute } from "../attributes/attribute.ts";

/**
 * The error code for a definition that names an unknown type, or itself. It is Saxon's, which the drafts of 4.0 have
 * kept.
 */
const UNRESOLVED = "SXTA0001";

/** A named item type. It is parsed on first use, so that definitions can refer forwards. */
export class NamedItemType implements Implementation {
  private type: ItemType | undefined = undefined;
  private isResolving = false;

  constructor(private readonly name: QName, private readonly definition: Attribute) {}

  /** An item type cannot be overridden. */
  isCompatibleWith(): boolean {
    return false;
  }

  resolve(): ItemType {
    if (this.type) return this.type;
    if (this.isResolving) {
      throw this.definition.error(UNRESOLVED, `The item type ${this.name} is defined in terms of itself`);
    }
    this.isResolving = true;
    try {
      return this.type = this.definition.itemType();
    } catch (error) {
      const isUnresolved = error instanceof XsltError && error.code === "XPST0051";
      throw isUnresolved ? new XsltError(UNRESOLVED, error.description, { location: error }) : error;
    } finally {
      this.isResolving = false;
    }
  }
}
