/** Reads what a stylesheet can do from the objects that its graph holds. Where there is doubt, the answer is yes. */
import type { GraphWriter } from "../../export/graph_writer.ts";
import { annotationsOf, mapOf } from "../../export/makers.ts";
import { ContextItem } from "../../expressions/context_item.ts";
import { Block } from "../../expressions/control/block.ts";
import { Choose } from "../../expressions/control/choose.ts";
import { DynamicCall } from "../../expressions/control/dynamic_call.ts";
import { ForEach } from "../../expressions/control/for_each.ts";
import { Let } from "../../expressions/control/let.ts";
import { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import type { UnknownCode } from "../../expressions/node_flow.ts";
import { Operand } from "../../expressions/operand.ts";
import { Lookup } from "../../expressions/operators/lookup.ts";
import { Depends } from "../../expressions/traits.ts";
import { BuiltIn } from "../../functions/built_in.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import { DATE_PATTERN_FUNCTIONS } from "../../functions/exslt/date_patterns.ts";
import { DATE_FUNCTIONS } from "../../functions/exslt/dates.ts";
import { DURATION_FUNCTIONS } from "../../functions/exslt/durations.ts";
import type { Accumulator } from "../../instructions/components/accumulator.ts";
import type { AttributeSet } from "../../instructions/components/attribute_set.ts";
import { GlobalVariable } from "../../instructions/components/global_variable.ts";
import type { Package } from "../../instructions/components/package.ts";
import { Template } from "../../instructions/components/template.ts";
import { TemplateCall } from "../../instructions/components/template_call.ts";
import { TemplatePrologue } from "../../instructions/components/template_prologue.ts";
import { ElementNode } from "../../instructions/constructors/element_node.ts";
import { fixedName } from "../../instructions/constructors/node_name.ts";
import { Merge } from "../../instructions/control/merge.ts";
import type { SortSetting } from "../../instructions/control/sort_key.ts";
import { SourceDocument, type SourceReading } from "../../instructions/control/source_document.ts";
import { exsltParameters, resultParameters } from "../../instructions/results/parameter_sources.ts";
import { Mode } from "../../instructions/rules/mode.ts";
import { ItemPattern } from "../../instructions/rules/patterns/item.ts";
import { CODEPOINT_COLLATION_URI } from "../../model/atomic/collation.ts";
import { DateTime } from "../../model/atomic/date_time.ts";
import { Duration } from "../../model/atomic/duration.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { MapKeys } from "../../model/collections/map_keys.ts";
import { standardName } from "../../model/encodings/names.ts";
import { ItemType, Kinds } from "../../model/types/item_type.ts";
import { writesDocument } from "../../serialize/serialize.ts";
import { builtInType } from "../../validation/xsd/components/built_ins.ts";
import { Schema } from "../../validation/xsd/components/schema.ts";
import { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import { Preservation, Typing } from "../../validation/xsd/typed_nodes/typing.ts";
import { Validation } from "../../validation/xsd/typed_nodes/validation.ts";

/** The legacy encodings that every bundle has. In a source, the host's `TextDecoder` stands in for the others. */
export const COMMON_ENCODINGS: readonly string[] = ["us-ascii", "iso-8859-1", "iso-8859-15", "windows-1252"];

const TEMPORAL_KINDS = Kinds.DURATION | Kinds.DATE_TIME | Kinds.DATE | Kinds.TIME | Kinds.GREGORIAN;

/** EXSLT passes dates as strings, so the signatures of these functions do not show that they work with dates. */
const EXSLT_DATE_FUNCTIONS = [...DATE_FUNCTIONS, ...DATE_PATTERN_FUNCTIONS, ...DURATION_FUNCTIONS];

/** The settings of a sort key that choose a collation. */
const COLLATION_SETTINGS: readonly SortSetting[] = ["collation", "lang", "case-order"];

/** The parts of a stylesheet that can be declared streamable. */
type Streamable = Accumulator | AttributeSet | Mode["properties"] | SourceReading;

export class FeatureUsage {
  declare readonly functions: readonly BuiltIn[];
  declare private readonly contents: readonly unknown[];

  constructor(private readonly compiled: Package, private readonly writer: GraphWriter) {
    this.contents = [...writer.ids.keys()];
    this.functions = this.contents.filter((part) => part instanceof BuiltIn);
  }

  /** Whether the stylesheet calls a built-in function with one of these local names. */
  calls(...names: string[]): boolean {
    return this.functions.some(({ local }) => names.includes(local));
  }

  /** Whether the stylesheet calls a built-in function that runs one of these kinds of code. */
  runs(...kinds: UnknownCode[]): boolean {
    return this.contents.some((part) => part instanceof BuiltInCall && kinds.some((kind) => kind === part.flow().runs));
  }

  /** Whether the graph names one of these functions, or has an instance of exactly one of these classes. */
  holds(...symbols: object[]): boolean {
    return symbols.some((symbol) => this.writer.ids.has(symbol));
  }

  get strings(): string[] {
    return this.contents.filter((part) => typeof part === "string");
  }

  /** Whether the stylesheet calls a template or a function of its own, and so may recurse. */
  get makesCalls(): boolean {
    return this.contents.some((part) => part instanceof Expression && part.ownFlags & Depends.CALLS);
  }

  get streams(): boolean {
    return this.holds(SourceDocument, Merge) ||
      this.contents.some((part) => (Object(part) as Streamable).streamable === true);
  }

  /** Whether the stylesheet can make anything of a map or an array, which is what a JSON source is. */
  get handlesMaps(): boolean {
    // These expressions can be given a map by the context item, without any type that says so.
    const takesMaps = this.holds(ContextItem, DynamicCall, Lookup, ItemPattern);
    return takesMaps || this.holds(mapOf, MapKeys, XdmArray) || this.hasTypeWithin(Kinds.CALLABLE) ||
      this.compiled.globalContextItem !== undefined;
  }

  get handlesDates(): boolean {
    return this.holds(DateTime, Duration) || this.hasTypeWithin(TEMPORAL_KINDS) ||
      this.functions.some((it) => EXSLT_DATE_FUNCTIONS.includes(it));
  }

  get hasParameters(): boolean {
    return this.holds(TemplatePrologue) ||
      this.contents.some((part) => part instanceof GlobalVariable && part.isParameter);
  }

  get hasSchema(): boolean {
    return this.holds(
      Schema,
      InScopeSchema,
      Validation,
      Typing,
      Preservation,
      builtInType,
      annotationsOf,
    );
  }

  /** Whether a type in the graph, or in the signature of a built-in function there, admits only these kinds of item. */
  private hasTypeWithin(kinds: number): boolean {
    const isWithin = (type: ItemType): boolean =>
      type.alternatives?.some(isWithin) ?? (type.kinds !== 0 && type.within(kinds));
    const inSignatures = this.functions
      .flatMap(({ declared }) => [declared.result, ...declared.parameters.map(({ type }) => type)])
      .map(({ item }) => item);
    return [...this.contents, ...inSignatures].some((part) => part instanceof ItemType && isWithin(part));
  }

  get hasPublicFunction(): boolean {
    return this.compiled.components.all().some((it) => it.kind === "function" && /public|final/.test(it.visibility));
  }

  /** Whether the stylesheet decides during a run how something is serialized. */
  get choosesOutput(): boolean {
    return this.holds(resultParameters, exsltParameters) || this.calls("serialize");
  }

  get namesRareEncoding(): boolean {
    return this.calls("encode-uri", "decode-uri") || this.contents.some((text) => {
      const name = typeof text === "string" && text.length < 40 ? standardName(text) : undefined;
      return name !== undefined && !name.startsWith("utf") && !COMMON_ENCODINGS.includes(name);
    });
  }

  /** Whether the stylesheet may compare strings by anything but their code points. */
  get collates(): boolean {
    const varies = (part: unknown): boolean =>
      part instanceof Operand &&
      !(part.expression instanceof Literal && part.expression.value === CODEPOINT_COLLATION_URI);
    return this.contents.some((part) => {
      if (typeof part === "string") return part.includes("/collation") && part !== CODEPOINT_COLLATION_URI;
      if (!(part instanceof BuiltInCall)) {
        return COLLATION_SETTINGS.some((it) => varies(Object(part)[it]));
      }
      return part.definition.declared.parameters.some(({ name }, i) => name === "$collation" && i < part.args.length);
    });
  }

  get writesJson(): boolean {
    return !writesDocument(this.compiled.principalOutput);
  }

  /** If no output method is given, the name of the first element of the result decides it (XSLT 26). */
  get writesHtml(): boolean {
    const { method, doctypePublic, doctypeSystem } = this.compiled.principalOutput;
    if (this.writesJson || /html/i.test(`${method} ${doctypePublic} ${doctypeSystem}`)) return true;
    return method === undefined &&
      (this.hasPublicFunction ||
        this.contents.some((part) =>
          part instanceof Mode
            ? /^(shallow|deep)-copy$/.test(part.properties.onNoMatch)
            : part instanceof Template && part.body !== undefined && mayGiveHtml(part.body().expression)
        ));
  }
}

/** Whether an expression may return an element named html, other than one that a template has returned to it. */
function mayGiveHtml(expression: Expression): boolean {
  const { type } = expression;
  if (!type.item.overlaps(Kinds.ELEMENT | Kinds.DOCUMENT | Kinds.ARRAY) || expression instanceof TemplateCall) {
    return false;
  }
  if (expression instanceof ElementNode) {
    const name = fixedName(expression.operands()[0]);
    return name === undefined || /^html$/i.test(name.local);
  }
  const passesOn = [Block, Choose, Let, ForEach, TemplatePrologue].some((Class) => expression instanceof Class);
  return !passesOn ||
    expression.operands().some((it) => it.usage === "transmission" && !it.role.setsFocus && mayGiveHtml(it.expression));
}
