/** Finds, among the identity constraints of one element declaration, the few that may select an element. */
import type { QName } from "../../../model/names/qname.ts";
import type { NameTest } from "../../../model/types/node_type.ts";
import type { IdentityConstraint, IdentityPath } from "../components/declarations.ts";

/** Deeper than any document, and still a small integer. */
const ANY_DEPTH = 2 ** 29;

/** A constraint, with those paths of its selector that may end at a given name. */
export interface CandidateConstraint {
  readonly constraint: IdentityConstraint;
  readonly paths: readonly IdentityPath[];
  /** How far below a selected element its fields can lead. */
  readonly fieldDepth: number;
}

const indexes = new WeakMap<readonly IdentityConstraint[], ConstraintIndex>();

export class ConstraintIndex {
  /** The keys that the keyrefs among the constraints refer to. */
  declare readonly referred: ReadonlySet<IdentityConstraint | undefined>;
  /** The different last steps of the fields that end at attributes. */
  declare readonly attributeTests: readonly NameTest[];
  /** The candidates for each name that a selector ends with, and under no key those for any other name. */
  private readonly byName = new Map<string | undefined, CandidateConstraint[]>([[undefined, []]]);

  /** The index of a declaration's constraints, which is made on first use. */
  static of(constraints: readonly IdentityConstraint[]): ConstraintIndex {
    const index = indexes.get(constraints) ?? new ConstraintIndex(constraints);
    indexes.set(constraints, index);
    return index;
  }

  private constructor(constraints: readonly IdentityConstraint[]) {
    const { byName } = this;
    const tests = new Map<string, NameTest>();
    for (const { selector } of constraints) for (const path of selector) byName.set(lastKey(path), []);
    for (const constraint of constraints) {
      const fieldPaths = constraint.fields.flatMap(({ paths }) => paths);
      const fieldDepth = Math.max(...fieldPaths.map(({ isDeep, steps }) => isDeep ? ANY_DEPTH : steps.length));
      const keys = new Set(constraint.selector.map(lastKey));
      for (const key of keys.has(undefined) ? byName.keys() : keys) {
        const paths = constraint.selector.filter((path) => (lastKey(path) ?? key) === key);
        byName.get(key)?.push({ constraint, paths, fieldDepth });
      }
      for (const { attribute } of fieldPaths) if (attribute) tests.set(String(attribute), attribute);
    }
    this.attributeTests = [...tests.values()];
    this.referred = new Set(constraints.map(({ refer }) => refer));
  }

  /** The constraints that may select an element of this name, in the order of the schema. */
  candidates({ key }: QName): readonly CandidateConstraint[] {
    return this.byName.get(key) ?? this.byName.get(undefined) ?? [];
  }
}

/** The key of the name that a path ends with. Undefined if it ends with a wildcard, or has no steps. */
function lastKey({ steps }: IdentityPath): string | undefined {
  return steps.at(-1)?.key;
}
