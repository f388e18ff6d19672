/**
 * What the parser tells a DTD validator. Validity depends on much that a tree does not keep, such as references and
 * CDATA sections. The validator is handed to the parser, so a program that validates no DTD does not carry it.
 */
import type { Scanner } from "../scanner.ts";

/** One attribute of an attribute-list declaration (XML 3.3). */
export interface WrittenAttribute {
  readonly element: string;
  readonly name: string;
  /** The keyword of its type, or "enumeration". */
  readonly type: string;
  /** The name tokens of an enumeration, or the notations. */
  readonly choices: readonly string[];
  readonly keyword: "#REQUIRED" | "#IMPLIED" | "#FIXED" | undefined;
  /** The normalized default or fixed value. */
  readonly value: string | undefined;
}

/** Is told of each part of a document type declaration, once the scanner has passed it. */
export interface DeclarationObserver {
  /** @param position Where the declaration starts. */
  doctype(root: string, position: number): void;
  /** Called after the `<!`, `<![` or `(` that opens a declaration, a conditional section or a group. */
  opened(): void;
  /** Called after the `>`, `[` or `)` that belongs to the innermost of those. */
  closed(construct: "declaration" | "conditional section" | "group"): void;
  /** @param content The names, keywords and signs of its content specification. */
  element(name: string, content: readonly string[]): void;
  attribute(attribute: WrittenAttribute): void;
  notation(name: string): void;
  unparsedEntity(name: string, notation: string): void;
}

/** Is told of the root element and all that is in it. A position is one in the scanner's current bytes. */
export interface ContentObserver {
  startTag(name: string, position: number): void;
  /** @param value The value, normalized as CDATA. */
  attribute(name: string, value: string, position: number, isDefaulted: boolean): void;
  endOfAttributes(): void;
  /**
   * Called with each run of literal characters, which may be empty, while the scanner is at the markup or reference
   * that ends it. A parser that has to wait for input may call it again for the same markup.
   */
  characters(start: number, end: number): void;
  endElement(): void;
}

export interface Observers {
  readonly declarations?: DeclarationObserver;
  readonly content?: ContentObserver;
}

/** Makes the observers for one reading of one document. */
export type Observe = (scanner: Scanner) => Observers;
