/** How the objects of the engine are written, where copying their fields would not do. */
import { Body } from "../expressions/body.ts";
import { Expression } from "../expressions/expression.ts";
import { Operand } from "../expressions/operand.ts";
import { BigRange } from "../expressions/operators/range.ts";
import type { StaticContext } from "../expressions/static_context.ts";
import { BuiltIn } from "../functions/built_in.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { XPATH_FUNCTIONS } from "../functions/library.ts";
import { PackageSite } from "../functions/xslt/package_site.ts";
import { Accumulator } from "../instructions/components/accumulator.ts";
import { AttributeSet } from "../instructions/components/attribute_set.ts";
import { ComponentTable } from "../instructions/components/component_table.ts";
import { Key } from "../instructions/components/key.ts";
import { Package } from "../instructions/components/package.ts";
import { Template } from "../instructions/components/template.ts";
import { UserFunction } from "../instructions/components/user_function.ts";
import { Mode } from "../instructions/rules/mode.ts";
import type { Collation } from "../model/atomic/collation.ts";
import { DateTime } from "../model/atomic/date_time.ts";
import { Decimal } from "../model/atomic/decimal.ts";
import { Double, Float } from "../model/atomic/floating.ts";
import { LenientString, QNameValue, UntypedAtomic } from "../model/atomic/strings.ts";
import { XdmArray } from "../model/collections/array.ts";
import { XdmMap } from "../model/collections/map.ts";
import { MapKeys } from "../model/collections/map_keys.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import { QName } from "../model/names/qname.ts";
import { later } from "../model/recipe.ts";
import { IntegerRange, SequenceView } from "../model/sequence.ts";
import { Annotations } from "../model/tree/annotations.ts";
import { type Allocate, ELEMENT } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import { Tree } from "../model/tree/tree.ts";
import { AtomicType } from "../model/types/atomic_type.ts";
import { ListType } from "../model/types/list_type.ts";
import { NameTest, NodeType } from "../model/types/node_type.ts";
import { SequenceType } from "../model/types/sequence_type.ts";
import { collationFor } from "../dynamic_context/collations/collations.ts";
import { builtInType } from "../validation/xsd/components/built_ins.ts";
import { SchemaType } from "../validation/xsd/components/schema_type.ts";
import { NamedItemType } from "../stylesheet/packages/named_item_type.ts";
import type { ExportForm } from "./graph_writer.ts";
import {
  annotationsOf,
  atomicTypeNamed,
  builtInNamed,
  integersOf,
  itemsOf,
  listTypeNamed,
  mapOf,
  namespaceNodeAt,
  namespacesOf,
  nodeAt,
  SEPARATOR,
  SETTINGS,
  siteInSchema,
  treeOf,
  UnreadOperand,
} from "./makers.ts";

type Constructor = new (...args: never[]) => unknown;
type Fields = Record<string, unknown>;

/** What a class adds to say for itself how it is written. */
export interface HasForm {
  exportForm(): ExportForm;
}

/**
 * The values that a run meets in its inner loops, with the fields that their constructors take. Objects that are made in
 * any other way have another layout, which would slow all code that sees both.
 */
const CONSTRUCTED = new Map<unknown, readonly string[]>([
  [QName, ["uri", "local", "prefix"]],
  [NameTest, ["uri", "local"]],
  [SequenceType, ["item", "cardinality"]],
  [Double, ["value"]],
  [Float, ["value"]],
  [Decimal, ["unscaled", "scale"]],
  [UntypedAtomic, ["value"]],
  [LenientString, ["value"]],
  [QNameValue, ["name"]],
  [DateTime, ["type", "year", "month", "day", "time", "nanosecond", "timezone"]],
  [IntegerRange, ["first", "length"]],
  [RegExp, ["source", "flags"]],
]);

/** The fields that only a run fills, with the values that they start with. */
const CACHES = new Map<unknown, Fields>([
  [Template, { knownSignature: undefined, enter: undefined, push: undefined, frameSize: 0, keys: [], slots: [] }],
  [UserFunction, { evaluator: undefined, pusher: undefined }],
  [AttributeSet, { elaborated: undefined }],
  [Accumulator, { elaborated: undefined }],
  [Key, { indexers: undefined, types: undefined }],
  [MapKeys, { index: undefined }],
]);

function without(fields: object, ...names: string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));
}

export interface FormOptions {
  /** Makes the room for the columns of a tree. */
  readonly allocate?: Allocate;
  /** Whether trees keep their order among all others, which has a meaning only within one process. */
  readonly keepsOrder?: boolean;
}

/** The form of a part of a stylesheet or of a value; undefined if its fields are all there is to it. */
export function formOf(value: object, options: FormOptions): ExportForm | undefined {
  const Class = value.constructor;
  const args = CONSTRUCTED.get(Class);
  const caches = CACHES.get(Class);
  if (args) return { construct: Class as Constructor, args: args.map((it) => (value as Fields)[it]), isValue: true };
  if (caches) return { Class, fields: { ...value, ...caches } };
  // By convention, a field of this name is filled on first use.
  if (value instanceof SchemaType && value.name && builtInType(value.name.local) === value) {
    return { call: builtInType, args: [value.name.local] };
  }
  if ("cache" in value) return { Class, fields: { ...value, cache: undefined } };
  if (value instanceof Expression) return expressionForm(value);
  if (value instanceof Operand) return operandForm(value);
  if ("exportForm" in value) return (value as HasForm).exportForm();
  return valueForm(value, options) ?? typeForm(value) ?? packageForm(value);
}

function operandForm({ expression, role }: Operand): ExportForm {
  const isBranch = role.conditional && role.tail && !role.repeated && expression.operands().length > 0;
  return isBranch
    ? { Class: UnreadOperand, fields: { read: later(() => expression), role } }
    : { Class: Operand, fields: { expression, role } };
}

/** The functions that may return the document of the module that calls them, or call one that does. */
const READ_MODULE = ["document", "function-lookup", "evaluate"];

/** Spares the export the documents of the modules that no run can ask for. */
function expressionForm(expression: Expression): ExportForm | undefined {
  // Once these are known, nothing needs to read a branch for them.
  void [expression.type, expression.dependencies];
  const { site } = expression as { site?: unknown };
  if (site && (site as StaticContext).functions === XPATH_FUNCTIONS) {
    const data = without(site, "functions", "variable", "variableNames", "decimalFormat", "itemType");
    const exportForm = (): ExportForm => ({ call: siteInSchema, args: [data] });
    return { Class: expression.constructor, fields: { ...expression, site: { exportForm } } };
  }
  if (!(site instanceof PackageSite)) return undefined;
  if (expression instanceof BuiltInCall && READ_MODULE.includes(expression.definition.local)) return undefined;
  const exportForm = (): ExportForm => siteForm(site, undefined);
  return { Class: expression.constructor, fields: { ...expression, site: { exportForm } } };
}

function valueForm(value: object, options: FormOptions): ExportForm | undefined {
  if (value instanceof XdmNode) {
    const { tree, row } = value;
    return tree.owner
      ? { call: namespaceNodeAt, args: [tree.owner, row], isValue: true }
      : { call: nodeAt, args: [tree, row - tree.root], isValue: true };
  }
  if (value instanceof Tree) return treeForm(value, options);
  if (value instanceof Int32Array) return { call: integersOf, args: [new Uint8Array(value.slice().buffer)] };
  if (value instanceof Annotations) return { call: annotationsOf, args: [{ ...value }] };
  if (value instanceof XdmMap) return { call: mapOf, args: [value.entries()] };
  if (value instanceof XdmArray) return { construct: XdmArray, args: [value.members] };
  if (value instanceof SequenceView && !(value instanceof BigRange)) return { call: itemsOf, args: [value.toArray()] };
  if (!(value instanceof Namespaces)) return undefined;
  const { outer, declared } = value as unknown as { outer: Namespaces; declared: Map<string, string> };
  return { call: namespacesOf, args: [outer, [...declared]], isValue: true };
}

/** So many characters fit in one string, on every engine and however it is written. */
const MOST_JOINED = 1 << 25;

/** The strings of a tree as one, since a record for each would cost more than making the tree did. */
function joined(strings: readonly string[]): string | readonly string[] {
  let length = 0;
  for (const string of strings) length += string.includes(SEPARATOR) ? Infinity : string.length + 1;
  return length > 0 && length <= MOST_JOINED ? strings.join(SEPARATOR) : strings;
}

/** The four columns of a tree, one after the other, with its root in the first row. */
function rowsOf(tree: Tree, allocate: Allocate | undefined): Uint8Array {
  const { root, tags, parents, starts, ends } = tree;
  // Only the columns of one large tree are ever in shared memory.
  if (allocate && tags.buffer instanceof SharedArrayBuffer) return new Uint8Array(tags.buffer);
  const size = tree.after(root) - root;
  const rows = allocate?.(16 * size) ?? new Uint8Array(16 * size);
  const all = new Int32Array(rows.buffer);
  [tags, parents, starts, ends].forEach((column, i) => all.set(column.subarray(root, root + size), i * size));
  // A small tree stands somewhere in columns that it shares with others.
  for (let row = 0; root > 0 && row < size; row++) {
    if (row > 0) all[size + row] -= root;
    if (tree.kind(root + row) <= ELEMENT) all[3 * size + row] -= root;
  }
  return rows;
}

function treeForm(tree: Tree, { allocate, keepsOrder }: FormOptions): ExportForm {
  const { names, scopes, strings, source, details } = tree;
  const given = ["root", "tags", "parents", "starts", "ends", "names", "scopes", "strings", "source", "memos"];
  const fields = without(tree, ...given, ...keepsOrder ? [] : ["serial"]);
  if (details?.locate) fields.details = without(details, "locate");
  return { call: treeOf, args: [rowsOf(tree, allocate), names, scopes, joined(strings), source, fields] };
}

function typeForm(value: object): ExportForm | undefined {
  if (value instanceof AtomicType && atomicTypeNamed(value.local) === value) {
    return { call: atomicTypeNamed, args: [value.local] };
  }
  if (value instanceof ListType && listTypeNamed(value.local) === value) {
    return { call: listTypeNamed, args: [value.local] };
  }
  if (value.constructor === NodeType) return { Class: NodeType, fields: value, isValue: true };
  return undefined;
}

function packageForm(value: object): ExportForm | undefined {
  if (value instanceof Body) {
    value.prepare();
    return { Class: Body, fields: { ...value, analysis: {} } };
  }
  if (value instanceof BuiltIn) {
    const args = [value.name, value.declared.parameters.length] as const;
    return builtInNamed(...args) === value ? { call: builtInNamed, args } : undefined;
  }
  if (value instanceof PackageSite) return siteForm(value, value.surroundings.module);
  if (value instanceof Mode) return { Class: Mode, fields: value, onDemand: ["rules"] };
  if (value instanceof ComponentTable) return { Class: ComponentTable, fields: without(value, "entries") };
  if (value instanceof NamedItemType) {
    const fields = { resolve: later(() => value.resolve()), isCompatibleWith: later(() => false) };
    return { Class: undefined, fields };
  }
  if (value instanceof Package) {
    const fields = { ...without(value, "isExplicit", "declaredModes", "functions", "parts"), settings: SETTINGS };
    return { Class: Package, fields, onDemand: ["bodies", "components", "unqualifiedRules"] };
  }
  return isCollation(value) ? { call: collationFor, args: [value.uri] } : undefined;
}

function isCollation(value: object): value is Collation {
  return "uri" in value && "compare" in value;
}

/** A site without the element that it was made for. Most of a module's then turn out to be equal. */
function siteForm(site: PackageSite, module: XdmNode | undefined): ExportForm {
  const fields = without(site, "element", "scope", "current", "isParsed");
  const surroundings = { ...site.surroundings, module };
  const exportForm = (): ExportForm => ({
    Class: undefined,
    fields: surroundings,
    onDemand: ["module"],
    isValue: true,
  });
  return { Class: PackageSite, fields: { ...fields, knownSurroundings: { exportForm } }, isValue: true };
}
