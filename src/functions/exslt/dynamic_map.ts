/** The functions of EXSLT's Dynamic module that evaluate an expression for each of some nodes. */
import type { Evaluator, Expression } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import { DynamicEvaluate } from "../../instructions/control/dynamic_evaluate.ts";
import { stringValue } from "../../model/accessors.ts";
import { toDouble } from "../../model/atomic/cast.ts";
import { Double } from "../../model/atomic/floating.ts";
import { isNumeric } from "../../model/atomic/numeric.ts";
import { numberToText, readNumber } from "../../model/atomic/xpath1_numbers.ts";
import type { NumberRules } from "../../model/dialect.ts";
import { QName } from "../../model/names/qname.ts";
import { head, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { inDocumentOrder, XdmNode } from "../../model/tree/node.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { siblingElements } from "./define.ts";

export type MapKind = "map" | "closure" | "sum" | "min" | "max";

/** What `dyn:map` makes of a value: its nodes, or an element that holds it. */
function asNodes(value: Sequence, rules: NumberRules): readonly XdmNode[] {
  const item = head(value);
  if (item === undefined || item instanceof XdmNode) return toArray(value).filter((each) => each instanceof XdmNode);
  const [type, text] = typeof item === "boolean"
    ? ["boolean", item ? "true" : ""]
    : isNumeric(item)
    ? ["number", numberToText(toDouble(item), rules)]
    : ["string", stringValue(item)];
  return siblingElements(new QName("http://exslt.org/common", type, "exsl"), [text]);
}

/** Evaluates a target with each node as the focus, and combines the values. */
export function mapNodes(
  kind: MapKind,
  nodes: readonly Item[],
  target: Evaluator<Sequence>,
  context: Context,
): Sequence {
  const rules = context.run.dialect.numbers;
  const valuesFor = (items: readonly Item[]): Sequence[] => {
    const inner = context.loop(items.length);
    return items.map((item, i) => {
      context.run.budget.tick();
      inner.item = item;
      inner.position = i + 1;
      return target(inner);
    });
  };
  if (kind === "map") return inDocumentOrder(valuesFor(nodes).flatMap((value) => asNodes(value, rules)));
  if (kind === "closure") {
    for (let all: readonly XdmNode[] = [];;) {
      const found = valuesFor(nodes).flatMap((value) => toArray(value).filter((item) => item instanceof XdmNode));
      const more = inDocumentOrder([...all, ...found]);
      if (more.length === all.length) return all;
      [all, nodes] = [more, inDocumentOrder(found)];
    }
  }
  const numbers = valuesFor(nodes).map((value) => readNumber(head(value), rules));
  if (kind === "sum") return new Double(numbers.reduce((a, b) => a + b, 0));
  return new Double(numbers.length === 0 ? NaN : numbers.reduce((a, b) => Math[kind](a, b)));
}

/** A call of one of them, whose target sees the variables of the call. */
export class DynamicMap extends DynamicEvaluate {
  declare private readonly nodes: Operand;

  constructor(
    private readonly kind: MapKind,
    nodes: Expression,
    ...target: ConstructorParameters<typeof DynamicEvaluate>
  ) {
    super(...target);
    this.nodes = this.operand(nodes, { usage: "navigation" });
  }

  protected override label(): string {
    return `dyn:${this.kind}`;
  }

  override toString(): string {
    return `Q{http://exslt.org/dynamic}${this.kind}(${this.nodes.expression}, ${this.operands()[0].expression})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const nodes = this.nodes.expression.elaborateSequence();
    const bind = this.elaborateTarget();
    const { kind } = this;
    return (context) => mapNodes(kind, toArray(nodes(context)), bind(context), context);
  }
}
