import type { Expression } from "../../../expressions/expression.ts";
import type { NodeFlow } from "../../../expressions/node_flow.ts";
import type { Operand } from "../../../expressions/operand.ts";
import { elaboratePredicate } from "../../../expressions/paths/filter.ts";
import { AtomicType, XS_NUMERIC } from "../../../model/types/atomic_type.ts";
import { type ItemType, Kinds } from "../../../model/types/item_type.ts";
import { NodeType } from "../../../model/types/node_type.ts";
import { priorityOfTest } from "./step.ts";
import { IN_PATTERN, type Matcher, PatternTerm } from "./term.ts";

/** The default priority of a type pattern without predicates: the narrower the type, the higher. */
export function priorityOfType(type: ItemType): number {
  if (type.alternatives) return Math.min(...type.alternatives.map(priorityOfType)) - 0.5;
  if (type.kinds === Kinds.ITEM) return -2;
  if (type.complete && (type.kinds === Kinds.NODE || type.kinds === Kinds.CALLABLE)) return -1;
  if (type instanceof NodeType) return priorityOfTest(type);
  if (type === XS_NUMERIC) return -0.5;
  if (type instanceof AtomicType) return type.base ? priorityOfType(type.base) + 1 : -1;
  return type.overlaps(Kinds.FUNCTION) ? 0 : type.complete ? 0.5 : 1;
}

/** `.[predicate]`, and XSLT 4.0's `~type[predicate]`: the patterns that can match items other than nodes. */
export class ItemPattern extends PatternTerm {
  declare readonly predicates: readonly Operand[];

  constructor(
    override readonly itemType: ItemType,
    predicates: readonly Expression[],
    private readonly defaultPriority: number,
  ) {
    super();
    this.predicates = predicates.map((predicate) => this.operand(predicate, { ...IN_PATTERN, usage: "inspection" }));
  }

  override get priority(): number {
    return this.defaultPriority;
  }

  override get isTypeTest(): boolean {
    return this.predicates.length === 0;
  }

  protected override label(): string {
    return `~${this.itemType}`;
  }

  override matcher(): Matcher {
    const { itemType } = this;
    const predicates = this.predicates.map(({ expression }) => elaboratePredicate(expression));
    return (item, context) => {
      if (!itemType.matches(item)) return false;
      const focus = context.focusOn(item);
      return predicates.every((holds) => holds(focus));
    };
  }

  override flow(): NodeFlow {
    return { matches: { predicates: this.predicates } };
  }
}
