/** What the proof knows about a value: a set of the ways in which its nodes may have been reached, one bit each. */
import type { Axis } from "../../model/tree/axes.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { refuse } from "./obstacle.ts";

export const From = {
  /** The document node of the source, handed down. */
  TOP: 1,
  /** Another node of the source, all of whose content can be had. */
  BELOW: 2,
  /** An ancestor, of which a segment has only the name, attributes and namespaces. */
  ABOVE: 4,
  /** An element that a pattern is testing, of which only the start tag has been read. */
  TESTED: 8,
  SOURCE: 15,
  /** A document that is loaded by its URI, which could be the source's own. */
  LOADED: 16,
  /** Only in a focus: it is the global context item. */
  GLOBAL: 32,
  /** Only in a focus: its size is that of a selection that is still being read. */
  UNCOUNTED: 64,
} as const;

const INCOMPLETE = From.ABOVE | From.TESTED;

/** The origins that are left, given the static type of the value. */
export function narrow(origins: number, type: ItemType): number {
  // A map, array or function may hold loaded nodes, but never nodes of the source.
  if (!type.overlaps(Kinds.NODE)) return type.overlaps(Kinds.CALLABLE) ? origins & From.LOADED : 0;
  if (!type.overlaps(Kinds.DOCUMENT)) origins &= ~From.TOP;
  if (!type.overlaps(Kinds.NODE & ~Kinds.DOCUMENT)) origins &= ~From.BELOW;
  const isLeaf = !type.overlaps(Kinds.DOCUMENT | Kinds.ELEMENT);
  return isLeaf && origins & INCOMPLETE ? (origins & ~INCOMPLETE) | From.BELOW : origins;
}

/** The origins of the context item. */
export function itemOf(focus: number): number {
  if (focus & From.GLOBAL) refuse("a global variable reads the source");
  return focus & ~From.UNCOUNTED;
}

/** Demands that all the content of the nodes can be had. */
export function readContent(origins: number): void {
  if (origins & From.ABOVE) refuse("the stylesheet reads the content of a node that it reached by going up");
  if (origins & From.TESTED) refuse("a pattern reads the content of an element that it tests, or of an ancestor");
}

/** The origins of the nodes at the top of the same trees. */
export function rootOf(origins: number): number {
  return origins & (From.TOP | From.LOADED) | (origins & From.SOURCE & ~From.TOP ? From.ABOVE : 0);
}

/** The origins of the nodes on an axis. */
export function alongAxis(axis: Axis, origins: number): number {
  const loaded = origins & From.LOADED;
  if (!(origins & From.SOURCE) || axis === "self") return origins;
  if (axis === "attribute" || axis === "namespace") return loaded | From.BELOW;
  if (/^(following|preceding)/.test(axis)) refuse(`the stylesheet goes along the ${axis} axis`);
  const self = axis.endsWith("self") ? origins : loaded;
  if (axis === "parent" || axis.startsWith("ancestor")) return self | From.ABOVE;
  readContent(origins);
  return self | From.BELOW;
}

/** Demands that nodes whose identity matters are not both of the source and of a document that may be the same file. */
export function compareIdentities(origins: number): void {
  if (origins & From.SOURCE && origins & From.LOADED) {
    refuse("the stylesheet compares nodes of the source with nodes of a loaded document, which could be the same one");
  }
}
