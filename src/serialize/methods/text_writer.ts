import type { FixedText } from "../../model/events/fixed_content.ts";
import type { Rollback } from "../../model/events/sink.ts";
import { Escaper, NO_ESCAPING, settledLength } from "../escaper.ts";
import type { OutputBuffer } from "../output_buffer.ts";
import { OutputFormat } from "../parameters/output_format.ts";
import type { OutputParameters } from "../parameters/parameters.ts";
import type { Serialized } from "../serialized.ts";
import { Serializer } from "../serializer.ts";

/** The rules of the text output method under some parameters (Serialization 3.1 section 8). */
export class TextFormat extends OutputFormat {
  declare readonly text: Escaper;

  constructor(parameters: OutputParameters) {
    super(parameters, "text/plain");
    this.text = new Escaper(this.withReferences(NO_ESCAPING), this.encoding, parameters);
  }
}

/** The text output method. */
export class TextWriter extends Serializer {
  /** With normalization, the text that is not written yet: a character may combine with the next. */
  declare private held: string | undefined;

  constructor(private readonly format: TextFormat, private readonly out: OutputBuffer) {
    super();
    this.held = format.text.form === undefined ? undefined : "";
  }

  override startElement(): void {}
  override attribute(): void {}
  override attributeSpan(): void {}
  override fixedAttributes(): void {}
  override endElement(): void {}
  override comment(): void {}
  override processingInstruction(): void {}

  override text(value: string): void {
    if (this.held === undefined) this.out.text(value, this.format.text.escapes);
    else this.held += value;
  }

  override fixedText(text: FixedText): void {
    if (this.held === undefined) this.format.text.writeFixed(this.out, text);
    else this.held += text.value;
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    if (this.held === undefined) this.out.span(bytes, start, end, this.format.text.escapes);
    else super.textSpan(bytes, start, end);
  }

  override mark(): Rollback {
    const held = this.held;
    const rollBack = this.out.mark();
    return () => {
      rollBack();
      this.held = held;
    };
  }

  override drain(): Uint8Array {
    const { held = "" } = this;
    const length = settledLength(held);
    if (length > 0) {
      this.format.text.write(this.out, held.slice(0, length));
      this.held = held.slice(length);
    }
    return this.format.drain(this.out);
  }

  override finish(): Serialized {
    if (this.held) this.format.text.write(this.out, this.held);
    return this.format.finish(this.out);
  }
}
