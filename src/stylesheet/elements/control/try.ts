import { Let } from "../../../expressions/control/let.ts";
import { ERROR_VARIABLE_NAMES, TryCatch } from "../../../expressions/control/try_catch.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Variable } from "../../../expressions/variable.ts";
import { VariableReference } from "../../../expressions/variable_reference.ts";
import { juteCode } from "../../../model/error.ts";
import { ERROR_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { QName } from "../../../model/names/qname.ts";
import { didYouMean } from "../../../model/suggestion.ts";
import { NameTest } from "../../../model/types/node_type.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readSelect } from "../../attributes/select_or_content.ts";
import { standardErrorCodes } from "../../error_codes.ts";
import { Clause, StyleElement } from "../../style_element.ts";

/** `xsl:try` (XSLT 8.3). */
export class TryElement extends StyleElement {
  private select: Expression | undefined;
  private rollsBackOutput = true;

  override get contentModel(): string {
    return "% catch (catch|fallback)*";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = readSelect(this, "XTSE3140");
    this.rollsBackOutput = attributes.optional("rollback-output")?.boolean() ?? true;
  }

  override compile(): Expression {
    const Try = this.package.settings.expressions?.TryCatch ?? TryCatch;
    const tryCatch = new Try(this.select ?? this.sequenceConstructor());
    tryCatch.rollsBackOutput = this.rollsBackOutput;
    for (const clause of this.childrenNamed<CatchElement>("catch")) clause.addTo(tryCatch);
    return tryCatch;
  }
}

/** `xsl:catch`. */
export class CatchElement extends Clause {
  private tests: readonly NameTest[] = [NameTest.ANY];
  private select: Expression | undefined;
  private readonly errorVariables = ERROR_VARIABLE_NAMES.map((local) =>
    new Variable(new QName(ERROR_NAMESPACE, local, "err"))
  );

  override prepareAttributes(attributes: AttributeReader): void {
    const errors = attributes.optional("errors");
    if (errors) this.tests = errors.tokens().map((token) => errors.nameTest(token));
    for (const test of this.tests) this.checkCode(test);
    // The variables of the try's own sequence constructor are not in scope here.
    this.scope = this.parent?.scope;
    this.bind(this.errorVariables);
    this.select = readSelect(this, "XTSE3150", false);
  }

  /**
   * Compiles the clause and adds it to the try. Its `$err:` variables were declared before the try existed, so they are
   * now bound to the try's own.
   */
  addTo(tryCatch: TryCatch): void {
    const action = this.errorVariables.reduce<Expression>(
      (body, variable) => new Let(variable, new VariableReference(tryCatch.errorVariable(variable.name)!), body),
      this.select ?? this.sequenceConstructor(),
    );
    tryCatch.addCatchExpression(this.tests, action.at(this.location));
  }

  private checkCode({ uri, local }: NameTest): void {
    if (uri !== ERROR_NAMESPACE || local === undefined) return;
    const codes = standardErrorCodes();
    if (codes.includes(local)) return;
    this.warn(
      juteCode("unknown-error-code"),
      `No specification defines the error code ${local}${didYouMean(local, codes)}`,
    );
  }
}
