import type { XdmNode } from "../../model/tree/node.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Operand } from "../operand.ts";
import type { Variable } from "../variable.ts";

/** What an expression can reach streamed content through: the context item, the current group, or a variable. */
export type StreamRoot = "focus" | "group" | Variable;

/** What an expression may do with a root. Looking at a name, at attributes or at ancestors is none of these. */
export const Use = {
  /** It reads the content, which then is gone. */
  READS: 1,
  /** It gives the node itself. */
  RETURNS: 2,
  /** It needs the end of the node to have been read, by whomever. */
  AWAITS: 4,
} as const;

/** @internal What the resumable form must know of a construct, and cannot tell from the roles of its operands. */
export interface StreamTraits {
  /** The root that it uses itself, with the `Use` flags. */
  readonly root?: StreamRoot;
  readonly use?: number;
  /** Whether it reads a variable that is computed on first use. */
  readonly isDeferred?: boolean;
  /** The operand that gives its variable's value. */
  readonly binding?: Operand;
  /** Whether it sets the current group for the operands that have `newState`. */
  readonly setsGroup?: boolean;
  /** Whether it may evaluate an operand again, though the role does not say so. */
  readonly repeats?: boolean;
  /** Whether all that it needs of an open node is known at its start, whatever the roles say. */
  readonly onlyInspects?: boolean;
  /** Whether it puts nodes in document order, which scanning may spare it. */
  readonly sorts?: boolean;
  /** Whether its value is that of its operands in a row. They may then be evaluated side by side: if `"freely"`, even with effects. */
  readonly concatenates?: true | "freely";
}

export const NO_TRAITS: StreamTraits = {};
export const READS_FOCUS: StreamTraits = { root: "focus", use: Use.READS };
export const DESCENDS: StreamTraits = { root: "focus", use: Use.READS | Use.RETURNS };
export const RETURNS_FOCUS: StreamTraits = { root: "focus", use: Use.RETURNS };

/** @internal Whether a selection has a node, if it is made from the nodes that `isOrigin` accepts. */
export type Selects = (node: XdmNode, isOrigin: (node: XdmNode) => boolean, context: Context) => boolean;
