import { XSLT_NAMESPACE } from "../model/namespace_uris.ts";
import { didYouMean, nearest } from "../model/suggestion.ts";
import type { Attribute } from "./attribute.ts";
import type { StyleElement } from "./style_element.ts";

/** The attributes of a stylesheet element. One that the element never asks for is an error. */
export class AttributeReader {
  private readonly attributes = new Map<string, Attribute>();
  private readonly missing: string[] = [];

  /** @internal */
  constructor(private readonly owner: StyleElement) {}

  /** @internal */
  add(attribute: Attribute): void {
    this.attributes.set(attribute.name.key, attribute);
  }

  /** The attribute named `local` or `Q{uri}local`, if the element has it. */
  optional(name: string): Attribute | undefined {
    const attribute = this.attributes.get(name);
    if (attribute) attribute.wasRead = true;
    else this.missing.push(name);
    return attribute;
  }

  /** The attribute named `local` or `Q{uri}local`; XTSE0010 if the element does not have it. */
  required(name: string): Attribute {
    const attribute = this.optional(name);
    if (attribute) return attribute;
    const typo = nearest(name, this.attributes.keys()), hint = typo ? `. Is "${typo}" a misspelling of it?` : "";
    throw this.owner.error("XTSE0010", `${this.owner.name} needs the attribute ${name}${hint}`);
  }

  /** Whether the element has the attribute. This does not count as asking for it. */
  has(name: string): boolean {
    return this.attributes.has(name);
  }

  /** The attributes that have not been asked for, in document order. They now count as asked for. */
  remaining(): Attribute[] {
    const remaining: Attribute[] = [];
    for (const attribute of this.attributes.values()) {
      if (!attribute.wasRead) remaining.push(attribute);
      attribute.wasRead = true;
    }
    return remaining;
  }

  /** @internal Reports the attributes that nobody asked for, but for those in foreign namespaces (section 3.3). */
  rejectRemaining(): void {
    for (const attribute of this.remaining()) {
      const { name } = attribute;
      if ((name.uri !== "" && name.uri !== XSLT_NAMESPACE) || this.owner.standard.forwardsCompatible) continue;
      const description = `${this.owner.name} cannot have the attribute ${name}${didYouMean(name.local, this.missing)}`;
      this.owner.report(attribute.error("XTSE0090", description));
    }
  }
}
