import { describe } from "../../model/accessors.ts";
import { type Atomic, isAtomic } from "../../model/atomic/atomic_value.ts";
import { MapBuilder, XdmMap } from "../../model/collections/map.ts";
import { MapKeys } from "../../model/collections/map_keys.ts";
import type { Item } from "../../model/sequence.ts";
import { MapType } from "../../model/types/function_types.ts";
import { ONE, ONE_ATOMIC, SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { Literal } from "../literal.ts";
import type { Operand, Role } from "../operand.ts";

/** A key and its value. */
export interface Entry<T = Expression> {
  readonly key: T;
  readonly value: T;
}

const KEY: Role = { required: { type: ONE_ATOMIC, subject: "The key of a map entry" } };

/** `map { key : value, ... }` (XPath 3.1 section 3.11.1.1). */
export class MapConstructor extends Expression {
  declare readonly entries: readonly Entry<Operand>[];

  /** @param duplicateCode The error for two equal keys: XSLT has its own. */
  constructor(entries: readonly Entry[], private readonly duplicateCode: string) {
    super();
    this.entries = entries.map(({ key, value }) => ({ key: this.operand(key, KEY), value: this.operand(value) }));
  }

  protected override inferType(): SequenceType {
    let keys = SequenceType.NEVER;
    let values = SequenceType.NEVER;
    for (const { key, value } of this.entries) {
      keys = keys.or(key.expression.type);
      values = values.or(value.expression.type);
    }
    return new SequenceType(new MapType(keys.item, values), ONE);
  }

  protected override label(): string {
    return "map";
  }

  override toString(): string {
    return `map { ${this.entries.map(({ key, value }) => `${key.expression} : ${value.expression}`).join(", ")} }`;
  }

  /** The keys, if they are all literal and distinct. Every map that this constructor makes then shares them. */
  private fixedKeys(): MapKeys | undefined {
    const keys = this.entries.map(({ key: { expression } }) => expression instanceof Literal ? expression.value : []);
    return keys.every(isAtomic) ? MapKeys.of(keys) : undefined;
  }

  override elaborateItem(): Evaluator<Item> {
    const values = this.entries.map(({ value }) => value.expression.elaborateSequence());
    const fixed = this.fixedKeys();
    if (fixed) {
      return (context) => new XdmMap(fixed, values.map((value) => value(context)));
    }
    const keys = this.entries.map(({ key }) => key.expression.elaborateItem() as Evaluator<Atomic>);
    if (keys.length === 1) return (context) => XdmMap.entry(keys[0](context), values[0](context));
    return (context) => {
      const builder = new MapBuilder();
      for (let i = 0; i < keys.length; i++) {
        const key = keys[i](context);
        if (builder.has(key)) {
          throw this.error(this.duplicateCode, `Two entries of a map have the key ${describe(key)}`);
        }
        builder.set(key, values[i](context));
      }
      return builder.build();
    };
  }
}
