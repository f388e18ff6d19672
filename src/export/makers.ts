/** The functions that the reader calls to rebuild the objects which `forms.ts` does not write as plain fields. */
import type { Expression } from "../expressions/expression.ts";
import { Operand } from "../expressions/operand.ts";
import type { FunctionDefinition, StaticContext } from "../expressions/static_context.ts";
import { DEFAULT_DECIMAL_FORMAT } from "../model/decimal_format.ts";
import { XPATH_FUNCTIONS } from "../functions/library.ts";
import { builtInFunctions } from "../functions/xslt/function_scope.ts";
import type { PackageSettings } from "../instructions/components/package.ts";
import type { Atomic } from "../model/atomic/atomic_value.ts";
import { MapBuilder, type XdmMap } from "../model/collections/map.ts";
import type { Namespaces } from "../model/names/namespaces.ts";
import type { QName } from "../model/names/qname.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import { Annotations } from "../model/tree/annotations.ts";
import { XdmNode } from "../model/tree/node.ts";
import { namespaceNodes } from "../model/tree/small_trees.ts";
import { Tree } from "../model/tree/tree.ts";
import { AtomicType } from "../model/types/atomic_type.ts";
import { ListType } from "../model/types/list_type.ts";

/** Stands in a graph for the settings of a package, which whoever reads it supplies. */
export const SETTINGS: object = {};

/** Separates the strings of a tree. XML cannot contain this character, though a caller's string may. */
export const SEPARATOR = "\0";

export function atomicTypeNamed(local: string): AtomicType | undefined {
  return AtomicType.named(local);
}

export function listTypeNamed(local: string): ListType | undefined {
  return ListType.named(local);
}

export function builtInNamed(name: QName, arity: number): FunctionDefinition | undefined {
  return builtInFunctions().find(name, arity);
}

export function extensionNamed(settings: PackageSettings, name: QName, arity: number): FunctionDefinition | undefined {
  return settings.extensionFunctions?.find(name, arity);
}

export function namespacesOf(outer: Namespaces, declared: readonly [prefix: string, uri: string][]): Namespaces {
  return outer.declare(new Map(declared));
}

export function mapOf(entries: readonly (readonly [Atomic, Sequence])[]): XdmMap {
  const builder = new MapBuilder();
  for (const [key, value] of entries) builder.set(key, value);
  return builder.build();
}

/** Rebuilds a view of a sequence as a plain array. */
export function itemsOf(items: readonly Item[]): Sequence {
  return items;
}

/**
 * @param rows The four columns, one after the other.
 * @param strings The strings of the tree, as an array or joined by `SEPARATOR`.
 * @param fields The fields of the tree that its constructor does not take.
 */
export function treeOf(
  rows: Uint8Array,
  names: readonly QName[],
  scopes: readonly Namespaces[],
  strings: readonly string[] | string,
  source: Uint8Array,
  fields: Partial<Tree>,
): Tree {
  const { buffer, byteOffset } = rows.byteOffset % 4 === 0 ? rows : rows.slice();
  const size = rows.length / 16;
  const [tags, parents, starts, ends] = [0, 1, 2, 3].map((i) =>
    new Int32Array(buffer, byteOffset + 4 * i * size, size)
  );
  const values = typeof strings === "string" ? strings.split(SEPARATOR) : strings;
  return Object.assign(new Tree({ tags, parents, starts, ends }, 0, names, scopes, values, source), fields);
}

/** @param offset How far the node's row is from the root's. */
export function nodeAt(tree: Tree, offset: number): XdmNode {
  return new XdmNode(tree, tree.root + offset);
}

export function namespaceNodeAt(element: XdmNode, index: number): XdmNode {
  return namespaceNodes(element)[index];
}

/** A branch that is read when it is first asked for. Most branches of a large stylesheet never are. */
export class UnreadOperand extends Operand {
  declare read: () => Expression;

  override get isDeferred(): boolean {
    return true;
  }

  static {
    // An accessor cannot be declared in the place of a field.
    Object.defineProperty(this.prototype, "expression", {
      get(this: UnreadOperand): Expression {
        return this.read();
      },
      set(this: UnreadOperand, expression: Expression): void {
        this.read = () => expression;
      },
    });
  }
}

/** The static context of an assertion in a schema, from those of its fields that are data. */
export function siteInSchema(fields: StaticContext): StaticContext {
  return {
    ...fields,
    functions: XPATH_FUNCTIONS,
    variable: () => undefined,
    variableNames: () => [],
    decimalFormat: (key) => key === "" ? DEFAULT_DECIMAL_FORMAT : undefined,
    itemType: () => undefined,
  };
}

export function integersOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(new Uint8Array(bytes).buffer);
}

/** The constructor has to be called, because it notes that this thread has typed nodes. */
export function annotationsOf(fields: Annotations): Annotations {
  return Object.assign(new Annotations(), fields);
}
