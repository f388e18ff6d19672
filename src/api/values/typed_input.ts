/** Finds validated nodes among what a caller passes in. Code that was compiled for untyped ones must not meet them. */
import { isJavaScriptMap, isPlainObject } from "../../model/built_in_objects.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { fail } from "../../model/error.ts";
import { IntegerRange, toArray } from "../../model/sequence.ts";
import { mayTypedNodesExist } from "../../model/tree/annotations.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { XdmValue } from "./xdm_value.ts";
import { XmlNode } from "./xml_node.ts";

function partsOf(value: object): readonly unknown[] {
  if (value instanceof XmlNode) return [value.node];
  if (value instanceof XdmValue) return value.sequence instanceof IntegerRange ? [] : toArray(value.sequence);
  if (value instanceof XdmMap) return value.entries().map(([, part]) => new XdmValue(part));
  if (value instanceof XdmArray) return value.members.map((part) => new XdmValue(part));
  if (isJavaScriptMap(value) || value instanceof Set) return [...value.values()];
  return Array.isArray(value) || isPlainObject(value) ? Object.values(value) : [];
}

/** Whether any of these values is or holds a node of a tree that has types. */
export function holdsTypedNode(...values: unknown[]): boolean {
  if (!mayTypedNodesExist()) return false;
  const found = new Set(values);
  for (const value of found) {
    if (value instanceof XdmNode && value.tree.annotations) return true;
    if (typeof value !== "object" || value === null) continue;
    for (const part of partsOf(value)) if (typeof part === "object") found.add(part);
  }
  return false;
}

/** Raises the error for a typed node that reaches code which cannot be compiled again for typed nodes. */
export function refuseTypedNode(subject: string): never {
  return fail(
    "XPTY0004",
    `${subject} holds a validated node. Compile with the option schemas, or pass the node as parsed`,
  );
}
