/** What the built-in template rules do with nodes (XSLT 6.7). Sets of node kinds are bits of `Kinds`. */
import { Kinds } from "../../model/types/item_type.ts";
import type { ModeProperties } from "./mode.ts";

export interface BuiltInRules {
  /** The kinds of node to whose children templates are applied. */
  readonly descends: number;
  /** Whether such a node is copied around the results, and whether templates are applied to its attributes first. */
  readonly copiesParent: boolean;
  readonly visitsAttributes: boolean;
  /** The kinds of node that are copied whole, and those whose value is written as text. */
  readonly copies: number;
  readonly writesText: number;
  /** Whether templates are applied to the members of an array. */
  readonly opensArrays: boolean;
}

const PARENTS = Kinds.DOCUMENT | Kinds.ELEMENT;
const NONE: BuiltInRules = {
  descends: 0,
  copiesParent: false,
  visitsAttributes: false,
  copies: 0,
  writesText: 0,
  opensArrays: false,
};

export const BUILT_IN_RULES: Readonly<Record<ModeProperties["onNoMatch"], BuiltInRules>> = {
  "text-only-copy": { ...NONE, descends: PARENTS, writesText: Kinds.TEXT | Kinds.ATTRIBUTE, opensArrays: true },
  "shallow-copy": {
    ...NONE,
    descends: PARENTS,
    copiesParent: true,
    visitsAttributes: true,
    copies: Kinds.NODE & ~PARENTS,
  },
  "deep-copy": { ...NONE, copies: Kinds.NODE },
  "shallow-skip": { ...NONE, descends: PARENTS, visitsAttributes: true, opensArrays: true },
  "deep-skip": { ...NONE, descends: Kinds.DOCUMENT },
  "fail": NONE,
};
