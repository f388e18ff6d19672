import { DOCUMENT } from "../model/tree/columns.ts";
import { type ItemType, Kinds } from "../model/types/item_type.ts";
import { NODE_OF_KIND } from "../model/types/node_type.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import type { Expression } from "./expression.ts";

/** The type that an operand's value is converted to, by the function conversion rules (XPath 3.1 section 3.1.5.2). */
export interface Requirement {
  /** The required type. */
  readonly type: SequenceType;
  /** The subject of an error message, such as "The first argument of fn:sum". */
  readonly subject: string;
  /** The error code for a value that does not fit; XPTY0004 by default. */
  readonly code?: string;
  /** Whether the extra conversions of XPath 1.0 compatibility mode apply. */
  readonly backwardsCompatible?: boolean;
}

/**
 * What a construct does with the nodes of an operand (XSLT 19.3).
 *
 * - `"absorption"`: it reads each with all that is under it, as atomizing and copying do.
 * - `"inspection"`: it reads only what a start tag shows, such as a name, or that the node exists.
 * - `"transmission"`: it returns them as part of its own value, in their order.
 * - `"navigation"`: it may go anywhere from them, reorder them, or keep them.
 *
 * Any of them may also read the names and attributes of the ancestors, as `fn:lang`, `fn:base-uri` and `fn:snapshot` do.
 * What is done with the nodes as a focus shows in the operands that have that focus.
 */
export type Usage = "absorption" | "inspection" | "transmission" | "navigation";

/** How an expression uses one of its operands. The passes over the tree know constructs only by these roles. */
export interface Role {
  /** What is done with its nodes. By default that follows from the `required` type, and is otherwise navigation. */
  readonly usage?: Usage;
  /** Its items are the focus of the later operands that have `newFocus`. */
  readonly setsFocus?: boolean;
  /** It is evaluated with another focus than its parent's. */
  readonly newFocus?: boolean;
  /** The type of that focus, where its parent makes it and no operand sets it. */
  readonly focus?: ItemType;
  /** It is evaluated with another current group, captured substrings or output state than its parent's. */
  readonly newState?: boolean;
  /** It may be evaluated many times for one evaluation of its parent. */
  readonly repeated?: boolean;
  /** @internal It is evaluated exactly once for each item of the operand that sets the focus, in their order. */
  readonly forEveryItem?: boolean;
  /** It may not be evaluated at all. A repeated operand is always conditional. */
  readonly conditional?: boolean;
  /** Its errors are treated specially, so nothing that can fail may move into or out of it. */
  readonly errorBarrier?: boolean;
  /** It is the body of a function item, evaluated after its parent has returned, on a copy of the frame. */
  readonly captured?: boolean;
  /** Its value, when it is evaluated, is the last part of its parent's, and the parent does nothing after it. */
  readonly tail?: boolean;
  /** Neither the order of its nodes nor duplicates among them matter. */
  readonly unordered?: boolean;
  /** Its parent atomizes it, though it has no `required` type. */
  readonly atomized?: boolean;
  /** Its parent relies on its class, so a rewrite may change what is under it but not replace it. */
  readonly fixed?: boolean;
  /** What its value is converted to before its parent sees it. */
  readonly required?: Requirement;
}

/** Evaluated once, in its parent's context. */
export const PLAIN: Role = {};
export const ABSORBED: Role = { usage: "absorption" };
export const ATOMIZED: Role = { usage: "absorption", atomized: true };
export const INSPECTED: Role = { usage: "inspection" };
export const TRANSMITTED: Role = { usage: "transmission" };
export const CONDITIONAL: Role = { conditional: true };
/** One of several alternatives, which gives its parent's value. */
export const BRANCH: Role = { conditional: true, tail: true, usage: "transmission" };
/** Sets the focus, and its parent may also keep its items or reorder them. */
export const SETS_FOCUS: Role = { setsFocus: true };
/** Sets the focus, and nothing else is done with its items. */
export const ONLY_SETS_FOCUS: Role = { setsFocus: true, usage: "inspection" };
/** Evaluated for each item of the operand that sets the focus. */
export const FOR_EACH_ITEM: Role = { newFocus: true, repeated: true, conditional: true };
/** Evaluated for each item, to give a part of its parent's value. */
export const RESULT_FOR_EACH_ITEM: Role = { ...FOR_EACH_ITEM, usage: "transmission" };
/** Evaluated for every item, and atomized. */
export const KEY_OF_EACH_ITEM: Role = { ...FOR_EACH_ITEM, ...ATOMIZED, forEveryItem: true };

/** Whether testing a node against a type reads its children, as `document-node(element(a))` does. */
export function testsContent({ item }: SequenceType): boolean {
  return item.overlaps(Kinds.DOCUMENT) && !item.subsumes(NODE_OF_KIND[DOCUMENT]);
}

/** What a construct that gives its operand's value, checked against a type, does with the nodes. */
export function usageOfCheck(type: SequenceType): Usage {
  return testsContent(type) ? "navigation" : "transmission";
}

/** What a construct that converts its operand's value to a type does with the nodes. */
export function usageOfConversion(type: SequenceType): Usage {
  return type.item.within(Kinds.ATOMIC) ? "absorption" : usageOfCheck(type);
}

/** What converting a value to a type amounts to: the type-determined usage of XSLT 19.3. */
export function usageOfType({ item }: SequenceType): Usage {
  return item.within(Kinds.CALLABLE) ? "inspection" : item.within(Kinds.ATOMIC) ? "absorption" : "navigation";
}

/** The place of a subexpression in its parent. Passes replace the expression; the role stays. */
export class Operand {
  /** Makes an operand. An expression makes its own with {@linkcode Expression.operand}. */
  constructor(public expression: Expression, readonly role: Role) {}

  /** @internal Whether it is a branch that stays in an export until `expression` is read. It then has operands. */
  get isDeferred(): boolean {
    return false;
  }

  /** What its parent does with its nodes. */
  get usage(): Usage {
    const { usage, required } = this.role;
    return usage ?? (required ? usageOfType(required.type) : "navigation");
  }
}
