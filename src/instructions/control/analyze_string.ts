import type { Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { ABSORBED, type Operand, RESULT_FOR_EACH_ITEM, type Role } from "../../expressions/operand.ts";
import { located } from "../../model/error.ts";
import { OPTIONAL_STRING, type SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { Budget } from "../../dynamic_context/budget.ts";
import { stringOf } from "../constructors/simple_content.ts";

/** Divides a string into substrings. One that matches has its captured groups, the whole match first. */
export type Analyzer = (
  input: string,
  regex: string,
  flags: string,
  budget: Budget,
) => readonly { readonly text: string; readonly match: readonly (string | undefined)[] | undefined }[];

const INPUT = { type: OPTIONAL_STRING, subject: "The select expression of xsl:analyze-string" };
const FOR_EACH_SUBSTRING: Role = { ...RESULT_FOR_EACH_ITEM, newState: true };

/** `xsl:analyze-string` (XSLT 17.1). */
export class AnalyzeString extends Instruction {
  declare private readonly select: Operand;
  declare private readonly regex: Operand;
  declare private readonly flags: Operand;
  declare private readonly matching: Operand;
  declare private readonly nonMatching: Operand;

  constructor(
    parts: Record<"select" | "regex" | "flags" | "matching" | "nonMatching", Expression>,
    private readonly analyze: Analyzer,
    backwardsCompatible: boolean,
  ) {
    super();
    this.select = this.operand(parts.select, { required: { ...INPUT, backwardsCompatible } });
    this.regex = this.operand(parts.regex, ABSORBED);
    this.flags = this.operand(parts.flags, ABSORBED);
    this.matching = this.operand(parts.matching, FOR_EACH_SUBSTRING);
    this.nonMatching = this.operand(parts.nonMatching, FOR_EACH_SUBSTRING);
  }

  protected override inferType(): SequenceType {
    return this.matching.expression.type.or(this.nonMatching.expression.type).times(ZERO_OR_MORE);
  }

  protected override ownDependencies(): number {
    return 0;
  }

  protected override label(): string {
    return "analyze-string";
  }

  override elaboratePush(): Pusher {
    const { analyze, location } = this;
    const select = this.select.expression.elaborateString();
    const regex = stringOf(this.regex);
    const flags = stringOf(this.flags);
    const matching = this.matching.expression.elaboratePush();
    const nonMatching = this.nonMatching.expression.elaboratePush();
    return (context, out) => {
      let substrings;
      try {
        substrings = analyze(select(context) ?? "", regex(context), flags(context), context.run.budget);
      } catch (error) {
        throw located(error, location);
      }
      const { state, run } = context;
      const inner = context.loop(substrings.length);
      const withoutGroups = state.captured ? state.with({ captured: undefined }) : state;
      for (let i = 0; i < substrings.length; i++) {
        const { text, match } = substrings[i];
        run.budget.tick();
        inner.item = text;
        inner.position = i + 1;
        inner.state = match ? state.with({ captured: match }) : withoutGroups;
        (match ? matching : nonMatching)(inner, out);
      }
    };
  }
}
