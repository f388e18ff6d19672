/** The string value of some content, computed without building its nodes. */
import { Block } from "../../expressions/control/block.ts";
import type { Evaluator, Expression } from "../../expressions/expression.ts";
import { Receiver } from "../../model/events/receiver.ts";
import { type Rollback, Sink } from "../../model/events/sink.ts";
import { Kinds } from "../../model/types/item_type.ts";

/** Keeps the text and nothing else. */
class TextSink extends Sink {
  value = "";

  override text(value: string): void {
    this.value += value;
  }

  override mark(): Rollback {
    const { value } = this;
    return () => this.value = value;
  }

  override startElement(): void {}
  override attribute(): void {}
  override attributeSpan(): void {}
  override endElement(): void {}
  override comment(): void {}
  override processingInstruction(): void {}
}

/** Elaborates to the string value that a document node with this content would have. */
export function elaborateText(content: Expression): Evaluator<string> {
  const { type } = content;
  if (type.item.within(Kinds.TEXT) && !type.allowsMany) {
    const string = content.elaborateString();
    return type.allowsZero ? (context) => string(context) ?? "" : string as Evaluator<string>;
  }
  if (type.item.within(Kinds.TEXT) && content instanceof Block) {
    const parts = content.operands().map(({ expression }) => elaborateText(expression));
    return (context) => {
      let text = "";
      for (let i = 0; i < parts.length; i++) text += parts[i](context);
      return text;
    };
  }
  const push = content.elaboratePush();
  return (context) => {
    const sink = new TextSink();
    push(context, new Receiver(sink));
    return sink.value;
  };
}
