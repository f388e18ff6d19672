import type { QName } from "../../model/names/qname.ts";
import type { NodeKind } from "../../model/tree/columns.ts";
import type { NameTest } from "../../model/types/node_type.ts";

/** Which nodes belong to a place. */
export interface PlaceTest {
  readonly kinds: number;
  readonly name: NameTest;
  /** The keys of names that do not, in order. */
  readonly except?: readonly string[];
}

/**
 * A state of a path map: the nodes that pass a test, among the children and attributes of the nodes of its parents.
 * Recursion makes cycles, and a node may be in many places.
 */
export class SourcePath {
  readonly parents: Set<SourcePath> = new Set();
  readonly children: Set<SourcePath> = new Set();
  /** Whether its nodes are kept, with their attributes. If not, one is kept only as the ancestor of another. */
  isKept = false;
  /** Whether all that is under them is kept too. */
  isWhole = false;

  constructor(readonly id: number, readonly test: PlaceTest) {}

  holds(kind: NodeKind, name: QName): boolean {
    const { test } = this;
    return (test.kinds >> kind & 1) !== 0 && test.name.matches(name) && !test.except?.includes(name.key);
  }
}
