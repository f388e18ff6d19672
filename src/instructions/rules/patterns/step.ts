import { block } from "../../../expressions/control/block.ts";
import type { Expression } from "../../../expressions/expression.ts";
import type { NodeFlow } from "../../../expressions/node_flow.ts";
import { Not } from "../../../expressions/operators/logic.ts";
import { AxisStep } from "../../../expressions/paths/axis_step.ts";
import { Filter } from "../../../expressions/paths/filter.ts";
import { Root } from "../../../expressions/paths/root.ts";
import { DOCUMENT } from "../../../model/tree/columns.ts";
import { type ItemType, Kinds } from "../../../model/types/item_type.ts";
import {
  AnnotatedNodeType,
  ANY_NODE,
  DocumentType,
  type NameTest,
  NODE_OF_KIND,
  NodeType,
} from "../../../model/types/node_type.ts";
import { ANY_ORIGIN, isAttached, NodeTerm, parentMatches, ROOTED, type RowMatcher, withOriginInTree } from "./term.ts";

const CHILD_KINDS = Kinds.ELEMENT | Kinds.TEXT | Kinds.COMMENT | Kinds.PROCESSING_INSTRUCTION;

/** The axes that a pattern may use, with the kinds of node on each. */
export const PATTERN_AXES = {
  "child": CHILD_KINDS,
  "attribute": Kinds.ATTRIBUTE,
  "namespace": Kinds.NAMESPACE,
  "self": Kinds.NODE,
  "descendant": CHILD_KINDS,
  "descendant-or-self": Kinds.NODE,
} as const;

export type PatternAxis = keyof typeof PATTERN_AXES;

/** The default priority of a name test (XSLT 6.5). */
export function priorityOfName({ uri, local }: NameTest): number {
  return (uri === undefined ? -0.25 : 0) + (local === undefined ? -0.25 : 0);
}

/** The default priority of a node test. */
export function priorityOfTest(test: NodeType): number {
  if (test instanceof DocumentType) return priorityOfTest(test.element);
  // 0.25 with a name, 0 with `*`, and in XSLT 4.0, 0.125 with a partial wildcard.
  if (test instanceof AnnotatedNodeType) return 0.25 + (test.isDeclared ? 0 : priorityOfName(test.name) / 2);
  return priorityOfName(test.name);
}

/** Whether a node test looks at no more than kinds and names. */
export function isPlainTest(test: ItemType): test is NodeType {
  return test.constructor === NodeType;
}

/** The part of a node test that is of these kinds. */
export function narrowed(test: NodeType, kinds: number): NodeType {
  return test.within(kinds) ? test : new NodeType(test.kinds & kinds, test.name);
}

function rowTest(test: NodeType): RowMatcher {
  const { key, kinds } = test;
  if (key === undefined || !isPlainTest(test)) return (tree, row) => test.matchesRow(tree, row);
  return (tree, row) => tree.name(row).key === key && (kinds >> tree.kind(row) & 1) !== 0;
}

const IS_DOCUMENT: RowMatcher = (tree, row) => tree.kind(row) === DOCUMENT;

/** An axis and a node test. */
export class StepPattern extends NodeTerm {
  declare private readonly test: NodeType;
  declare private readonly defaultPriority: number;

  constructor(private readonly axis: PatternAxis, test: NodeType) {
    super();
    this.test = narrowed(test, PATTERN_AXES[axis]);
    this.defaultPriority = priorityOfTest(test);
  }

  override get itemType(): ItemType {
    return this.test;
  }

  override get height(): number | undefined {
    return this.axis === "self" ? 0 : this.axis.startsWith("descendant") ? undefined : 1;
  }

  override get priority(): number {
    return this.defaultPriority;
  }

  override get isTypeTest(): boolean {
    return this.height === 1;
  }

  protected override label(): string {
    return `${this.axis}::${this.test}`;
  }

  override toExpression(startsPattern: boolean): Expression {
    const step = new AxisStep(this.axis, this.test).at(this.location);
    if (!startsPattern || this.height !== 1) return step;
    const top = new Filter(new AxisStep("self", this.test), new Not(new AxisStep("parent", ANY_NODE)));
    return block([top, step]).at(this.location);
  }

  override from(origin: RowMatcher | undefined): RowMatcher {
    const { axis } = this;
    const passes = rowTest(this.test);
    if (this.height === 1) {
      if (!origin) return passes;
      return (tree, row, context) => passes(tree, row, context) && parentMatches(origin, tree, row, context);
    }
    const isOrigin = origin ?? ANY_ORIGIN;
    if (axis === "self") return (tree, row, context) => passes(tree, row, context) && isOrigin(tree, row, context);
    const includesSelf = axis === "descendant-or-self";
    if (origin === IS_DOCUMENT && !includesSelf) {
      // Only the root can be a document, so `//a` need not look at each ancestor.
      return (tree, row, context) => passes(tree, row, context) && tree.kind(tree.root) === DOCUMENT;
    }
    return (tree, row, context) => {
      if (!passes(tree, row, context)) return false;
      if (includesSelf && isOrigin(tree, row, context)) return true;
      if (isAttached(tree, row)) return false;
      for (let above = tree.parents[row]; above >= 0; above = tree.parents[above]) {
        if (isOrigin(tree, above, context)) return true;
      }
      return false;
    };
  }

  override flow(): NodeFlow {
    const { height } = this;
    return { matches: { upwards: height === undefined ? "ancestor-or-self" : height === 0 ? "self" : "parent" } };
  }
}

/** `/`. */
export class RootPattern extends NodeTerm {
  override get itemType(): ItemType {
    return NODE_OF_KIND[DOCUMENT];
  }

  override get height(): number {
    return ROOTED;
  }

  override get priority(): number {
    return -0.5;
  }

  override get isTypeTest(): boolean {
    return true;
  }

  protected override label(): string {
    return "/";
  }

  override toExpression(): Expression {
    return new Root().at(this.location);
  }

  override from(origin: RowMatcher | undefined): RowMatcher {
    return withOriginInTree(IS_DOCUMENT, origin);
  }

  override flow(): NodeFlow {
    return { matches: {} };
  }
}
