import { Context } from "../../dynamic_context/context.ts";
import { Run } from "../../dynamic_context/run.ts";
import { Body } from "../../expressions/body.ts";
import type { Evaluator } from "../../expressions/expression.ts";
import { Variable } from "../../expressions/variable.ts";
import type { PackageSettings } from "../../instructions/components/package.ts";
import { describe, numberValue, stringValue } from "../../model/accessors.ts";
import { type Dialect, dialectFor } from "../../model/dialect.ts";
import { exhaustion, fail, located } from "../../model/error.ts";
import { count, head, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { inScopeFor } from "../../schema_compilers/xsd/in_scope.ts";
import type { Schema } from "../../validation/xsd/components/schema.ts";
import type { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import { parseXPath } from "../../xpath/parse.ts";
import { optimizerFrom } from "../compiling/compile_settings.ts";
import { RUN_TIME_COMPILER } from "../compiling/run_time_compiler.ts";
import type { Source } from "../input/source.ts";
import type { CompileOptions, EvaluateOptions, Params, ReadOptions, RunOptions } from "../options.ts";
import { runSettings } from "../running/run_settings.ts";
import { componentsOf } from "../schemas/xml_schema.ts";
import { domCopiesOf, fromValue, nameFrom } from "../values/from_javascript.ts";
import { atBoundary, toJavaScript } from "../values/to_javascript.ts";
import { holdsTypedNode } from "../values/typed_input.ts";
import { XdmValue } from "../values/xdm_value.ts";
import { XmlNode } from "../values/xml_node.ts";
import { contextItemOf, siteFor } from "./contexts.ts";

/** The options of {@linkcode compileXPath}. Each evaluation inherits the `resolver`, `limits` and `onWarning`. */
export interface CompileXPathOptions
  extends
    ReadOptions,
    Pick<CompileOptions, "functions" | "expressions" | "optimizer" | "xslt40">,
    Pick<EvaluateOptions, "dialect" | "schemas" | "namespaces"> {
  /** The names of the variables that the expression can read: `local` or `Q{uri}local`. */
  readonly variables?: readonly string[];
}

/** The options of one evaluation of an {@linkcode XPath}. Its `baseUri` is that of the context, if that is text. */
export interface XPathRunOptions extends RunOptions {
  /** A value for each variable, under the name by which it was declared. `null` is the empty sequence. */
  readonly variables?: Params;
}

/** An expression that is ready to run, for nodes that may have types or for nodes that have none. */
class PreparedXPath {
  declare readonly schema: InScopeSchema | undefined;
  declare readonly body: Body;
  declare readonly sequence: Evaluator<Sequence>;
  private test: Evaluator<boolean> | undefined = undefined;

  constructor(text: string, options: CompileXPathOptions, schemas: readonly Schema[] | undefined) {
    const parameters = (options.variables ?? []).map((name) => new Variable(nameFrom(name)));
    const schema = this.schema = inScopeFor(text, schemas);
    const analysis = { optimizer: optimizerFrom(options), isTyped: schema !== undefined, onWarning: options.onWarning };
    this.body = new Body(parseXPath(text, siteFor(options, schema, parameters)), analysis, { parameters });
    this.sequence = this.body.prepare().elaborateSequence();
  }

  /** The effective boolean value, which can stop at the first node. */
  boolean(context: Context): boolean {
    this.test ??= this.body.prepare().elaborateBoolean();
    return this.test(context);
  }
}

/**
 * A compiled XPath expression. It is immutable: evaluate it any number of times, each with its own context and
 * variables. The context is whatever a transformation takes as its source; parse it once with `parseXml` if it is used
 * often.
 */
export class XPath {
  readonly #text: string;
  readonly #options: CompileXPathOptions;
  readonly #names: readonly string[];
  readonly #inherited: PackageSettings;
  readonly #dialect: Dialect;
  readonly #prepared: PreparedXPath;
  #typed: PreparedXPath | undefined;

  /** @internal */
  constructor(text: string, options: CompileXPathOptions) {
    const { resolver, limits, onWarning, variables = [] } = options;
    if (typeof text !== "string") fail("XPTY0004", `Expected the expression as a string, but found ${typeof text}`);
    if (!Array.isArray(variables)) {
      fail("XPTY0004", `The option variables of compileXPath lists names, as in ["id"]. Each evaluation gives values`);
    }
    this.#text = text;
    this.#names = [...variables];
    this.#options = { ...options, variables: this.#names };
    this.#inherited = { ...RUN_TIME_COMPILER, resolver, limits, onWarning };
    this.#dialect = dialectFor(options.dialect);
    this.#prepared = new PreparedXPath(text, options, componentsOf(options.schemas));
    this.#typed = this.#prepared.schema && this.#prepared;
  }

  /** All the items of the result, as JavaScript values. */
  evaluate(context?: Source | null, options?: XPathRunOptions): unknown[] {
    return this.#run(context, options, (it, focus) => toJavaScript(it.sequence(focus)));
  }

  /** The result exactly as it is, to be passed on as a parameter. */
  value(context?: Source | null, options?: XPathRunOptions): XdmValue {
    return this.#run(context, options, (it, focus) => new XdmValue(it.sequence(focus)));
  }

  /** The result as `fn:string` gives it: "" if it is empty. Several items are the error XPTY0004. */
  string(context?: Source | null, options?: XPathRunOptions): string {
    return this.#run(context, options, (it, focus) => stringValue(this.#single(it.sequence(focus), "string") ?? ""));
  }

  /** The result as `fn:number` gives it: NaN if it is empty or no number. Several items are the error XPTY0004. */
  number(context?: Source | null, options?: XPathRunOptions): number {
    return this.#run(context, options, (it, focus) => numberValue(this.#single(it.sequence(focus), "number")));
  }

  /** The result as `fn:boolean` gives it: for a path, whether it selects anything. */
  boolean(context?: Source | null, options?: XPathRunOptions): boolean {
    return this.#run(context, options, (it, focus) => it.boolean(focus));
  }

  /** The nodes of the result. Any other item is the error XPTY0004. */
  nodes(context?: Source | null, options?: XPathRunOptions): XmlNode[] {
    return this.#run(context, options, (it, focus) => toArray(it.sequence(focus)).map(checkedNode));
  }

  /** The text of the expression. */
  toString(): string {
    return this.#text;
  }

  /** The one item of a result. XPath 1.0 takes the first of several. */
  #single(result: Sequence, wanted: string): Item | undefined {
    if (count(result) <= 1 || this.#dialect.forcesVersion1) return head(result);
    return fail("XPTY0004", `Expected one ${wanted}, but found ${describe(result)}. Write (...)[1], or use evaluate`);
  }

  #run<T>(
    source: Source | null | undefined,
    options: XPathRunOptions = {},
    evaluate: (prepared: PreparedXPath, context: Context) => T,
  ): T {
    return atBoundary(() => {
      const { variables } = options;
      const prepared = this.#preparedFor(source, variables);
      const run = new Run(runSettings(options, this.#inherited, this.#dialect));
      const frame = prepared.body.newFrame();
      this.#names.forEach((name, slot) => {
        const value = variables && Object.hasOwn(variables, name) ? variables[name] : undefined;
        if (value === undefined) fail("XPDY0002", `The option variables has no value for ${name}. For none, pass null`);
        frame[slot] = fromValue(value, undefined, typeof value === "object" ? domCopiesOf(run) : undefined);
      });
      const context = new Context(run, frame, undefined, contextItemOf(source, options, run, prepared.schema));
      try {
        return evaluate(prepared, context);
      } catch (error) {
        throw located(exhaustion(error) ?? error, prepared.body.expression.location);
      }
    });
  }

  /** An expression without schemas assumes that every node is untyped, so it is compiled again for one that is not. */
  #preparedFor(source: unknown, variables: Params | undefined): PreparedXPath {
    if (!holdsTypedNode(source, variables)) return this.#prepared;
    return this.#typed ??= new PreparedXPath(this.#text, { ...this.#options, onWarning: undefined }, []);
  }
}

function checkedNode(item: Item): XmlNode {
  if (item instanceof XdmNode) return new XmlNode(item);
  return fail("XPTY0004", `Expected only nodes, but found ${describe(item)}. Use evaluate for other items`);
}

/**
 * Compiles an XPath 3.1 expression, to evaluate it many times. Static errors are thrown now.
 *
 * @example
 * ```ts
 * import { compileXPath, parseXml } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const price = compileXPath("//item[@id = $id]/price", { variables: ["id"] });
 * const shop = parseXml(`<shop><item id="a"><price>2.50</price></item><item id="b"><price>4</price></item></shop>`);
 * assertEquals(price.number(shop, { variables: { id: "a" } }), 2.5);
 * assertEquals(price.boolean(shop, { variables: { id: "c" } }), false);
 * ```
 */
export function compileXPath(xpath: string, options: CompileXPathOptions = {}): XPath {
  return atBoundary(() => new XPath(xpath, options));
}
