import { ContextItem } from "../../expressions/context_item.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import type { ItemType } from "../../model/item_type.ts";
import { elaboratePredicate } from "./filtered.ts";
import { IN_PATTERN, type Matcher, PatternTerm } from "./term.ts";

/** `.[predicate]`, and XSLT 4.0's `type(T)[predicate]`: the patterns that can match items other than nodes. */
export class ItemPattern extends PatternTerm {
  private readonly predicates: readonly Operand[];

  constructor(
    override readonly itemType: ItemType,
    predicates: readonly Expression[],
    private readonly defaultPriority: number,
  ) {
    super();
    this.predicates = predicates.map((predicate) => this.operand(predicate, IN_PATTERN));
  }

  override get priority(): number {
    return this.defaultPriority;
  }

  override get isTypeTest(): boolean {
    return this.predicates.length === 0;
  }

  protected override label(): string {
    return `type(${this.itemType})`;
  }

  override matcher(): Matcher {
    const { itemType } = this, predicates = this.predicates.map(({ expression }) => elaboratePredicate(expression));
    return (item, context) => {
      if (!itemType.matches(item)) return false;
      const focus = context.focusOn(item);
      return predicates.every((holds) => holds(focus));
    };
  }
}
