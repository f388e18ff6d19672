/** Says how to write those objects of the engine for which a plain copy of their fields would be wrong or wasteful. */
import { Body } from "../expressions/body.ts";
import { Expression } from "../expressions/expression.ts";
import { Operand } from "../expressions/operand.ts";
import { BigRange } from "../expressions/operators/range.ts";
import type { StaticContext, Surroundings } from "../expressions/static_context.ts";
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
import type { SchemaXPath } from "../expressions/schema_xpath.ts";
import type { Cast } from "../expressions/conversion/cast.ts";
import type { Arithmetic } from "../expressions/operators/arithmetic.ts";
import type { DeclaredComponents } from "../stylesheet/packages/declared_components.ts";
import type { SourcePackage } from "../stylesheet/packages/source_package.ts";
import type { ElementSite } from "../stylesheet/scope/site.ts";
import type { ContentModel } from "../validation/content_models/content_model.ts";
import type { SimpleType } from "../validation/xsd/components/simple_type.ts";
import type { PatternFacet } from "../validation/xsd/values/pattern.ts";
import { changedFields, type FieldChanges, fieldNames, type FieldSelector, withChanges, without } from "./fields.ts";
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

/** A class that this file cannot import implements this, to say how it is written. */
export interface HasForm {
  exportForm(): ExportForm;
}

/**
 * The values that a run meets in its inner loops, with the arguments of their constructors. An object that is made in
 * any other way has another layout in the JavaScript engine, which would slow all code that sees both.
 */
const CONSTRUCTOR_ARGUMENTS = new Map<unknown, FieldSelector<never>>([
  [QName, (it: QName) => [it.uri, it.local, it.prefix]],
  [NameTest, (it: NameTest) => [it.uri, it.local]],
  [SequenceType, (it: SequenceType) => [it.item, it.cardinality]],
  [Double, (it: Double) => [it.value]],
  [Float, (it: Float) => [it.value]],
  [Decimal, (it: Decimal) => [it["unscaled"], it["scale"]]],
  [UntypedAtomic, (it: UntypedAtomic) => [it.value]],
  [LenientString, (it: LenientString) => [it.value]],
  [QNameValue, (it: QNameValue) => [it.name]],
  [DateTime, (it: DateTime) => [it.type, it.year, it.month, it.day, it.time, it.nanosecond, it.timezone]],
  [IntegerRange, (it: IntegerRange) => [it.first, it.length]],
  [RegExp, (it: RegExp) => [it.source, it.flags]],
]);

/** The fields that only a run fills, with the values that they start with. */
const CACHES = new Map<unknown, FieldChanges<never>>([
  [Template, (it: Template) => [
    [it["knownSignature"], undefined],
    [it["enter"], undefined],
    [it["push"], undefined],
    [it["frameSize"], 0],
    [it["keys"], []],
    [it["slots"], []],
  ]],
  [UserFunction, (it: UserFunction) => [[it["evaluator"], undefined], [it["pusher"], undefined]]],
  [AttributeSet, (it: AttributeSet) => [[it["elaborated"], undefined]]],
  [Accumulator, (it: Accumulator) => [[it["elaborated"], undefined]]],
  [Key, (it: Key) => [[it["indexers"], undefined], [it["types"], undefined]]],
  [MapKeys, (it: MapKeys) => [[it["index"], undefined]]],
]);

/**
 * In any class, a field named `cache` is filled on first use, and an expression's `site` is its static context. This
 * type stops compiling if a class that relies on either convention renames its field.
 */
export type ConventionalFields = [
  SchemaXPath["cache"],
  ContentModel["cache"],
  SimpleType["cache"],
  PatternFacet["cache"],
  (BuiltInCall | Cast | Arithmetic)["site"],
];

export interface FormOptions {
  /** Makes the room for the columns of a tree. */
  readonly allocate?: Allocate;
  /** Whether trees keep their order among all others, which has a meaning only within one process. */
  readonly keepsOrder?: boolean;
}

/** How to write a part of a stylesheet or a value. Returns undefined if a plain copy of its fields will do. */
export function formOf(value: object, options: FormOptions): ExportForm | undefined {
  const Class = value.constructor;
  const argumentsOf = CONSTRUCTOR_ARGUMENTS.get(Class);
  if (argumentsOf) return { construct: Class as Constructor, args: argumentsOf(value as never), isValue: true };
  const caches = CACHES.get(Class);
  if (caches) return { Class, fields: withChanges(value as never, caches) };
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
    ? { Class: UnreadOperand, fields: { read: later(() => expression), role } satisfies Partial<UnreadOperand> }
    : { Class: Operand, fields: { expression, role } satisfies Partial<Operand> };
}

/** Whether a call may return the document of its own module, or run code that does. */
function mayReadModule(call: BuiltInCall): boolean {
  const { loads, runs } = call.flow();
  return Boolean(loads && loads.includesModule) || runs === "any function" || runs === "text";
}

/** Leaves the document of its module out of an expression's static context, unless the expression may ask for it. */
function expressionForm(expression: Expression): ExportForm | undefined {
  // Both are computed on first use. If the export holds them, no branch has to be read to compute them.
  void [expression.type, expression.dependencies];
  expression.surveyOperands();
  const { site } = expression as { site?: unknown };
  if (site && (site as StaticContext).functions === XPATH_FUNCTIONS) {
    const data = without(
      site as StaticContext,
      (it) => [it.functions, it.variable, it.variableNames, it.decimalFormat, it.itemType],
    );
    const exportForm = (): ExportForm => ({ call: siteInSchema, args: [data] });
    return { Class: expression.constructor, fields: { ...expression, site: { exportForm } } };
  }
  if (!(site instanceof PackageSite)) return undefined;
  if (expression instanceof BuiltInCall && mayReadModule(expression)) return undefined;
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
  return { call: namespacesOf, args: [value["outer"], [...value["declared"]]], isValue: true };
}

/** This many characters fit in one string on every JavaScript engine, even as escaped JSON. */
const MAX_JOINED_LENGTH = 1 << 25;

/** Joins the strings of a tree if it can, since a record for each would cost more than building the tree did. */
function joined(strings: readonly string[]): string | readonly string[] {
  let length = 0;
  for (const string of strings) length += string.includes(SEPARATOR) ? Infinity : string.length + 1;
  return length > 0 && length <= MAX_JOINED_LENGTH ? strings.join(SEPARATOR) : strings;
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
  // A small tree shares its columns with others, so the rows that it refers to are shifted to start at 0.
  for (let row = 0; root > 0 && row < size; row++) {
    if (row > 0) all[size + row] -= root;
    if (tree.kind(root + row) <= ELEMENT) all[3 * size + row] -= root;
  }
  return rows;
}

function treeForm(tree: Tree, { allocate, keepsOrder }: FormOptions): ExportForm {
  const { names, scopes, strings, source, details } = tree;
  const fields = without(tree, (it) => {
    const given = [it.root, it.tags, it.parents, it.starts, it.ends, it.names, it.scopes, it.strings, it.source];
    return [...given, it["memos"], ...keepsOrder ? [] : [it.serial]];
  }) as Partial<Tree>;
  if (details?.locate) fields.details = without(details, (it) => [it.locate]);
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
    return { Class: Body, fields: withChanges(value, (it) => [[it["analysis"], {}]]) };
  }
  if (value instanceof BuiltIn) {
    const args = [value.name, value.declared.parameters.length] as const;
    return builtInNamed(...args) === value ? { call: builtInNamed, args } : undefined;
  }
  if (value instanceof PackageSite) return siteForm(value, value.surroundings.module);
  if (value instanceof Mode) return { Class: Mode, fields: value, onDemand: fieldNames<Mode>((it) => [it.rules]) };
  if (value instanceof ComponentTable) {
    return { Class: ComponentTable, fields: without(value as DeclaredComponents, (it) => [it["entries"]]) };
  }
  if (value instanceof NamedItemType) {
    const fields = { resolve: later(() => value.resolve()), isCompatibleWith: later(() => false) } satisfies Partial<
      NamedItemType
    >;
    return { Class: undefined, fields };
  }
  if (value instanceof Package) {
    const kept = without(value as SourcePackage, (it) => [it.isExplicit, it.declaredModes, it.functions, it["parts"]]);
    const fields = { ...kept, settings: SETTINGS } satisfies Partial<Record<keyof Package, unknown>>;
    const onDemand = fieldNames<Package>((it) => [it.bodies, it.components, it.unqualifiedRules, it.outputDefinitions]);
    return { Class: Package, fields, onDemand };
  }
  return isCollation(value) ? { call: collationFor, args: [value.uri] } : undefined;
}

function isCollation(value: object): value is Collation {
  return ("uri" satisfies keyof Collation) in value && ("compare" satisfies keyof Collation) in value;
}

/**
 * Writes a site without the element that it was made for, so that most sites of a module are equal and share a record.
 */
function siteForm(site: PackageSite, module: XdmNode | undefined): ExportForm {
  const fields = without(site as ElementSite, (it) => [it.element, it["scope"], it["current"], it["isParsed"]]);
  const surroundings = { ...site.surroundings, module } satisfies Surroundings;
  const exportForm = (): ExportForm => ({
    Class: undefined,
    fields: surroundings,
    onDemand: ["module" satisfies keyof Surroundings],
    isValue: true,
  });
  const changed = changedFields<PackageSite>((it) => [[it["knownSurroundings"], { exportForm }]]);
  return { Class: PackageSite, fields: { ...fields, ...changed }, isValue: true };
}
