import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { ERROR_VARIABLE_NAMES, TryCatch } from "../../expressions/try_catch.ts";
import { juteCode } from "../../model/error.ts";
import { ERROR_NAMESPACE } from "../../model/namespace_uris.ts";
import { NameTest } from "../../model/node_type.ts";
import { QName } from "../../model/qname.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { AttributeReader } from "../attribute_reader.ts";
import { standardErrorCodes } from "../error_codes.ts";
import { readSelect } from "../select_or_content.ts";
import { Clause, StyleElement } from "../style_element.ts";

/** `xsl:try` (XSLT 8.3). */
export class TryElement extends StyleElement {
  private select: Expression | undefined;
  /** Made early, because the catches need its variables. It gets its try expression in `compile`. */
  readonly tryCatch: TryCatch = new (this.package.settings.expressions?.TryCatch ?? TryCatch)(new Literal());

  override get contentModel(): string {
    return "% catch (catch|fallback)*";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = readSelect(this, "XTSE3140");
    this.tryCatch.rollsBackOutput = attributes.optional("rollback-output")?.boolean() ?? true;
  }

  override compile(): Expression {
    const { tryCatch } = this;
    tryCatch.tried.expression = this.select ?? this.sequenceConstructor();
    for (const clause of this.childrenNamed<CatchElement>("catch")) {
      tryCatch.addCatchExpression(clause.tests, clause.compile());
    }
    return tryCatch;
  }
}

/** `xsl:catch`. */
export class CatchElement extends Clause {
  tests: readonly NameTest[] = [NameTest.ANY];
  private select: Expression | undefined;

  override prepareAttributes(attributes: AttributeReader): void {
    const errors = attributes.optional("errors"), { parent } = this;
    if (errors) this.tests = errors.tokens().map((token) => errors.nameTest(token));
    for (const test of this.tests) this.checkCode(test);
    if (parent instanceof TryElement) {
      // The variables of the try's own sequence constructor are not in scope here.
      this.scope = parent.scope;
      this.bind(
        ERROR_VARIABLE_NAMES.map((local) => parent.tryCatch.errorVariable(new QName(ERROR_NAMESPACE, local, "err"))!),
      );
    }
    this.select = readSelect(this, "XTSE3150");
  }

  override compile(): Expression {
    return this.select ?? this.sequenceConstructor();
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
