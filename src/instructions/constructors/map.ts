/** `xsl:map` and `xsl:map-entry` (XSLT 21.3). */
import { type Evaluator, Expression } from "../../expressions/expression.ts";
import type { Operand, Requirement } from "../../expressions/operand.ts";
import { describe } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { MapBuilder, XdmMap } from "../../model/collections/map.ts";
import { toArray } from "../../model/sequence.ts";
import { ANY_MAP } from "../../model/types/function_types.ts";
import { ONE, ONE_ATOMIC, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";

const ONE_MAP = new SequenceType(ANY_MAP, ONE);
const MAPS: Requirement = { type: ONE_MAP.times(ZERO_OR_MORE), subject: "The content of xsl:map", code: "XTTE3375" };
const KEY: Requirement = { type: ONE_ATOMIC, subject: "The key of xsl:map-entry" };

/** `xsl:map`: the union of some maps that have no key in common. */
export class MapUnion extends Expression {
  declare readonly maps: Operand;

  constructor(maps: Expression) {
    super();
    this.maps = this.operand(maps, { required: MAPS });
  }

  protected override inferType(): SequenceType {
    return ONE_MAP;
  }

  protected override label(): string {
    return "map";
  }

  override elaborateItem(): Evaluator<XdmMap> {
    const maps = this.maps.expression.elaborateSequence();
    return (context) => {
      const union = new MapBuilder();
      for (const map of toArray(maps(context)) as readonly XdmMap[]) {
        const keys = map.keys();
        const values = map.values();
        for (let i = 0; i < keys.length; i++) {
          const key = keys[i];
          if (union.has(key)) throw this.error("XTDE3365", `Two entries of the map have as their key ${describe(key)}`);
          union.set(key, values[i]);
        }
      }
      return union.build();
    };
  }
}

/** `xsl:map-entry`. */
export class MapEntry extends Expression {
  declare private readonly key: Operand;
  declare readonly value: Operand;

  constructor(key: Expression, value: Expression) {
    super();
    this.key = this.operand(key, { required: KEY });
    this.value = this.operand(value);
  }

  protected override inferType(): SequenceType {
    return ONE_MAP;
  }

  protected override label(): string {
    return "map-entry";
  }

  override elaborateItem(): Evaluator<XdmMap> {
    const key = this.key.expression.elaborateItem();
    const value = this.value.expression.elaborateSequence();
    return (context) => {
      const atomic = key(context) as Atomic;
      return XdmMap.entry(atomic instanceof UntypedAtomic ? atomic.value : atomic, value(context));
    };
  }
}
