import type { Item } from "../sequence.ts";
import { ItemType } from "./item_type.ts";
import type { CastTarget } from "./list_type.ts";

/** `(A | B)`, from XPath 4.0: the instances of any of some types. */
export class ChoiceType extends ItemType {
  constructor(private readonly members: readonly ItemType[]) {
    super(members.reduce((kinds, member) => kinds | member.kinds, 0), members.every(({ complete }) => complete));
  }

  override get alternatives(): readonly ItemType[] {
    return this.members;
  }

  override matches(item: Item): boolean {
    return this.members.some((member) => member.matches(item));
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    return this.members.some((member) => member.subsumes(other));
  }

  override toString(): string {
    // Without parentheses around a function type, its result type would absorb the "|" and the next alternative.
    return `(${this.members.map((member) => /^function\(/.test(`${member}`) ? `(${member})` : member).join(" | ")})`;
  }
}

/** A pure union type of a schema (XPath 3.1 section 2.5.4), whose instances are those of its members. */
export class UnionType extends ChoiceType {
  constructor(members: readonly ItemType[], readonly target: CastTarget) {
    super(members);
  }

  override toString(): string {
    return String(this.target);
  }
}
