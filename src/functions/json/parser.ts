/** Parses JSON (RFC 7159) to events, without recursion. */
import { fail, quote } from "../../model/error.ts";
import { limitError } from "../../model/limits.ts";
import { isSpace } from "../../model/whitespace.ts";
import { ESCAPE_SEQUENCE, unescapeJson } from "./escapes.ts";

/** What the parser sends its events to. In an object, each value follows its `key`. */
export interface JsonHandler {
  open(isObject: boolean): void;
  close(isObject: boolean): void;
  key(name: string): void;
  string(value: string): void;
  /** A number, as it was written. */
  number(text: string): void;
  boolean(value: boolean): void;
  null(): void;
}

export interface JsonOptions {
  /** Whether to allow a trailing comma, an unquoted key, leading zeroes, and control characters in a string. */
  readonly liberal: boolean;
  /** Turns the characters of a string that holds anything unusual into those to deliver. */
  readonly deliver: (characters: string) => string;
  /** How deeply arrays and objects may nest. */
  readonly depth?: number;
}

const DEFAULT_JSON_DEPTH = 10_000;

const QUOTE = 0x22;
const PLUS = 0x2B;
const COMMA = 0x2C;
const MINUS = 0x2D;
const DOT = 0x2E;
const ZERO = 0x30;
const COLON = 0x3A;
const BACKSLASH = 0x5C;
const OPEN_ARRAY = 0x5B;
const CLOSE_ARRAY = 0x5D;
const OPEN_OBJECT = 0x7B;
const CLOSE_OBJECT = 0x7D;
const LOWER_E = 0x65;
const ESCAPE = new RegExp(ESCAPE_SEQUENCE, "y");
const WORD = /[\w$-]+/y;

export function parseJson(text: string, handler: JsonHandler, options: JsonOptions): void {
  new JsonParser(text, handler, options).parse();
}

class JsonParser {
  declare private at: number;

  constructor(
    private readonly text: string,
    private readonly handler: JsonHandler,
    private readonly options: JsonOptions,
  ) {
    this.at = text.startsWith("\uFEFF") ? 1 : 0;
  }

  parse(): void {
    const { handler } = this;
    const { liberal, depth = DEFAULT_JSON_DEPTH } = this.options;
    /** This stack holds the bracket that will close each open array or object. */
    const closers: number[] = [];
    do {
      if (closers.length > 0 && closers[closers.length - 1] === CLOSE_OBJECT) this.readKey();
      const first = this.peek();
      if (first === OPEN_OBJECT || first === OPEN_ARRAY) {
        const closer = first === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
        if (closers.push(closer) > depth) throw limitError("depth", `The JSON is nested more than ${depth} deep`);
        this.at++;
        handler.open(first === OPEN_OBJECT);
        if (this.peek() !== closer) continue;
      } else this.readScalar(first);
      while (closers.length > 0) {
        const closer = closers[closers.length - 1];
        if (this.take(COMMA) && !(liberal && this.peek() === closer)) break;
        if (!this.take(closer)) this.expected(`"," or "${String.fromCharCode(closer)}"`);
        handler.close(closers.pop() === CLOSE_OBJECT);
      }
    } while (closers.length > 0);
    if (this.peek() >= 0) this.expected("the end of the text");
  }

  /** The code unit at an offset, or -1 at the end. */
  private unitAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : -1;
  }

  /** Skips whitespace, and returns the code unit after it. */
  private peek(): number {
    let unit = this.unitAt(this.at);
    while (unit <= 0x20 && isSpace(unit)) unit = this.unitAt(++this.at);
    return unit;
  }

  private take(unit: number): boolean {
    if (this.peek() !== unit) return false;
    this.at++;
    return true;
  }

  private takeWord(word: string): boolean {
    if (!this.text.startsWith(word, this.at)) return false;
    this.at += word.length;
    return true;
  }

  private readKey(): void {
    if (this.peek() === QUOTE) this.handler.key(this.readString());
    else {
      const word = this.options.liberal ? this.match(WORD, this.at) : undefined;
      if (word === undefined) this.expected("a key in quotation marks");
      this.at += word.length;
      this.handler.key(word);
    }
    if (!this.take(COLON)) this.expected('":"');
  }

  private readScalar(first: number): void {
    const handler = this.handler;
    if (first === QUOTE) handler.string(this.readString());
    else if (first === MINUS || isDigit(first)) handler.number(this.readNumber());
    else if (this.takeWord("true")) handler.boolean(true);
    else if (this.takeWord("false")) handler.boolean(false);
    else if (this.takeWord("null")) handler.null();
    else this.expected("a value");
  }

  private readString(): string {
    const text = this.text;
    const start = this.at + 1;
    let at = start;
    let isPlain = true;
    for (;; at++) {
      const unit = this.unitAt(at);
      if (unit === QUOTE) break;
      if (unit >= 0x20 && unit !== BACKSLASH && (unit < 0x7F || (unit > 0x9F && unit < 0xD800))) continue;
      isPlain = false;
      this.at = at;
      if (unit === BACKSLASH) at += (this.match(ESCAPE, at) ?? this.expected("an escape sequence")).length - 1;
      else if (unit < 0) this.expected("the quotation mark that ends the string");
      else if (unit < 0x20 && !this.options.liberal) this.expected("an escape sequence for the control character");
    }
    this.at = at + 1;
    return isPlain ? text.slice(start, at) : this.options.deliver(unescapeJson(text.slice(start, at)));
  }

  private readNumber(): string {
    const start = this.at;
    if (this.unitAt(this.at) === MINUS) this.at++;
    if (this.unitAt(this.at) === ZERO && !this.options.liberal) this.at++;
    else this.readDigits();
    if (this.unitAt(this.at) === DOT) {
      this.at++;
      this.readDigits();
    }
    if ((this.unitAt(this.at) | 0x20) === LOWER_E) {
      const sign = this.unitAt(++this.at);
      if (sign === PLUS || sign === MINUS) this.at++;
      this.readDigits();
    }
    return this.text.slice(start, this.at);
  }

  private readDigits(): void {
    if (!isDigit(this.unitAt(this.at))) this.expected("a digit");
    while (isDigit(this.unitAt(this.at))) this.at++;
  }

  private match(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text)?.[0];
  }

  private expected(what: string): never {
    const { text, at } = this;
    const lines = text.slice(0, at).split("\n");
    const column = [...lines.at(-1)!].length + 1;
    const found = at < text.length ? quote(text.slice(at, at + 20)) : "the end of the text";
    return fail(
      "FOJS0001",
      `Expected ${what} at line ${lines.length}, column ${column} of the JSON, but found ${found}`,
    );
  }
}

function isDigit(unit: number): boolean {
  return unit >= ZERO && unit <= ZERO + 9;
}
