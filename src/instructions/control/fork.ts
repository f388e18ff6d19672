import type { Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { TRANSMITTED } from "../../expressions/operand.ts";
import { inSequence } from "../../expressions/resumable/operands.ts";
import type { Resumable } from "../../expressions/resumable/output.ts";
import type { StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";

/** `xsl:fork` (XSLT 16.1): branches that may each read the streamed input. In memory, they run one after another. */
export class Fork extends Instruction {
  constructor(branches: readonly Expression[]) {
    super();
    for (const branch of branches) this.operand(branch, TRANSMITTED);
  }

  protected override inferType(): SequenceType {
    return this.operands().reduce((type, { expression }) => type.followedBy(expression.type), SequenceType.EMPTY);
  }

  protected override ownDependencies(): number {
    return 0;
  }

  protected override label(): string {
    return "fork";
  }

  override elaboratePush(): Pusher {
    const branches = this.operands().map(({ expression }) => expression.elaboratePush());
    return (context, out) => {
      for (const branch of branches) branch(context, out);
    };
  }

  override streamTraits(): StreamTraits {
    return { concatenates: "freely" };
  }

  override elaborateResumable(): Resumable {
    return inSequence(this.operands());
  }
}
