import { isNCName } from "../names/name_syntax.ts";
import type { Item } from "../sequence.ts";
import { XS_ANY_ATOMIC, XS_STRING } from "./atomic_type.ts";
import { isMap, MapType } from "./function_types.ts";
import type { ItemType } from "./item_type.ts";
import { SequenceType } from "./sequence_type.ts";

/** One field of a record type. */
export interface Field {
  readonly type: SequenceType;
  readonly optional: boolean;
}

/** `record(a as T, "b c"?, *)`, from XPath 4.0: the maps that have these entries. */
export class RecordType extends MapType {
  /** @param extensible Whether an instance may have other entries too. */
  constructor(readonly fields: ReadonlyMap<string, Field>, readonly extensible: boolean) {
    const types = [...fields.values()].map(({ type }) => type);
    const value = extensible ? SequenceType.ANY : types.reduce((a, b) => a.or(b), SequenceType.NEVER);
    super(extensible ? XS_ANY_ATOMIC : XS_STRING, value, extensible && fields.size === 0);
  }

  override matches(item: Item): boolean {
    if (!isMap(item)) return false;
    let present = 0;
    for (const [name, { type, optional }] of this.fields) {
      const value = item.get(name);
      if (value === undefined ? !optional : !type.matches(value)) return false;
      if (value !== undefined) present++;
    }
    return this.extensible || present === item.size;
  }

  protected override subsumesOfSameKind(other: ItemType): boolean {
    if (!(other instanceof RecordType)) return false;
    if (!this.extensible && (other.extensible || [...other.fields.keys()].some((name) => !this.fields.has(name)))) {
      return false;
    }
    return [...this.fields].every(([name, { type, optional }]) => {
      const field = other.fields.get(name);
      if (field) return type.subsumes(field.type) && (optional || !field.optional);
      return optional && (!other.extensible || type.subsumes(SequenceType.ANY));
    });
  }

  override toString(): string {
    const fields = [...this.fields].map(([name, { type, optional }]) =>
      `${isNCName(name) ? name : `"${name.replaceAll('"', '""')}"`}${optional ? "?" : ""} as ${type}`
    );
    return `record(${[...fields, ...this.extensible ? ["*"] : []].join(", ")})`;
  }
}
