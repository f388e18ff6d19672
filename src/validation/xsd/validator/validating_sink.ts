import { type Rollback, Sink } from "../../../model/events/sink.ts";
import type { Namespaces } from "../../../model/names/namespaces.ts";
import type { QName } from "../../../model/names/qname.ts";
import type { Validator } from "./validator.ts";

/**
 * A validator as a `Sink`, for results. While a mark is live it holds the events back: so the validator never has to undo
 * anything, and a try inside an element cannot catch that element's errors.
 */
export class ValidatingSink extends Sink {
  private held: (() => void)[] | undefined = undefined;

  /** @param liveMarks How many marks may still be rolled back to, counting one that is being made. */
  constructor(private readonly validator: Validator, private readonly liveMarks: () => number) {
    super();
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    this.pass(() => this.validator.startElement(name, namespaces));
  }

  override attribute(name: QName, value: string, flags: number): void {
    this.pass(() => this.validator.attribute(name, value, flags));
  }

  override endElement(): void {
    this.pass(() => this.validator.endElement());
  }

  override text(value: string): void {
    this.pass(() => this.validator.text(value));
  }

  override rawText(value: string): void {
    this.pass(() => this.validator.text(value, true));
  }

  override comment(value: string): void {
    this.pass(() => this.validator.comment(value));
  }

  override processingInstruction(target: QName, value: string): void {
    this.pass(() => this.validator.processingInstruction(target, value));
  }

  override mark(): Rollback {
    if (this.liveMarks() === 1) this.flush();
    const held = this.held ??= [];
    const { length } = held;
    return () => held.length = length;
  }

  /** Ends the validation. */
  finish(): void {
    this.flush();
    this.validator.finish();
  }

  private pass(event: () => void): void {
    if (this.held && this.liveMarks() === 0) this.flush();
    if (this.held) this.held.push(event);
    else event();
  }

  private flush(): void {
    const { held } = this;
    this.held = undefined;
    held?.forEach((event) => event());
  }
}
