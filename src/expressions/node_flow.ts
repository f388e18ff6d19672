/**
 * Where nodes go. A construct, or a built-in function beside its signature, says in plain data what it does with the
 * nodes that it is given and which others it finds. `streaming/flow/` follows that through a whole stylesheet.
 */
import type { Axis } from "../model/tree/axes.ts";
import type { NodeType } from "../model/types/node_type.ts";
import type { Component } from "../dynamic_context/component.ts";
import type { Expression } from "./expression.ts";
import type { Operand, Usage } from "./operand.ts";
import type { StaticContext } from "./static_context.ts";
import type { Variable } from "./variable.ts";

/**
 * What passes nodes from one construct to another: a variable, the key of a template parameter's name, one of the
 * constants below, or a construct that passes them between its own operands.
 */
export type NodeHolder = Variable | Expression | string;

export const CURRENT_GROUP = "current-group()";
export const CURRENT_MERGE_GROUP = "current-merge-group()";
/** The arguments of the functions that may be called with fewer than they have parameters. */
export const OPTIONAL_ARGUMENTS = "optional arguments()";

/** A way from some nodes to others. */
export interface NodeStep {
  /**
   * Besides XPath's axes: the `"root"` of the tree, `"anywhere"` in the tree, and `"beside"`, which has the siblings of
   * the node and of its ancestors.
   */
  readonly axis: Axis | "root" | "anywhere" | "beside";
  /** Without a test, the step finds the nodes that have the kind and name of its origin. */
  readonly test?: NodeType;
}

/** What a construct does with some nodes. With none of these, it looks only at their start tags and their ancestors'. */
export interface NodeUse {
  /** It takes each of these steps from them. The other fields are then about the nodes that it finds. */
  readonly steps?: readonly NodeStep[];
  /** It may go anywhere from them, and return or keep whatever it finds. */
  readonly escapes?: boolean;
  /** It reads all that is under them. */
  readonly reads?: boolean;
  /** It needs each to have been read to its end, though it reads no value under it. */
  readonly awaits?: boolean;
  /** They are a part of its value. */
  readonly returns?: boolean;
  readonly binds?: NodeHolder;
  /** It compares their identity or order with that of the other nodes that it `compares`. */
  readonly compares?: boolean;
  /** It builds each in memory before it goes on to the next. */
  readonly buildsEach?: boolean;
  /** It has them all in memory at once. The text says so for `explain`, as in "sorts a selection". */
  readonly retains?: string;
  /** It has some of them in memory, as many as the data makes it. The text says which, in the same form. */
  readonly retainsSome?: string;
  /**
   * A node makes no difference unless something is found under it. With `"inherited"`, that holds if it does for the
   * construct's own value.
   */
  readonly ignoresBarren?: boolean | "inherited";
  /** For an operand that has a new focus which no other operand sets: where that focus comes from. */
  readonly focus?: NodeHolder | LoadedDocuments;
}

/** Documents that are read by their URIs. Any of them may turn out to be the principal source. */
export interface LoadedDocuments {
  readonly loaded: "documents" | "documents or their elements";
  /** Gives the URIs, if one expression does. */
  readonly uri?: Expression;
  readonly baseUri?: string;
  readonly isStreamed?: boolean;
  /** Whether the stylesheet module of the construct may be among them. */
  readonly includesModule?: boolean;
}

/** Code of the stylesheet that a construct runs, and whose result is a part of its value. */
export type CalledCode =
  /** A named template, function, global variable or attribute set. */
  | { readonly kind: "component"; readonly component: Component; readonly args?: readonly Operand[] }
  /** With `isCurrent`, the rules are those of the current mode, if there is one. */
  | { readonly kind: "rules"; readonly mode: Component; readonly isCurrent: boolean; readonly select: Operand }
  | { readonly kind: "next rule" }
  /** A key searches the tree of the nodes `within`, or else of the focus. Without a name, it may be any. */
  | {
    readonly kind: "key" | "accumulator";
    readonly site: StaticContext;
    readonly name: string | undefined;
    readonly within?: Operand;
  }
  /** The body of a function item counts where the item is made, since nodes that go into or out of one escape. */
  | { readonly kind: "function item" };

/** Code that is not known before the run, or does not run where the rest does. */
export type UnknownCode = "text" | "any function" | "another stylesheet" | "workers";

/** How a term of a pattern is matched, from a node up to the origins that would select it. */
export interface TermMatching {
  /** The axis on which the origins are, from the node. */
  readonly upwards?: Axis;
  /** The ways to go on. In each, a term is matched against the origins that the one before has found. */
  readonly chains?: readonly (readonly Expression[])[];
  readonly predicates?: readonly Operand[];
  /** Whether a predicate may ask for the node's position among its siblings. */
  readonly countsSiblings?: boolean;
}

/**
 * @internal What a construct does with nodes. Whatever it leaves out is taken at its worst: an operand goes by the usage
 * of its role, a focus that it depends on escapes, a resource that it reads may be the source, and code that it calls
 * is unknown.
 */
export interface NodeFlow {
  /** What a message calls the construct, if not by its label. */
  readonly name?: string;
  readonly operands?: ReadonlyMap<Operand | undefined, NodeUse>;
  /** What it does with the context item itself. */
  readonly focus?: NodeUse;
  /** What it does with the nodes that others have bound. */
  readonly holders?: ReadonlyMap<NodeHolder, NodeUse>;
  /** The documents that it returns. It is false for a construct that reads a resource but returns no node of it. */
  readonly loads?: LoadedDocuments | false;
  readonly calls?: CalledCode;
  readonly runs?: UnknownCode;
  readonly matches?: TermMatching;
}

export const NO_FLOW: NodeFlow = {};
export const INSPECTS: NodeUse = {};
export const ESCAPES: NodeUse = { escapes: true };
export const READS: NodeUse = { reads: true };
export const RETURNS: NodeUse = { returns: true };

const USE_BY_USAGE: Readonly<Record<Usage, NodeUse>> = {
  absorption: READS,
  inspection: INSPECTS,
  transmission: RETURNS,
  navigation: ESCAPES,
};

/** What a construct with this flow does with the nodes of one of its operands. */
export function useOf(operand: Operand, flow: NodeFlow): NodeUse {
  return flow.operands?.get(operand) ?? USE_BY_USAGE[operand.usage];
}

/** The use of a value that is kept in a variable. */
export function keptIn(holder: NodeHolder): NodeUse {
  return { binds: holder, retains: "keeps a selection in a variable" };
}

/** The flow of a construct that returns what a holder has. */
export function returning(holder: NodeHolder): NodeFlow {
  return { holders: new Map([[holder, RETURNS]]) };
}
