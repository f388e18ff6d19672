/** Merges alternatives such as `self::a or self::b or self::c` into one step, which looks the name up once. */
import { ELEMENT, KIND_MASK, NAME_SHIFT } from "../../model/tree/columns.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { NameTest, NodeType } from "../../model/types/node_type.ts";
import type { Expression } from "../expression.ts";
import { AxisStep } from "./axis_step.ts";

/** The elements that have any of some names. */
class ElementsNamed extends NodeType {
  constructor(private readonly keys: ReadonlySet<string>) {
    super(Kinds.ELEMENT, NameTest.ANY, false);
  }

  override matchesRow({ tags, names }: Tree, row: number): boolean {
    return (tags[row] & KIND_MASK) === ELEMENT && this.keys.has(names[tags[row] >>> NAME_SHIFT].key);
  }
}

/** The name that a step asks for, if it only asks for elements of one name, and near its origin. */
function elementNameOf(step: Expression): string | undefined {
  if (!(step instanceof AxisStep) || !/^(self|parent|child|ancestor)/.test(step.axis)) return undefined;
  return step.test.constructor === NodeType && step.test.kinds === Kinds.ELEMENT ? step.test.key : undefined;
}

/** Tests of which one holds if one of the given tests does. They are only to be elaborated, and only as tests. */
export function withMergedSteps(alternatives: readonly Expression[]): Expression[] {
  const merged: Expression[] = [];
  for (let i = 0; i < alternatives.length;) {
    const first = alternatives[i];
    const keys = new Set<string>();
    const start = i;
    for (; i < alternatives.length; i++) {
      const key = elementNameOf(alternatives[i]);
      if (key === undefined || (alternatives[i] as AxisStep).axis !== (first as AxisStep).axis) break;
      keys.add(key);
    }
    i = Math.max(i, start + 1);
    merged.push(
      keys.size > 1 ? new AxisStep((first as AxisStep).axis, new ElementsNamed(keys)).at(first.location) : first,
    );
  }
  return merged;
}
