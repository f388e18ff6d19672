import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { didYouMean, nearest } from "../../model/suggestion.ts";
import type { StyleElement } from "../style_element.ts";
import type { Attribute } from "./attribute.ts";

const NONE: readonly never[] = [];
const isUnread = (attribute: Attribute): boolean => !attribute.wasRead;

/** The attributes of a stylesheet element. One that the element never asks for is an error. */
export class AttributeReader {
  /** @internal The attributes, in document order. */
  all: readonly Attribute[] = NONE;
  /**
   * The names that were asked for and not found, while there was an unread attribute that might be a misspelling of
   * one.
   */
  private missing: string[] | undefined = undefined;

  /** @internal */
  constructor(private readonly owner: StyleElement) {}

  /** The attribute named `local` or `Q{uri}local`, if the element has it. */
  optional(name: string): Attribute | undefined {
    const attribute = this.find(name);
    if (attribute) attribute.wasRead = true;
    else if (this.all.some(isUnread)) (this.missing ??= []).push(name);
    return attribute;
  }

  /** The attribute named `local` or `Q{uri}local`; XTSE0010 if the element does not have it. */
  required(name: string): Attribute {
    const attribute = this.optional(name);
    if (attribute) return attribute;
    const typo = nearest(name, this.all.map(({ name }) => name.key));
    const hint = typo ? `. Is "${typo}" a misspelling of it?` : "";
    throw this.owner.error("XTSE0010", `${this.owner.name} needs the attribute ${name}${hint}`);
  }

  /** Whether the element has the attribute. This does not count as asking for it. */
  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** The attributes that have not been asked for, in document order. They now count as asked for. */
  remaining(): Attribute[] {
    const remaining = this.all.filter(isUnread);
    for (const attribute of remaining) attribute.wasRead = true;
    return remaining;
  }

  /** @internal Reports the attributes that nobody asked for, but for those in foreign namespaces (section 3.3). */
  rejectRemaining(): void {
    const { missing = NONE } = this;
    this.missing = undefined;
    if (!this.all.some(isUnread)) return;
    for (const attribute of this.remaining()) {
      const { name } = attribute;
      if ((name.uri !== "" && name.uri !== XSLT_NAMESPACE) || this.owner.standard.forwardsCompatible) continue;
      const description = `${this.owner.name} cannot have the attribute ${name}${didYouMean(name.local, missing)}`;
      this.owner.tolerate(attribute.error("XTSE0090", description), "It is ignored");
    }
  }

  /** Searches in order, since an element has too few attributes for a map to be quicker. */
  private find(key: string): Attribute | undefined {
    for (let i = 0, { all } = this; i < all.length; i++) if (all[i].name.key === key) return all[i];
  }
}
