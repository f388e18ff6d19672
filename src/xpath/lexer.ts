/** The tokens of XPath (XPath 3.1 appendix A.2). Keywords are names here: only the grammar can tell them apart. */
import { type Location, quote, XsltError } from "../model/error.ts";
import { NAME_CHARS, NAME_START_CHARS } from "../model/names/name_syntax.ts";
import { countBelow } from "../model/sorted.ts";
import { isSpace } from "../model/whitespace.ts";

/** Gives the place of an offset into the text of an expression. */
export type Locator = (offset: number) => Location;

/** A `name` is an EQName; a `wildcard` is `p:*`, `*:local` or `Q{uri}*`, while a lone `*` is a `symbol`. */
export type TokenKind = "name" | "wildcard" | "string" | "integer" | "decimal" | "double" | "symbol" | "end";

export interface Token {
  readonly kind: TokenKind;
  /** As written; a string keeps its quotes, so the text alone tells a keyword or symbol from any other token. */
  readonly text: string;
  readonly start: number;
}

const NCNAME = `[${NAME_START_CHARS}][${NAME_CHARS}]*`;
const NAME = new RegExp(`Q\\{[^{}]*\\}(?:${NCNAME}|\\*)|${NCNAME}(?::(?:${NCNAME}|\\*))?|\\*:${NCNAME}`, "uy");
/** A quicker pattern for a name that is all ASCII, as most are, and that the next character could not continue. */
const ASCII_NAME = /[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?(?![\w.:{\x80-\uffff-])/y;
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const SYMBOL = /!=|<=|>=|<<|>>|\|\||\/\/|::|:=|\.\.|=>|[!#$()*+,\-./:<=>?@[\]{|}~]/y;
/** The symbols that start no longer token. */
const LONE_SYMBOLS = "()[],$@";
/** What to write for the operators that people bring from other languages. */
const FOREIGN_OPERATORS = [["==", "="], ["&&", "and"], ["<>", "!="], ["%", "mod"]];
const QUOTE = 34;
const APOSTROPHE = 39;
const OPEN = 40;
const STAR = 42;
const DOT = 46;
const COLON = 58;
const AT = 64;

/** Places offsets by line and column in the text itself, for an expression that stands in no file. */
export function locatorOf(text: string): Locator {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const pairs = Array.from(text.matchAll(/[\u{10000}-\u{10FFFF}]/gu), ({ index }) => index);
  return (offset) => {
    const line = countBelow(lineStarts, offset + 1);
    const start = lineStarts[line - 1];
    return { line, column: offset - start + 1 - (countBelow(pairs, offset) - countBelow(pairs, start)) };
  };
}

/** A cursor over the tokens of a text. It reads no further than it must, so the text may go on with something else. */
export class Lexer {
  /** The current token. */
  declare token: Token;
  private following: Token | undefined = undefined;
  private firstFault: XsltError | undefined = undefined;

  /** @param isXPath1 Whether a name may follow a number directly, as in `6div 2`. */
  constructor(
    readonly text: string,
    readonly locate: Locator = locatorOf(text),
    start = 0,
    private readonly isXPath1 = false,
  ) {
    this.token = this.scan(start);
  }

  /** The token after the current one. */
  peek(): Token {
    return this.following ??= this.scan(this.token.start + this.token.text.length);
  }

  /** Moves on, and returns the token that was current. */
  next(): Token {
    const { token } = this;
    this.token = this.peek();
    this.following = undefined;
    return token;
  }

  /** Reads on from an offset, for the places where the grammar takes only the beginning of a token. */
  restartAt(offset: number): void {
    this.following = undefined;
    this.token = this.scan(offset);
  }

  /** Cuts the current token short; the rest of it is read again. */
  shorten(length: number): void {
    this.following = undefined;
    this.token = { ...this.token, text: this.token.text.slice(0, length) };
  }

  /** Whether the current token is this symbol or keyword. */
  is(text: string): boolean {
    return this.token.text === text;
  }

  /** Moves past this symbol or keyword, if it is next. */
  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  /** Ends the parsing of a whole text. */
  expectEnd(): void {
    if (this.token.kind !== "end") throw this.unexpected("an operator or the end of the expression");
    this.raiseFaults();
  }

  /** The syntax error for a current token that is not what the grammar needs. */
  unexpected(expected: string): XsltError {
    const found = this.token.kind === "end" ? "the end of the expression" : quote(this.token.text);
    return this.error("XPST0003", `Expected ${expected}, but found ${found}${this.hintAt(this.token.start)}`);
  }

  error(code: string, description: string, offset: number = this.token.start): XsltError {
    return new XsltError(code, description, { location: this.locate(offset) });
  }

  /** Notes an error that is not one of syntax. It is raised at the end, since a syntax error may be its real cause. */
  fault(code: string, description: () => string, offset: number): void {
    this.firstFault ??= this.error(code, description(), offset);
  }

  /** Raises the first error that {@linkcode Lexer.fault} noted, if any. */
  raiseFaults(): void {
    if (this.firstFault) throw this.firstFault;
  }

  private scan(from: number): Token {
    const { text } = this;
    const start = this.skipIgnorable(from);
    const code = text.charCodeAt(start);
    if (start >= text.length) return { kind: "end", text: "", start };
    if (code === QUOTE || code === APOSTROPHE) return { kind: "string", text: this.scanString(start), start };
    if (LONE_SYMBOLS.includes(text[start])) return { kind: "symbol", text: text[start], start };
    const mayBeName = code > AT || code === STAR;
    const name = mayBeName && (this.match(ASCII_NAME, start) ?? this.match(NAME, start));
    if (name) return { kind: name.endsWith("*") || name.startsWith("*") ? "wildcard" : "name", text: name, start };
    const number = code >= DOT && code < COLON && this.match(NUMBER, start);
    if (number) {
      if (!this.isXPath1 && text[start + number.length] !== "*" && this.match(NAME, start + number.length)) {
        throw this.error("XPST0003", "A number must be separated from the name that follows it", start);
      }
      return { kind: /e/i.test(number) ? "double" : number.includes(".") ? "decimal" : "integer", text: number, start };
    }
    const symbol = this.match(SYMBOL, start);
    if (symbol) return { kind: "symbol", text: symbol, start };
    const char = String.fromCodePoint(text.codePointAt(start)!);
    throw this.error("XPST0003", `The character ${quote(char)} is not allowed here${this.hintAt(start)}`, start);
  }

  /** The end of a message about an operator of another language that covers this offset, if there is one. */
  private hintAt(offset: number): string {
    const covers = (text: string): boolean =>
      this.text.startsWith(text, offset) || this.text.endsWith(text, offset + 1);
    const found = FOREIGN_OPERATORS.find(([foreign]) => covers(foreign));
    return found ? `. Write "${found[1]}" for "${found[0]}"` : "";
  }

  private match(pattern: RegExp, start: number): string | undefined {
    pattern.lastIndex = start;
    return pattern.test(this.text) ? this.text.slice(start, pattern.lastIndex) : undefined;
  }

  private scanString(start: number): string {
    const { text } = this;
    const delimiter = text[start];
    let end = start;
    do {
      end = text.indexOf(delimiter, end + 1) + 1;
      if (end === 0) throw this.error("XPST0003", `This string is never closed with ${delimiter}`, start);
    } while (text[end] === delimiter);
    return text.slice(start, end);
  }

  /** The offset after any whitespace and comments, which nest. */
  private skipIgnorable(offset: number): number {
    const { text } = this;
    for (let depth = 0, opening = 0;; offset++) {
      const code = text.charCodeAt(offset);
      if (code === OPEN && text.charCodeAt(offset + 1) === COLON) {
        if (depth++ === 0) opening = offset;
        offset++;
      } else if (depth === 0) {
        if (!isSpace(code)) return offset;
      } else if (text.startsWith(":)", offset)) {
        depth--;
        offset++;
      } else if (offset >= text.length) throw this.error("XPST0003", 'This comment is never closed with ":)"', opening);
    }
  }
}

/** The value of a string literal. */
export function stringOf({ text }: Token): string {
  const value = text.slice(1, -1);
  return value.includes(text[0]) ? value.replaceAll(text[0] + text[0], text[0]) : value;
}
