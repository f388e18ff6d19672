/**
 * Text and attributes that a stylesheet spells out, and so sends unchanged again and again. A serializer keeps with each
 * the bytes that it has written for it, so that it is escaped and encoded only once.
 */
import type { QName } from "../names/qname.ts";
import { isWhitespace } from "../whitespace.ts";

/** @internal What can be written from a recording. */
export class Recordable {
  /** The rules under which it was last written. */
  writtenBy: object | undefined = undefined;
  /** What those rules made of it, once they have written it twice. */
  recording: object | undefined = undefined;
}

/** @internal The text of a text node, which is not empty. */
export class FixedText extends Recordable {
  declare readonly isWhitespace: boolean;

  constructor(readonly value: string) {
    super();
    this.isWhitespace = isWhitespace(value);
  }
}

/** @internal The first attributes of the elements that one instruction makes. The names differ and have no namespace. */
export class FixedAttributes extends Recordable {
  constructor(readonly names: readonly QName[], readonly values: readonly string[]) {
    super();
  }

  has(key: string): boolean {
    const { names } = this;
    for (let i = 0; i < names.length; i++) if (names[i].key === key) return true;
    return false;
  }
}
