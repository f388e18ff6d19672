/** `xsl:iterate` and the elements that belong to it (XSLT 7.2). */
import { DeclaredType } from "../../../expressions/conversion/declared_type.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import type { Variable } from "../../../expressions/variable.ts";
import { Break, Iterate, NextIteration, stopFlag } from "../../../instructions/control/iterate.ts";
import { didYouMean } from "../../../model/suggestion.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readSelect } from "../../attributes/select_or_content.ts";
import { Clause, StyleElement } from "../../style_element.ts";
import type { ParamElement } from "../calls/param.ts";
import type { WithParamElement } from "../calls/with_param.ts";

/** `xsl:iterate`. */
export class IterateElement extends StyleElement {
  readonly stopped: Variable = stopFlag();
  private select!: Expression;

  override get contentModel(): string {
    return "param* on-completion? %";
  }

  get parameters(): ParamElement[] {
    return this.childrenNamed("param");
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.required("select").expression();
  }

  override validate(): void {
    for (const parameter of this.parameters) {
      const { name, type, hasValue } = parameter.binding;
      if (hasValue || !type || type.allowsZero) continue;
      this.report(
        parameter.error("XTSE3520", `The parameter $${name} of ${this.name} needs an initial value of type ${type}`),
      );
    }
  }

  override compile(): Expression {
    const parameters = this.parameters.map(({ boundVariable, binding }) => ({
      variable: boundVariable!,
      value: binding.compileValue("XTTE0600"),
    }));
    const completion = this.childrenNamed("on-completion")[0]?.compile() ?? new Literal();
    return new Iterate(this.select, parameters, this.stopped, this.sequenceConstructor(), completion);
  }
}

/** `xsl:on-completion`. */
export class OnCompletionElement extends Clause {
  private select: Expression | undefined;

  override prepareAttributes(): void {
    this.select = readSelect(this, "XTSE3125", false);
  }

  override compile(): Expression {
    return this.select ?? this.sequenceConstructor();
  }
}

/** The elements whose last instruction is in tail position if they are. */
const TRANSPARENT = ["if", "choose", "when", "otherwise", "try", "catch"];

/** The loop that an `xsl:break` or `xsl:next-iteration` belongs to. The instruction must be in tail position there. */
function loopOf(jump: StyleElement): IterateElement {
  let element = jump;
  let isTail = true;
  for (let parent = jump.parent; parent; element = parent, parent = parent.parent) {
    const last = parent.instructions.findLast((child) => !child.isXslt("fallback"));
    if (element.isInstruction && element !== last) isTail = false;
    if (parent instanceof IterateElement) {
      if (isTail) return parent;
      throw jump.error("XTSE3120", `${jump.name} must be the last thing that its iteration does`);
    }
    if (!TRANSPARENT.some((local) => parent.isXslt(local))) isTail = false;
  }
  throw jump.error("XTSE0010", `${jump.name} is allowed only in xsl:iterate`);
}

/** `xsl:break`. */
export class BreakElement extends StyleElement {
  private loop!: IterateElement;
  private select: Expression | undefined;

  override prepareAttributes(): void {
    this.select = readSelect(this, "XTSE3125", false);
    this.loop = loopOf(this);
  }

  override compile(): Expression {
    return new Break(this.loop.stopped, this.select ?? this.sequenceConstructor());
  }
}

/** `xsl:next-iteration`. */
export class NextIterationElement extends StyleElement {
  private loop!: IterateElement;

  override get contentModel(): string {
    return "with-param*";
  }

  override prepareAttributes(): void {
    this.loop = loopOf(this);
  }

  override validate(): void {
    for (const child of this.childrenNamed<WithParamElement>("with-param")) {
      if (this.variableFor(child)) continue;
      const { name } = child.binding;
      const names = this.loop.parameters.map(({ boundVariable }) => String(boundVariable?.name));
      this.report(child.error("XTSE3130", `xsl:iterate has no parameter $${name}${didYouMean(String(name), names)}`));
    }
  }

  override compile(): Expression {
    return new NextIteration(
      this.childrenNamed<WithParamElement>("with-param").map((child) => {
        const variable = this.variableFor(child)!;
        const required = { type: variable.type, subject: `The next value of $${variable.name}`, code: "XTTE0590" };
        return {
          variable,
          value: new DeclaredType(child.binding.compileValue("XTTE0590"), required).at(child.location),
        };
      }),
    );
  }

  private variableFor({ binding }: WithParamElement): Variable | undefined {
    return this.loop.parameters.find(({ boundVariable }) => boundVariable?.name.key === binding.name.key)
      ?.boundVariable;
  }
}
