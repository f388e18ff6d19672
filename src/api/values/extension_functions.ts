import type { StaticContext } from "../../expressions/static_context.ts";
import type { ExportForm } from "../../export/graph_writer.ts";
import { extensionNamed, SETTINGS } from "../../export/makers.ts";
import { converterFor } from "../../expressions/conversion/value_converter.ts";
import { type Evaluator, Expression } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import type { FunctionDefinition, FunctionLibrary } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { XPATH_FUNCTIONS } from "../../functions/library.ts";
import { isError } from "../../model/built_in_objects.ts";
import { fail, isStackOverflow, juteCode, located, XsltError } from "../../model/error.ts";
import type { Signature } from "../../model/function_item.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Sequence } from "../../model/sequence.ts";
import { FunctionType } from "../../model/types/function_types.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { parseItemType } from "../../xpath/parse.ts";
import { standaloneSite } from "../../xpath/standalone.ts";
import { fromJavaScript, nameFrom } from "./from_javascript.ts";
import { toJavaScript } from "./to_javascript.ts";
import { holdsTypedNode, refuseTypedNode } from "./typed_input.ts";

/** A JavaScript function that XPath can call. */
export interface ExtensionFunction {
  /** Its XPath type, such as `function(xs:string, xs:integer?) as xs:string`. */
  readonly signature: string;
  /**
   * The function. An argument whose type allows several items is an array; an empty one is undefined. `xsl:catch` can
   * catch what it throws: an `XsltError` keeps its code, and anything else becomes the `cause` of one.
   */
  call(...args: never[]): unknown;
  /** Promises that it has no effects and depends on its arguments alone, so that calls may be moved or dropped. */
  readonly pure?: boolean;
}

export class ExtensionCall extends Expression {
  declare private readonly args: readonly Operand[];

  /** Whether the code around the call was compiled for typed nodes. */
  declare private readonly isTyped: boolean;

  constructor(
    private readonly definition: Extension,
    args: readonly Expression[],
    { backwardsCompatible, schema }: StaticContext,
  ) {
    super();
    this.isTyped = schema !== undefined;
    this.args = args.map((argument, i) => {
      const type = definition.signature().parameters[i];
      const subject = `Argument ${i + 1} of ${definition.name}`;
      return this.operand(argument, { required: { type, subject, backwardsCompatible } });
    });
  }

  /** The reason why a loop that contains this call must stay on the main thread, as a phrase for a warning. */
  get mainThreadReason(): string {
    return `calls the extension function ${this.definition.name}`;
  }

  protected override inferType(): SequenceType {
    return this.definition.signature().result;
  }

  protected override ownDependencies(): number {
    return Depends.RUN | (this.definition.declared.pure ? 0 : Depends.EFFECTS | Depends.NEW_NODES);
  }

  protected override label(): string {
    return this.definition.name.key;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const { definition, location, isTyped } = this;
    const { parameters, result } = definition.signature();
    const args = this.args.map(({ expression }) => expression.elaborateSequence());
    const convert = converterFor({ type: result, subject: `The result of ${definition.name}` });
    return (context) => {
      const values = args.map((argument, i) => {
        const items = toJavaScript(argument(context));
        return parameters[i].allowsMany ? items : items[0];
      });
      try {
        const returned = definition.invoke(values);
        if (!isTyped && holdsTypedNode(returned)) refuseTypedNode(`The result of ${definition.name}`);
        return convert(fromJavaScript(returned, result));
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}

class Extension implements FunctionDefinition {
  declare private readonly type: Signature;

  constructor(readonly name: QName, readonly declared: ExtensionFunction) {
    if (name.uri === "") fail("XTSE0740", `The extension function ${name} needs a namespace: write Q{uri}${name}`);
    const type = parseItemType(
      String(declared.signature),
      standaloneSite({ functions: XPATH_FUNCTIONS, version4: true }),
    );
    this.type = type instanceof FunctionType && type.signature ||
      fail("XPST0003", `The signature of ${name} must have the form function(TYPE, ...) as TYPE`);
  }

  signature(): Signature {
    return this.type;
  }

  call(args: readonly Expression[], site: StaticContext): Expression {
    return new ExtensionCall(this, args, site);
  }

  /** An export holds only the function's name and arity. Whoever loads the export supplies the function again. */
  exportForm(): ExportForm {
    return { call: extensionNamed, args: [SETTINGS, this.name, this.type.parameters.length] };
  }

  invoke(args: unknown[]): unknown {
    try {
      return this.declared.call(...args as never[]);
    } catch (cause) {
      if (cause instanceof XsltError) throw cause.adopt((value) => fromJavaScript(value));
      if (isStackOverflow(cause)) throw cause;
      throw new XsltError(juteCode("extension"), isError(cause) ? cause.message : String(cause), { cause });
    }
  }
}

/** A library of the caller's extension functions, which are searched before those of `parent`. */
export function extensionLibrary(
  functions: Readonly<Record<string, ExtensionFunction | readonly ExtensionFunction[]>>,
  parent?: FunctionLibrary,
): FunctionLibrary {
  const byName = new Map<string, Extension[]>();
  for (const [text, declared] of Object.entries(functions)) {
    const name = nameFrom(text);
    byName.set(name.key, [declared].flat().map((one) => new Extension(name, one)));
  }
  return {
    find: (name, arity) =>
      byName.get(name.key)?.find((one) => arity === undefined || one.signature().parameters.length === arity) ??
        parent?.find(name, arity),
    names: () => [...[...byName.values()].flat().map(({ name }) => name), ...parent?.names() ?? []],
  };
}
