/** `xsl:message` (XSLT 23.1) and `xsl:assert` (23.2). */
import { attempt } from "../../expressions/control/guards.ts";
import type { Evaluator, Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { valueToXPath } from "../../expressions/value_syntax.ts";
import { quote, XsltError } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { resolveEQName } from "../../model/names/eqname.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { type Item, toArray } from "../../model/sequence.ts";
import { ATTRIBUTE, NAMESPACE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";
import { trim } from "../../model/whitespace.ts";
import { stringOf } from "../constructors/simple_content.ts";
import { parseYesOrNo } from "../yes_or_no.ts";

/** The code that a message has. */
export interface MessageCode<Part = Expression> {
  /** The `error-code` attribute. */
  readonly value: Part | undefined;
  readonly namespaces: Namespaces;
  /** The code if there is no attribute, or its value is not an EQName. */
  readonly fallback: "XTMM9000" | "XTMM9001";
}

/** The error by which a message or an assertion ends the run. */
class Termination extends XsltError {}

/** Builds the document of a message. An item that a document cannot hold stands there as text. */
function documentOf(items: readonly Item[]): XdmNode {
  const builder = new TreeBuilder(undefined).startDocument();
  const out = new Receiver(builder);
  const add = (item: Item): void => {
    if (item instanceof XdmNode) out.item(item.kind === ATTRIBUTE || item.kind === NAMESPACE ? item.stringValue : item);
    else if (!(item instanceof FunctionItem)) out.item(item);
    else if (item.members) { for (const member of item.members) toArray(member).forEach(add); }
    else out.item(valueToXPath(item));
  };
  items.forEach(add);
  return builder.finish();
}

/** Sends a message, and raises it as an error if `terminate` says so. A failed assertion is such a message. */
export class MessageInstruction extends Instruction {
  declare private readonly content: Operand;
  declare private readonly terminate: Operand;
  declare private readonly code: MessageCode<Operand>;

  /** @param terminate Gives the effective value of the `terminate` attribute. */
  constructor(content: Expression, terminate: Expression, code: MessageCode) {
    super();
    this.content = this.operand(content, { errorBarrier: true, usage: "absorption" });
    this.terminate = this.operand(terminate, ABSORBED);
    this.code = { ...code, value: code.value && this.operand(code.value, ABSORBED) };
  }

  protected override inferType(): SequenceType {
    return SequenceType.EMPTY;
  }

  protected override ownDependencies(): number {
    return Depends.EFFECTS;
  }

  protected override label(): string {
    return "message";
  }

  override elaboratePush(): Pusher {
    const build = this.elaborateContent();
    const terminates = this.elaborateTerminate();
    const { location } = this;
    const { value, namespaces, fallback } = this.code;
    const codeText = value && stringOf(value);
    return (context) => {
      const terminate = terminates(context);
      const content = build(context);
      const code = (codeText && resolveEQName(trim(codeText(context)), namespaces)) ?? fallback;
      if (!terminate && !context.run.settings.onMessage) return;
      const description = content.stringValue || (fallback === "XTMM9001" ? "An assertion failed" : "An empty message");
      const error = new Termination(code, description, { location, value: content });
      context.run.settings.onMessage?.({ content, terminate, error });
      if (terminate) throw error;
    };
  }

  /** An error in the content does not end the run: it becomes the message. */
  private elaborateContent(): Evaluator<XdmNode> {
    const content = this.content.expression.elaboratePush();
    return (context) => {
      const out = new Receiver();
      const error = attempt(content, context, out);
      if (error instanceof Termination) throw error;
      return documentOf(error ? [`The message could not be computed: ${error.message}`] : out.items);
    };
  }

  private elaborateTerminate(): Evaluator<boolean> {
    const terminate = stringOf(this.terminate);
    return (context) => {
      const value = terminate(context);
      const terminates = parseYesOrNo(value);
      if (terminates !== undefined) return terminates;
      throw this.error("XTDE0030", `The terminate attribute of xsl:message is ${quote(value)}; expected "yes" or "no"`);
    };
  }
}
