import { type Evaluator, Expression } from "../../expressions/expression.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { ABSORBED, CONDITIONAL, type Operand } from "../../expressions/operand.ts";
import type { TargetCompiler, TargetExpression } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { located, XsltError } from "../../model/error.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";
import { BoundedCache } from "../../dynamic_context/bounded_cache.ts";
import { CACHED_EXPRESSIONS, type NamedValue, TARGET_DEPENDENCIES } from "./evaluate.ts";

/** EXSLT's `dyn:evaluate`. The target sees the focus and variables of the call; with bad syntax it gives nothing. */
export class DynamicEvaluate extends Expression {
  declare private readonly xpath: Operand;
  declare private readonly locals: readonly NamedValue<Operand>[];

  /**
   * @param locals The local variables that are in scope, innermost first.
   * @param isStrict Whether bad syntax is an error, as it is in `saxon:evaluate`.
   */
  constructor(
    xpath: Expression,
    locals: readonly NamedValue[],
    private readonly compile: TargetCompiler,
    private readonly isStrict = false,
  ) {
    super();
    this.xpath = this.operand(xpath, ABSORBED);
    this.locals = locals.map(({ name, value }) => ({ name, value: this.operand(value, CONDITIONAL) }));
  }

  protected override inferType(): SequenceType {
    return SequenceType.ANY;
  }

  protected override ownDependencies(): number {
    return TARGET_DEPENDENCIES | Depends.FOCUS | Depends.ROOT | Depends.STATE;
  }

  protected override label(): string {
    return "dyn:evaluate";
  }

  override toString(): string {
    return `Q{http://exslt.org/dynamic}evaluate(${this.xpath.expression})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const bind = this.elaborateTarget();
    return (context) => bind(context)(context);
  }

  /** Elaborates to the target with the values of its variables, ready to be given a focus. */
  protected elaborateTarget(): Evaluator<Evaluator<Sequence>> {
    const xpath = this.xpath.expression.elaborateString();
    const targets = new BoundedCache<TargetExpression>(CACHED_EXPRESSIONS);
    const locals = new Map(
      this.locals.toReversed().map(({ name, value }) => [name.key, value.expression.elaborateSequence()]),
    );
    return (context) => {
      const target = targets.get(xpath(context) ?? "", (text) => this.compileTarget(text));
      const values = target.variables.map(({ key }) => locals.get(key)!(context));
      return (focus) => {
        try {
          return target.evaluate(focus, values);
        } catch (error) {
          throw located(error, this.location);
        }
      };
    };
  }

  private compileTarget(text: string): TargetExpression {
    try {
      return this.compile(text);
    } catch (error) {
      const isBadSyntax = error instanceof XsltError && error.code === "XPST0003";
      if (isBadSyntax && !this.isStrict) return { variables: [], evaluate: () => EMPTY };
      throw located(error, this.location);
    }
  }

  override flow(): NodeFlow {
    return { runs: "text" };
  }
}
