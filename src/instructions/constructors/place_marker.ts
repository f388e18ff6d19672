import { type Evaluator, Expression } from "../../expressions/expression.ts";
import type { NodeFlow, NodeStep, NodeUse } from "../../expressions/node_flow.ts";
import { FOR_EACH_ITEM, type Operand, type Role } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { describe } from "../../model/accessors.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { XS_INTEGER } from "../../model/types/atomic_type.ts";
import { ANY_NODE, nodeTestOf } from "../../model/types/node_type.ts";
import { ONE, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Pattern } from "../rules/pattern.ts";
import { type NodeFilter, type NumberingLevel, placeOf, type Tallies } from "./node_counter.ts";

/**
 * The cached counts of one instruction in one run. They hold while the variables that its patterns read keep their
 * values.
 */
interface CountCache {
  values: readonly Sequence[];
  /**
   * The counts for each tree. Without a `count` pattern they are keyed by the kind and name of the counted nodes, and
   * otherwise by "".
   */
  trees: WeakMap<Tree, Map<string, Tallies>>;
}

const PATTERN: Role = { ...FOR_EACH_ITEM, fixed: true };

const SELECTED_NODE = {
  type: new SequenceType(ANY_NODE, ONE),
  subject: "The select attribute of xsl:number",
  code: "XTTE1000",
};

/**
 * Adds the frame slots of the outer variables that an expression reads. Returns false if it also reads the frame in
 * some other way.
 */
function collectSlots(expression: Expression, bound: readonly Variable[], slots: number[]): boolean {
  if (!(expression.dependencies & Depends.VARIABLES)) return true;
  if (expression instanceof VariableReference) {
    if (!bound.includes(expression.variable)) slots.push(expression.variable.slot);
    return true;
  }
  const inner = [...bound, ...expression.variables()];
  const operands = expression.operands();
  return operands.some((operand) => operand.expression.dependencies & Depends.VARIABLES) &&
    operands.every((operand) => collectSlots(operand.expression, inner, slots));
}

function elaborateTest(operand: Operand | undefined): ((context: Context) => NodeFilter) | undefined {
  if (!operand) return undefined;
  const pattern = operand.expression as Pattern;
  const matches = pattern.matcher();
  const type = nodeTestOf(pattern.itemType);
  return (context) => (tree, row) => type.matchesRow(tree, row) && matches(new XdmNode(tree, row), context);
}

/** The numbers that `xsl:number` gives a node by its position (XSLT 12.3). */
export class PlaceMarker extends Expression {
  declare readonly select: Operand | undefined;
  declare readonly count: Operand | undefined;
  declare readonly from: Operand | undefined;

  /** @param select The node to number, if it is not the context item. */
  constructor(
    readonly level: NumberingLevel,
    select?: Expression,
    count?: Pattern,
    from?: Pattern,
    private readonly excludesFrom = false,
  ) {
    super();
    this.select = select && this.operand(select, { required: SELECTED_NODE });
    this.count = count && this.operand(count, PATTERN);
    this.from = from && this.operand(from, PATTERN);
  }

  protected override inferType(): SequenceType {
    return new SequenceType(XS_INTEGER, ZERO_OR_MORE);
  }

  protected override ownDependencies(): number {
    return this.select ? 0 : Depends.ITEM;
  }

  protected override label(): string {
    return `place marker (level ${this.level})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const select = this.select?.expression.elaborateItem() ?? ((context: Context) => context.item);
    const count = elaborateTest(this.count);
    const from = elaborateTest(this.from);
    const talliesOf = this.elaborateTallies();
    return (context) => {
      const node = select(context);
      if (!(node instanceof XdmNode)) {
        const found = node === undefined ? "absent" : describe(node);
        throw this.error("XTTE0990", `xsl:number needs a context item that is a node, but it is ${found}`);
      }
      const { kind, name: { key } } = node;
      const counts: NodeFilter = count?.(context) ??
        ((tree, row) => tree.kind(row) === kind && tree.name(row).key === key);
      const tallies = talliesOf(context, node.tree.owner?.tree ?? node.tree, count ? "" : kind + key);
      return placeOf(node, this.level, counts, from?.(context), tallies, this.excludesFrom);
    };
  }

  private elaborateTallies(): (context: Context, tree: Tree, key: string) => Tallies {
    const slots: number[] = [];
    const isKnown = [this.count, this.from].every((pattern) => !pattern || collectSlots(pattern.expression, [], slots));
    if (!isKnown) return () => new Map();
    const newCache = (): CountCache => ({ values: EMPTY, trees: new WeakMap() });
    return ({ run, frame }, tree, key) => {
      const cache = run.store(newCache);
      if (slots.some((slot, i) => frame[slot] !== cache.values[i])) {
        cache.values = slots.map((slot) => frame[slot]);
        cache.trees = new WeakMap();
      }
      let byKey = cache.trees.get(tree);
      if (!byKey) {
        byKey = new Map();
        cache.trees.set(tree, byKey);
      }
      let tallies = byKey.get(key);
      if (!tallies) {
        tallies = new Map();
        byKey.set(key, tallies);
      }
      return tallies;
    };
  }

  /** It looks at the node and its ancestors, and at their siblings or, with `level="any"`, at any node. */
  override flow(): NodeFlow {
    const axis = this.level === "any" ? "anywhere" : "beside";
    const steps: NodeStep[] = [{ axis: "self", test: ANY_NODE }, { axis: "ancestor", test: ANY_NODE }];
    const operands = new Map<Operand | undefined, NodeUse>();
    if (!this.count) steps.push({ axis });
    for (const pattern of [this.count, this.from]) {
      if (!pattern) continue;
      for (const { itemType } of (pattern.expression as Pattern).alternatives) {
        steps.push({ axis, test: nodeTestOf(itemType) });
      }
      operands.set(pattern, { focus: this });
    }
    const counted: NodeUse = { steps, binds: this };
    operands.set(this.select, counted);
    return { name: "xsl:number", operands, focus: this.select ? undefined : counted };
  }
}
