/** EXSLT's user-defined functions. */
import { Let } from "../../../expressions/control/let.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { Variable } from "../../../expressions/variable.ts";
import { OptionalArgument } from "../../../instructions/components/optional_argument.ts";
import { UserFunction } from "../../../instructions/components/user_function.ts";
import { DocumentNode } from "../../../instructions/constructors/document_node.ts";
import { SequenceType } from "../../../model/types/sequence_type.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { StyleElement } from "../../style_element.ts";
import { declareParameters, type FunctionParamElement } from "../declarations/function.ts";
import { tracedComponent } from "../../tracing.ts";

export const EXSLT_FUNCTIONS_NAMESPACE = "http://exslt.org/functions";

/** `func:function`: unlike `xsl:function` it has its caller's focus, and its parameters are optional. */
export class ExsltFunctionElement extends Declaration {
  private function!: UserFunction;

  override get contentModel(): string {
    return "param* %";
  }

  override declare(attributes: AttributeReader): void {
    const name = attributes.required("name").declaredName();
    if (name.uri === "") throw this.error("XTSE0740", `The function name ${name} needs a namespace prefix`);
    const signature = { parameters: declareParameters(this).map(() => SequenceType.ANY), result: SequenceType.ANY };
    const overridesExtension = attributes.optional("override")?.boolean() ?? true;
    const traits = {
      newEachTime: "yes",
      memoized: false,
      seesCaller: true,
      streamability: "unclassified",
      overridesExtension,
    } as const;
    this.function = new UserFunction(name, signature, traits, this.location);
    for (let arity = 0; arity <= signature.parameters.length; arity++) {
      this.declareComponent("function", name, this.function, arity);
    }
  }

  override install(): void {
    const params = this.childrenNamed<FunctionParamElement>("param");
    this.function.body = this.body(String(this.component), () => [
      params.reduceRight(
        (body: Expression, param, i) =>
          new Let(param.boundVariable!, new OptionalArgument(i, param.binding.compileValue()), body),
        tracedComponent(this, this.sequenceConstructor(), "function", String(this.component)),
      ),
      { parameters: params.map(({ binding }) => new Variable(binding.name)), tailCalls: true },
    ]);
  }
}

/** `func:result`. */
export class ExsltResultElement extends StyleElement {
  private select: Expression | undefined;

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.optional("select")?.expression();
  }

  override validate(): void {
    if (this.select && this.hasContent) {
      throw this.error("XTSE0620", `${this.name} cannot have both select and content`);
    }
    let outer = this.parent;
    while (outer && !(outer instanceof ExsltFunctionElement)) outer = outer.parent;
    if (!outer) throw this.error("XTSE0010", `${this.name} must be inside func:function`);
  }

  override compile(): Expression {
    return this.select ??
      (this.hasContent ? new DocumentNode(this.sequenceConstructor(), this.standard.baseUri) : new Literal(""));
  }
}
