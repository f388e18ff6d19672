import type { QName } from "../../../model/names/qname.ts";
import { NO_NAME } from "../../../model/tree/small_trees.ts";
import { NO_BYTES } from "../../../model/tree/tree.ts";
import { decodeSpan } from "../../../model/utf8.ts";
import type { SimpleType } from "../components/simple_type.ts";
import type { SimpleValue } from "../values/value_space.ts";
import type { NodePosition } from "./open_element.ts";

/**
 * The text of an attribute or an element while it is checked. It stays a span of UTF-8 until a string is needed. The
 * objects are reused.
 */
export class LexicalValue {
  /** For an attribute, its name, where it is, and its ID flags. */
  name: QName = NO_NAME;
  nodePosition: NodePosition = 0;
  flags = 0;
  bytes = NO_BYTES;
  start = 0;
  end = 0;
  /** The text as a string. Undefined while the text is held as the span. */
  string: string | undefined = undefined;
  /** For an attribute, whether it was assessed. One that has no declaration is not. */
  isAssessed = false;
  /** The type that it was found valid for. */
  type: SimpleType | undefined = undefined;
  /** Its value, if that had to be worked out. */
  value: SimpleValue | undefined = undefined;

  setSpan(bytes: Uint8Array, start: number, end: number): void {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.string = undefined;
  }

  get isEmpty(): boolean {
    return this.string === undefined ? this.start === this.end : this.string === "";
  }

  get text(): string {
    return this.string ?? decodeSpan(this.bytes, this.start, this.end);
  }
}
