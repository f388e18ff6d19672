import { isError } from "./built_in_objects.ts";
import { ERROR_NAMESPACE, JUTE_NAMESPACE } from "./names/namespace_uris.ts";
import { QName } from "./names/qname.ts";
import type { Sequence } from "./sequence.ts";

/** A place in a stylesheet module, a document or an XPath expression. */
export interface Location {
  /** The URI of the file, where it has one. */
  readonly module?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** Counted from 1, in characters. */
  readonly column?: number;
}

/** A template or function that was running when an error arose. */
export interface Call extends Location {
  /** For example `template match="order"` or `function f:total#1`. */
  readonly name: string;
  /** The path of the node that it was processing. */
  readonly node?: string;
}

/** The place of a node in a document that a run has read. */
export interface SourceLocation extends Location {
  /** For example `/shop/order[2]/@id`. */
  readonly path: string;
}

/** The optional parts of an {@linkcode XsltError}. */
export interface ErrorDetails {
  /** Where the fault is. */
  readonly location?: Location;
  /** What `$err:value` will hold. */
  readonly value?: unknown;
  /** The JavaScript exception behind the error. */
  readonly cause?: unknown;
}

/** Every failure of parsing, compiling or running, and every warning. */
export class XsltError extends Error {
  /** Always "XsltError". */
  override readonly name = "XsltError";
  /** `FOAR0001` in the standard error namespace, `Q{uri}local` outside it. */
  declare readonly code: string;
  /** What went wrong, without the code or the location. */
  declare readonly description: string;
  /** The third argument of `fn:error`, or the content of a terminating `xsl:message`. */
  declare value: unknown;
  /** The URI of the file that holds the fault. */
  module: string | undefined = undefined;
  /** The line of the fault, counted from 1. */
  line: number | undefined = undefined;
  /** The column of the fault, counted from 1. */
  column: number | undefined = undefined;
  /** For a dynamic error, the templates and functions that were running, innermost first. */
  readonly calls: Call[] = [];
  #errors: readonly XsltError[] | undefined = undefined;
  #catchableDepth = Infinity;
  #releasedItems: Sequence | undefined = undefined;
  #source: { readonly node: Sequence; readonly locate: () => SourceLocation } | undefined = undefined;
  readonly #givenName: QName | undefined;

  /** Makes an error. A string `code` has the form of {@linkcode XsltError.code}. */
  constructor(code: string | QName, description: string, details: ErrorDetails = {}) {
    // A JavaScript stack says nothing about the stylesheet, and capturing it is most of the cost of a caught error.
    const stackTraceLimit = Reflect.get(Error, "stackTraceLimit");
    Reflect.set(Error, "stackTraceLimit", 0);
    super(description, "cause" in details ? { cause: details.cause } : undefined);
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
    this.#givenName = typeof code === "string" ? undefined : code;
    this.code = typeof code === "string"
      ? code
      : code.uri === ERROR_NAMESPACE
      ? code.local
      : `Q{${code.uri}}${code.local}`;
    this.description = description;
    this.value = details.value;
    this.message = `${this.code}: ${description}`;
    this.locate(details.location);
  }

  /** For a failed compilation, all its errors, this one first. Otherwise this one alone. */
  get errors(): readonly XsltError[] {
    return this.#errors ?? [this];
  }

  /**
   * For an error or a warning of a run, the innermost node of a source document that a template or a loop was
   * processing. The first use in a document takes about as long as parsing it did.
   */
  get source(): SourceLocation | undefined {
    return this.#source?.locate();
  }

  /** @internal Records the node that was being processed, unless something closer to the fault has done so. */
  noteSource(node: Sequence, locate: () => SourceLocation): void {
    this.#source ??= { node, locate };
  }

  /** @internal Makes this error represent a failed compilation, whose errors are these. */
  standFor(errors: readonly XsltError[]): this {
    this.#errors = errors;
    return this;
  }

  /** @internal How many of the enclosing `TryCatch` expressions, counted from the outermost, may catch the error. */
  get catchableDepth(): number {
    return this.#catchableDepth;
  }

  /** @internal The code as `$err:code` gives it. */
  get qname(): QName {
    if (this.#givenName) return this.#givenName;
    return this.code.startsWith("Q{") ? QName.fromKey(this.code) : new QName(ERROR_NAMESPACE, this.code, "err");
  }

  /** @internal The value as `$err:value` gives it. */
  get items(): Sequence {
    return this.#releasedItems ?? (this.value ?? []) as Sequence;
  }

  /**
   * @internal Called as the error leaves the engine. Converts its `value` to JavaScript, and gives it the caller's
   * stack.
   */
  release(toJavaScript: (value: Sequence) => unknown): void {
    if (this.value !== undefined && this.#releasedItems === undefined) {
      this.#releasedItems = this.items;
      this.value = toJavaScript(this.#releasedItems);
    }
    // Converting the node makes its tree independent of the caller's bytes, in which its line is yet to be found.
    if (this.#source) toJavaScript(this.#source.node);
    Reflect.get(Error, "captureStackTrace")?.(this);
  }

  /** @internal Called as an error that the caller made enters the engine. Converts its `value` to a sequence. */
  adopt(fromJavaScript: (value: unknown) => Sequence): this {
    this.#releasedItems ??= fromJavaScript(this.value);
    return this;
  }

  /** @internal Records where the error arose, unless something closer to the fault has done so. */
  locate(location: Location | undefined): this {
    if (location === undefined || this.line !== undefined || this.module !== undefined) return this;
    this.module = location.module;
    this.line = location.line;
    this.column = location.column;
    const place = [this.module, this.line, this.column].filter((part) => part !== undefined).join(":");
    if (place !== "") this.message += ` (at ${place})`;
    return this;
  }

  /** @internal Hides the error from every `TryCatch` nested deeper than `depth`. */
  escapeTo(depth: number): this {
    this.#catchableDepth = Math.min(this.#catchableDepth, depth);
    return this;
  }
}

/** Throws an error; usable where an expression is needed. */
export function fail(code: string, description: string, location?: Location): never {
  throw new XsltError(code, description, { location });
}

/** Gives a caught exception a location, if it is an `XsltError` that has none. */
export function located(error: unknown, location: Location | undefined): unknown {
  return error instanceof XsltError ? error.locate(location) : error;
}

/** The code of an error that no specification defines. */
export function juteCode(local: string): string {
  return `Q{${JUTE_NAMESPACE}}${local}`;
}

/** Whether an exception is the JavaScript engine's report of a full stack. */
export function isStackOverflow(error: unknown): boolean {
  return isError(error) && !(error instanceof XsltError) &&
    /call stack|too much recursion|: Stack overflow$/i.test(error.message);
}

/** How engines and their `TextDecoder`s say that a value is too large. They do not agree on the class of the error. */
const TOO_LARGE =
  /^Invalid (string|.*array.*) length|size exceeded|allocation failed|exceeds maximum length|string longer than|^Out of memory|expression too large$/i;

/**
 * Rethrows an exception that reports a full stack or too large a value. It is for a `catch` that treats a failure as an
 * answer, such as "not supported", which those exceptions are not.
 */
export function rethrowExhaustion(error: unknown): void {
  if (exhaustion(error)) throw error;
}

/**
 * Rethrows every exception that `xsl:try` could not catch, such as an exceeded limit. It is for a `catch` that handles
 * dynamic errors.
 */
export function rethrowUncatchable(error: unknown): asserts error is XsltError {
  if (!(error instanceof XsltError) || error.catchableDepth === 0) throw error;
}

/** Runs an action, and throws an `XsltError` if it is too much for the JavaScript engine. */
export function withinCapacity<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw exhaustion(error) ?? error;
  }
}

/**
 * The error for an exception by which the JavaScript engine says that its stack is full or a value is too large for it;
 * undefined for any other. Neither can be caught, since they depend on the host.
 * @param callee The template or function that was running, if that is known.
 */
export function exhaustion(error: unknown, callee?: string): XsltError | undefined {
  if (isStackOverflow(error)) {
    const description = callee
      ? `Too many nested calls, the last of them to ${callee}. The recursion may be endless`
      : "The stack is full: a value, an expression or a recursion is nested too deeply";
    return new XsltError(juteCode("recursion"), description).escapeTo(0);
  }
  if (!isError(error) || error instanceof XsltError || !TOO_LARGE.test(error.message)) return undefined;
  return new XsltError("XPDY0130", `A value is too large to hold (${error.message})`, { cause: error }).escapeTo(0);
}

/** Formats a user's text for a message: in quotes, on one line, and cut short if long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}

/** A code point as messages show it, such as U+000B. */
export function unicodeNotation(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** A copy of an error with some text appended to its description. */
export function extended(error: XsltError, ending: string): XsltError {
  const description = error.description + (error.description.endsWith("?") ? ending.slice(1) : ending);
  return new XsltError(error.code, description, { location: error });
}
