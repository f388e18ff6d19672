import type { Evaluator, Expression, Pusher } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { FixedText } from "../../model/events/fixed_content.ts";
import type { Sequence } from "../../model/sequence.ts";
import { TEXT } from "../../model/tree/columns.ts";
import { leafNode } from "../../model/tree/small_trees.ts";
import { ResultSet } from "../results/result_set.ts";
import { NodeConstructor } from "./node_constructor.ts";
import { fixedString, SimpleContent, stringOf } from "./simple_content.ts";

/** Makes a text node: `xsl:value-of`, `xsl:text` and text in a sequence constructor (XSLT 11.4). */
export class ValueOf extends NodeConstructor {
  declare readonly text: Operand;

  /**
   * @param text Gives exactly one string.
   * @param backwardsCompatible Whether disabled escaping survives in a variable, as it does in a result tree fragment
   * of XSLT 1.0 (section 16.4 there). DocBook's chunking relies on that.
   */
  constructor(text: Expression, readonly disableEscaping = false, readonly backwardsCompatible = false) {
    super(TEXT);
    this.text = this.operand(text, ABSORBED);
  }

  protected override ownDependencies(): number {
    return super.ownDependencies() | (this.disableEscaping ? Depends.STATE | Depends.RUN : 0);
  }

  override elaboratePush(): Pusher {
    const { expression } = this.text;
    const { disableEscaping, backwardsCompatible } = this;
    const fixed = fixedString(expression);
    if (!disableEscaping && fixed) {
      const text = new FixedText(fixed);
      return (_, out) => out.fixedText(text);
    }
    if (!disableEscaping && expression instanceof SimpleContent) return expression.elaborateTextNode();
    const text = stringOf(this.text);
    if (!disableEscaping) return (context, out) => out.text(text(context));
    // Section 26.2: the request counts only for text that is bound for a serializer, perhaps by way of a tree.
    return (context, out) =>
      (context.state.temporary && !backwardsCompatible) || ResultSet.of(context.run).delivery !== "serialized"
        ? out.text(text(context))
        : out.rawText(text(context));
  }

  override elaborateSequence(): Evaluator<Sequence> {
    if (this.disableEscaping) return super.elaborateSequence();
    const text = stringOf(this.text);
    return (context) => leafNode(TEXT, text(context));
  }

  override elaborateString(): Evaluator<string> {
    return stringOf(this.text);
  }
}

/** Whether some content has an instruction with `disable-output-escaping="yes"` in it. */
export function disablesEscaping(expression: Expression): boolean {
  return (expression instanceof ValueOf && expression.disableEscaping) ||
    expression.operands().some((operand) => disablesEscaping(operand.expression));
}
