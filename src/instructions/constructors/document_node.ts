import type { Evaluator, Expression, Pusher } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { parseDouble } from "../../model/atomic/floating.ts";
import { Receiver } from "../../model/events/receiver.ts";
import type { Task } from "../../model/task.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { textDocument } from "../../model/tree/small_trees.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import { Kinds } from "../../model/types/item_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Typing } from "../../validation/xsd/typed_nodes/typing.ts";
import { NodeConstructor } from "./node_constructor.ts";
import { elaborateText } from "./text_content.ts";
import { disablesEscaping } from "./value_of.ts";

/** Makes a document node: `xsl:document` (XSLT 11.5), and the temporary tree of a variable (9.4). */
export class DocumentNode extends NodeConstructor {
  declare readonly content: Operand;
  private knownIsText: boolean | undefined = undefined;

  /** @param typing Without it, the content keeps its types. */
  constructor(content: Expression, readonly baseUri: string | undefined, readonly typing?: Typing) {
    super(DOCUMENT);
    this.content = this.operand(content, ABSORBED);
  }

  /** Whether the content is text with its escaping on. It must not be asked before the body has been optimised. */
  private get isOnlyText(): boolean {
    const { expression } = this.content;
    return this.knownIsText ??= expression.type.item.within(Kinds.TEXT) && !disablesEscaping(expression);
  }

  override surveyOperands(): void {
    void this.isOnlyText;
  }

  override elaboratePush(): Pusher {
    const content = this.content.expression.elaboratePush();
    const { baseUri, typing } = this;
    return (context, out) => {
      const into = this.open(out, context, baseUri);
      content(context, into);
      into.endDocument();
      typing?.leave(into);
    };
  }

  private open(out: Receiver, { run }: Context, baseUri: string | undefined): Receiver {
    const { typing } = this;
    const into = typing?.enter(out, DOCUMENT, run, baseUri) ?? out;
    into.startDocument(baseUri);
    if (typing) typing.opened(into, DOCUMENT);
    else into.keepTypes();
    return into;
  }

  override elaborateSequence(): Evaluator<XdmNode> {
    if (this.typing) return super.elaborateSequence() as Evaluator<XdmNode>;
    const { expression } = this.content;
    const { baseUri } = this;
    if (this.isOnlyText) {
      const text = elaborateText(expression);
      return (context) => textDocument(text(context), baseUri);
    }
    const content = expression.elaboratePush();
    return (context) => {
      const builder = new TreeBuilder(baseUri).startDocument();
      content(context, new Receiver(builder));
      return builder.finish();
    };
  }

  override elaborateString(): Evaluator<string> {
    return this.typing ? super.elaborateString() as Evaluator<string> : elaborateText(this.content.expression);
  }

  override elaborateNumber(): Evaluator<number> {
    const text = this.elaborateString();
    return (context) => parseDouble(text(context)) ?? NaN;
  }

  override elaborateResumable(): Resumable {
    const content = resumable(this.content.expression);
    const { baseUri, typing } = this;
    const open = (out: Receiver, context: Context): Receiver => this.open(out, context, baseUri);
    return pushing(function* (context, out): Task {
      const into = open(out, context);
      yield* content(context, into);
      into.endDocument();
      typing?.leave(into);
    });
  }
}
