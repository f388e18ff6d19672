import type { XdmNode } from "../../model/tree/node.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Expression } from "../expression.ts";
import type { Operand } from "../operand.ts";
import type { Variable } from "../variable.ts";

/** What an expression can reach streamed content through: the context item, the current group, or a variable. */
export type StreamRoot = "focus" | "group" | Variable;

/** What an expression may do with a root. Looking at a name, at attributes or at ancestors is none of these. */
export const Use = {
  /** The expression consumes the content, which cannot be read again. */
  READS: 1,
  /** The expression returns the node itself. */
  RETURNS: 2,
  /** The expression needs the end of the node to have been read, whether by itself or by another expression. */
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
  /** Whether it finishes with each operand before it evaluates a later one. */
  readonly isSequential?: boolean;
  /** For a construct that only caches the value of an expression: that expression, which is streamed in its place. */
  readonly caches?: Expression;
  /** Whether the construct sorts nodes into document order. Evaluating it as a scan may avoid that sort. */
  readonly sorts?: boolean;
  /**
   * Whether the value is the concatenation of the operands' values. The operands may then be evaluated in lockstep;
   * with `"freely"`, even if they have effects.
   */
  readonly concatenates?: true | "freely";
}

export const NO_TRAITS: StreamTraits = {};
export const READS_FOCUS: StreamTraits = { root: "focus", use: Use.READS };
export const DESCENDS: StreamTraits = { root: "focus", use: Use.READS | Use.RETURNS };
export const RETURNS_FOCUS: StreamTraits = { root: "focus", use: Use.RETURNS };

/** @internal Tests whether a selection, evaluated from the nodes that `isOrigin` accepts, selects a node. */
export type Selects = (node: XdmNode, isOrigin: (node: XdmNode) => boolean, context: Context) => boolean;
