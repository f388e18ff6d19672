/** How a stylesheet and its values are written for a worker, where that differs from an export. */
import { changedFields, type FieldChanges } from "../export/fields.ts";
import { formOf, type FormOptions, type HasForm } from "../export/forms.ts";
import type { Symbols } from "../export/graph_format.ts";
import type { ExportForm } from "../export/graph_writer.ts";
import { nodeAt, SETTINGS } from "../export/makers.ts";
import { SYMBOLS } from "../export/symbols.ts";
import { type Evaluator, Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { PackageSite } from "../functions/xslt/package_site.ts";
import { Accumulator } from "../instructions/components/accumulator.ts";
import { GlobalVariable } from "../instructions/components/global_variable.ts";
import { UserFunction } from "../instructions/components/user_function.ts";
import { ResultDocumentInstruction } from "../instructions/results/result_document.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { RuleSet } from "../instructions/rules/rule_set.ts";
import { FunctionItem } from "../model/function_item.ts";
import { madeBy } from "../model/recipe.ts";
import { IntegerRange, type Item, type Sequence, toArray } from "../model/sequence.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import { isMap } from "../model/types/function_types.ts";
import { Kinds } from "../model/types/item_type.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import { type Component, Linkage, type PackageUse, Target } from "../dynamic_context/component.ts";

/** Thrown in a worker for an item that needs what only the main thread has. No `xsl:try` catches it. */
export class DeferredToMainThread extends Error {}

/** Gives up the item that a worker is evaluating. The main thread evaluates it again from its start. */
export function deferToMainThread(): never {
  throw new DeferredToMainThread();
}

function deferringFunction(): () => never {
  return () => deferToMainThread();
}

/** Stands in a worker for a construct that is not data: an extension function, or an instruction of the caller's. */
class MainThreadOnly extends Expression {
  constructor(private readonly original: SequenceType, private readonly flags: number) {
    super();
  }

  protected override inferType(): SequenceType {
    return this.original;
  }

  protected override ownDependencies(): number {
    return this.flags;
  }

  protected override label(): string {
    return "main-thread-only";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return deferToMainThread;
  }
}

/** Stands for the linkage of the top-level package, of which each thread has its own. */
const TOP_LINKAGE = {};

const linkageOf = (parent: Linkage, use: PackageUse): Linkage => parent.child(use);
const targetOf = (linkage: Linkage, component: Component): Target => linkage.declared(component);
const ruleSetOf = (target: Target<Mode>): RuleSet => RuleSet.of(target);
const identity = <T>(value: T): T => value;

function nodesAt(tree: Tree, offsets: Int32Array): XdmNode[] {
  return Array.from(offsets, (offset) => nodeAt(tree, offset));
}

let symbols: Symbols | undefined;
let classes: ReadonlySet<unknown> | undefined;

export function threadSymbols(): Symbols {
  return symbols ??= {
    ...SYMBOLS,
    SETTINGS,
    MainThreadOnly,
    TOP_LINKAGE,
    deferringFunction,
    linkageOf,
    nodesAt,
    ruleSetOf,
    identity,
    targetOf,
  };
}

function holdsFunction(value: Sequence): boolean {
  return !(value instanceof IntegerRange) &&
    toArray(value).some((item) =>
      item instanceof FunctionItem && ((isMap(item) ? item.values() : item.members)?.some(holdsFunction) ?? true)
    );
}

/** Whatever a run does only once, or in an order that matters, is replaced by something that defers the item to the main thread. */
export function programForm(value: object): ExportForm | undefined {
  if (value instanceof Expression) {
    classes ??= new Set(Object.values(SYMBOLS));
    const isData = classes.has(value.constructor) && !(value instanceof Literal && holdsFunction(value.value));
    if (!isData) return { construct: MainThreadOnly, args: [value.type, value.dependencies] };
  }
  const form = formOf(value, { keepsOrder: true });
  const withFields = <T extends object>(part: T, changes: FieldChanges<T>): ExportForm => ({
    Class: part.constructor,
    fields: { ...form && "fields" in form ? form.fields : part, ...changedFields(changes) },
  });
  if (value instanceof GlobalVariable) {
    return withFields(
      value,
      (it) => [[it.body, madeBy(deferringFunction)], [it.staticValue, undefined], [it.missingCode, undefined]],
    );
  }
  if (value instanceof Accumulator) return withFields(value, (it) => [[it.initialValue, madeBy(deferringFunction)]]);
  if (value instanceof ResultDocumentInstruction) {
    return withFields(value, (it) => [[it["parametersFor"], madeBy(deferringFunction)]]);
  }
  // A second call must give the very nodes of the first, whichever thread made that.
  if (value instanceof UserFunction && value.traits.memoized && !value.signature.result.item.within(Kinds.ATOMIC)) {
    return withFields(value, (it) => [[it.body, madeBy(deferringFunction)]]);
  }
  // The caller's subclasses matter only to a compiler.
  const isSite = form && "fields" in form && form.Class === PackageSite;
  return isSite ? { ...form, fields: { ...form.fields, expressions: undefined } satisfies Partial<PackageSite> } : form;
}

/** Says how to write the values of a run, as `programForm` does for the stylesheet. */
export function valueForm(value: object, options?: FormOptions): ExportForm | undefined {
  if (value instanceof Linkage) {
    return value.parent
      ? { call: linkageOf, args: [value.parent, value.use] }
      : { call: identity, args: [TOP_LINKAGE] };
  }
  if (value instanceof Target) return { call: targetOf, args: [value.linkage, value.component] };
  if (value instanceof RuleSet) return { call: ruleSetOf, args: [value.target] };
  return formOf(value, { ...options, keepsOrder: true });
}

/** What to write for the items of a chunk. They are mostly nodes of one tree, which then need no record each. */
export function packItems(items: readonly Item[]): HasForm | readonly Item[] {
  const { tree } = items[0] as Partial<XdmNode>;
  if (!tree || tree.owner || !items.every((it) => it instanceof XdmNode && it.tree === tree)) return items;
  const offsets = Int32Array.from(items as XdmNode[], ({ row }) => row - tree.root);
  return { exportForm: () => ({ call: nodesAt, args: [tree, offsets] }) };
}
