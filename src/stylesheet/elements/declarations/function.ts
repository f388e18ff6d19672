import { Variable } from "../../../expressions/variable.ts";
import { schemaConstructor } from "../../../functions/atomic/constructors.ts";
import { STREAMABILITIES, type Streamability, UserFunction } from "../../../instructions/components/user_function.ts";
import { SequenceType } from "../../../model/types/sequence_type.ts";
import { Claim } from "../../../streaming/analysis/claims.ts";
import { stylesheetFunction } from "../../../streaming/analysis/guarantees.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { warnOfAbsentFocus } from "../../likely_mistakes.ts";
import { Binding } from "../../scope/binding.ts";
import { checkOverride, checkStreamability } from "../../streamability.ts";
import { Clause } from "../../style_element.ts";
import { tracedComponent } from "../../tracing.ts";

const MEMO_FUNCTION = "Q{http://saxon.sf.net/}memo-function";

/** An `xsl:param` of a function. */
export class FunctionParamElement extends Clause {
  binding!: Binding;
  private variable: Variable | undefined;

  /** Reads what the function's signature needs. */
  declare(): Variable {
    this.binding = new Binding(this);
    return this.variable = new Variable(this.binding.name, this.binding.type);
  }

  override get boundVariable(): Variable | undefined {
    return this.variable;
  }

  override prepareAttributes(attributes: AttributeReader): void {
    if (!this.parent!.isXslt()) return this.binding.prepareValue();
    if (this.binding.hasValue) throw this.error("XTSE0760", "A parameter of a function cannot have a default value");
    const required = attributes.optional("required");
    const tunnel = attributes.optional("tunnel");
    if (required?.boolean() === false) throw required.invalid(`"yes", since a function's parameters are all required`);
    if (tunnel?.boolean()) throw tunnel.invalid(`"no", since a function has no tunnel parameters`);
    if (attributes.optional("static")?.boolean()) throw this.error("XTSE0020", "Only a global parameter can be static");
  }
}

/** Declares the parameters of `xsl:function` or `func:function`. */
export function declareParameters(element: Declaration): Variable[] {
  const params = element.childrenNamed<FunctionParamElement>("param");
  const variables = params.map((param) => param.declare());
  variables.forEach(({ name }, i) => {
    if (variables.findIndex((other) => other.name.key === name.key) === i) return;
    element.report(params[i].error("XTSE0580", `The function has two parameters named $${name}`));
  });
  return variables;
}

/** `xsl:function`. */
export class FunctionElement extends Declaration {
  private function!: UserFunction;
  private parameters!: Variable[];

  override get contentModel(): string {
    return this.component?.isAbstract ? "param*" : "param* %";
  }

  override declare(attributes: AttributeReader): void {
    const name = attributes.required("name").declaredName();
    if (name.uri === "") throw this.error("XTSE0740", `The function name ${name} needs a namespace prefix`);
    this.parameters = declareParameters(this);
    const result = attributes.optional("as")?.sequenceType() ?? SequenceType.ANY;
    const novelty = attributes.optional("new-each-time");
    const newEachTime = novelty?.token() === "maybe" ? "maybe" : novelty?.boolean() === false ? "no" : "yes";
    const isCached = ["cache", MEMO_FUNCTION].map((name) => attributes.optional(name)?.boolean()).includes(true);
    const memoized = isCached || newEachTime === "no";
    const traits = {
      newEachTime,
      memoized,
      seesCaller: false,
      overridesExtension: this.readOverride(attributes),
      streamability: this.readStreamability(attributes),
    } as const;
    this.function = new UserFunction(
      name,
      { parameters: this.parameters.map(({ type }) => type), result },
      traits,
      this.location,
    );
    if (schemaConstructor(this.package.schema, name, this.function.signature.parameters.length)) {
      throw this.error("XTSE0770", `The function ${name} has the name of a type's constructor function`);
    }
    this.declareComponent("function", name, this.function, this.parameters.length);
  }

  private readStreamability(attributes: AttributeReader): Streamability {
    const attribute = attributes.optional("streamability");
    if (!attribute || attribute.token() === "unclassified") return "unclassified";
    const category = attribute.qname().uri === "" ? attribute.oneOf(...STREAMABILITIES) : "unclassified";
    if (this.parameters.length === 0) {
      throw attribute.error("XTSE3155", "A function without parameters cannot be streamable");
    }
    return category;
  }

  override install(): void {
    if (this.component!.isAbstract) return;
    const { name, signature: { result } } = this.function;
    const { parameters } = this;
    const required = { type: result, subject: `The result of ${name}`, code: "XTTE0780" };
    const heading = String(this.component);
    const category = Claim.of(this.function)?.category;
    checkOverride(this, this.function);
    if (this.function.takesOpenNodes) parameters[0].takesStream = this.function.signature.parameters[0].allowsMany;
    this.function.body = this.body(heading, () => {
      const body = tracedComponent(this, this.sequenceConstructor(), "function", heading);
      if (category) {
        checkStreamability(this, heading, [this.function], stylesheetFunction(category, parameters[0], body, result));
      }
      return [body, { parameters, required, tailCalls: true }];
    });
    warnOfAbsentFocus(this, this.function.body().expression);
  }

  /** `override` is the older name of `override-extension-function`. */
  private readOverride(attributes: AttributeReader): boolean {
    const older = attributes.optional("override")?.boolean();
    const newer = attributes.optional("override-extension-function")?.boolean();
    if ((older ?? newer) !== (newer ?? older)) {
      throw this.error("XTSE0020", "The override and override-extension-function attributes contradict each other");
    }
    return newer ?? older ?? true;
  }
}
