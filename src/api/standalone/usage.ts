/** What a stylesheet can do, read from the objects that its graph holds. Where that is in doubt, it can. */
import type { GraphWriter } from "../../export/graph_writer.ts";
import { Block } from "../../expressions/control/block.ts";
import { Choose } from "../../expressions/control/choose.ts";
import { ForEach } from "../../expressions/control/for_each.ts";
import { Let } from "../../expressions/control/let.ts";
import { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { Operand } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { BuiltIn } from "../../functions/built_in.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import { GlobalVariable } from "../../instructions/components/global_variable.ts";
import type { Package } from "../../instructions/components/package.ts";
import { Template } from "../../instructions/components/template.ts";
import { TemplateCall } from "../../instructions/components/template_call.ts";
import { TemplatePrologue } from "../../instructions/components/template_prologue.ts";
import { ElementNode } from "../../instructions/constructors/element_node.ts";
import { fixedName } from "../../instructions/constructors/node_name.ts";
import { Mode } from "../../instructions/rules/mode.ts";
import { CODEPOINT_COLLATION_URI } from "../../model/atomic/collation.ts";
import { standardName } from "../../model/encodings/names.ts";
import { AtomicType } from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { writesDocument } from "../../serialize/serialize.ts";

/** The legacy encodings that every module has. In a source, the host's `TextDecoder` stands in for the others. */
export const COMMON_ENCODINGS: readonly string[] = ["us-ascii", "iso-8859-1", "iso-8859-15", "windows-1252"];

export class FeatureUsage {
  readonly functions: readonly BuiltIn[];
  private readonly contents: readonly unknown[];

  constructor(private readonly compiled: Package, private readonly writer: GraphWriter) {
    this.contents = [...writer.ids.keys()];
    this.functions = this.contents.filter((part) => part instanceof BuiltIn);
  }

  /** Whether it calls a built-in function with one of these local names. */
  calls(...names: string[]): boolean {
    return this.functions.some(({ local }) => names.includes(local));
  }

  /** Whether it holds one of these symbols. */
  holds(...names: string[]): boolean {
    return names.some((name) => this.writer.used.has(name));
  }

  get strings(): string[] {
    return this.contents.filter((part) => typeof part === "string");
  }

  /** Whether it calls a template or a function of its own, and so may recurse. */
  get makesCalls(): boolean {
    return this.contents.some((part) => part instanceof Expression && part.ownFlags & Depends.CALLS);
  }

  get streams(): boolean {
    return this.holds("SourceDocument", "Merge") || this.contents.some((part) => Object(part).streamable === true);
  }

  /** Whether it can make anything of a map or an array, which is what a JSON source is. */
  get handlesMaps(): boolean {
    return this.mentions(
      /(map|array|json|function)\b|^(Map|Array|Record|Lookup|DynamicCall|ItemPattern|ContextItem)|Array$|^mapOf$/,
    ) ||
      this.compiled.globalContextItem !== undefined;
  }

  get hasParameters(): boolean {
    return this.holds("TemplatePrologue") ||
      this.contents.some((part) => part instanceof GlobalVariable && part.isParameter);
  }

  get hasSchema(): boolean {
    return this.holds(
      "Schema",
      "InScopeSchema",
      "Validation",
      "Typing",
      "Preservation",
      "builtInType",
      "annotationsOf",
    );
  }

  /** Whether a pattern matches a symbol, a built-in type, or the name or signature of a built-in function that it has. */
  mentions(pattern: RegExp): boolean {
    const types = this.contents.flatMap((part) => part instanceof AtomicType ? [part.local] : []);
    const signatures = this.functions.map(({ name, declared: { parameters, result } }) =>
      `${name} ${parameters.map(({ type }) => type)} ${result}`
    );
    return [...this.writer.used, ...types, ...signatures].some((text) => pattern.test(text));
  }

  get hasPublicFunction(): boolean {
    return this.compiled.components.all().some((it) => it.kind === "function" && /public|final/.test(it.visibility));
  }

  /** Whether it decides during a run how something is serialized. */
  get choosesOutput(): boolean {
    return this.holds("resultParameters", "exsltParameters") || this.calls("serialize");
  }

  get namesRareEncoding(): boolean {
    return this.calls("encode-uri", "decode-uri") || this.contents.some((text) => {
      const name = typeof text === "string" && text.length < 40 ? standardName(text) : undefined;
      return name !== undefined && !name.startsWith("utf") && !COMMON_ENCODINGS.includes(name);
    });
  }

  /** Whether it may compare strings by anything but their code points. */
  get collates(): boolean {
    const varies = (part: unknown): boolean =>
      part instanceof Operand &&
      !(part.expression instanceof Literal && part.expression.value === CODEPOINT_COLLATION_URI);
    return this.contents.some((part) => {
      if (typeof part === "string") return part.includes("/collation") && part !== CODEPOINT_COLLATION_URI;
      if (!(part instanceof BuiltInCall)) {
        return ["collation", "lang", "case-order"].some((it) => varies(Object(part)[it]));
      }
      return part.definition.declared.parameters.some(({ name }, i) => name === "$collation" && i < part.args.length);
    });
  }

  get writesJson(): boolean {
    return !writesDocument(this.compiled.principalOutput);
  }

  /** Without a method, that depends on the name of the first element (XSLT 26). */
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
