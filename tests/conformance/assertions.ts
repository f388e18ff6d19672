/** Judging a result by the assertions of the qt3 and xslt30 catalogs. */
import { effectiveBoolean, stringValue } from "../../src/model/accessors.ts";
import { XsltError } from "../../src/model/error.ts";
import { ERROR_NAMESPACE } from "../../src/model/names/namespace_uris.ts";
import { count, head, type Sequence, toArray } from "../../src/model/sequence.ts";
import type { XdmNode } from "../../src/model/tree/node.ts";
import { outputParameters } from "../../src/serialize/parameters/parameters.ts";
import { serializeSequence } from "../../src/serialize/serialize.ts";
import { decodeText } from "../../src/xml/decode.ts";
import { canonicalXml } from "./canonical_xml.ts";
import type { Entry } from "./catalog.ts";
import { difference, mismatch, showError, showValue } from "./mismatch.ts";

/** What assertions are about. The first two methods throw the error that the case raises. */
export interface Subject {
  value(): Sequence;
  serialized(): string;
  /** Whether serializing is part of the case, so that an expected error may come from that. */
  readonly serializes?: boolean;
  messages?(): readonly XdmNode[];
  warnings?(): readonly XsltError[];
  resultDocument?(uri: string): Subject | undefined;
}

/** What differs between the suites. */
export interface Dialect {
  /** Evaluates the XPath of an assertion, with `$result` bound. */
  evaluate(expression: string, result: Sequence, assertion: Entry): Sequence;
  /** Whether `assert-string-value` normalizes space unless it says otherwise. */
  readonly normalizesSpace: boolean;
}

const PLAIN_XML = outputParameters({ method: "xml", indent: "no", "omit-xml-declaration": "yes" });
const XML_11 = outputParameters({ method: "xml", indent: "no", version: "1.1", "undeclare-prefixes": "yes" });

/** The value as XML, as `assert-xml` defines it. */
export function plainXml(value: Sequence): string {
  return serializeSequence(value, PLAIN_XML).output;
}

/** What an action returns, or the `XsltError` that it throws. */
export function outcomeOf<T>(action: () => T): T | XsltError {
  try {
    return action();
  } catch (error) {
    if (error instanceof XsltError) return error;
    throw error;
  }
}

/** What is wrong with the subject, or undefined if the assertion holds. */
export function judge(assertion: Entry, subject: Subject, dialect: Dialect): string | undefined {
  const verdict = outcomeOf(() => test(assertion, subject, dialect));
  return verdict instanceof XsltError ? mismatch(describe(assertion), showError(verdict)) : verdict;
}

function describe(assertion: Entry): string {
  const parts = assertion.all().map(describe).join(", ");
  return `${assertion.kind} ${parts ? `(${parts})` : assertion.get("code") ?? assertion.get("file") ?? assertion.text}`;
}

/** Like {@linkcode judge}, but throws an unexpected error, so that `not` cannot take it for success. */
function test(assertion: Entry, subject: Subject, dialect: Dialect): string | undefined {
  const parts = assertion.all();
  const unless = (holds: boolean, actual: () => string) => holds ? undefined : mismatch(describe(assertion), actual());
  switch (assertion.kind) {
    case "result":
    case "all-of":
      return parts.values().map((part) => test(part, subject, dialect)).find((failure) => failure !== undefined);
    case "any-of": {
      const failures = parts.map((part) => outcomeOf(() => test(part, subject, dialect)));
      if (failures.includes(undefined)) return undefined;
      const error = failures.find((failure) => failure instanceof XsltError);
      if (error) throw error;
      return `${failures[0]}\nor       ${parts.slice(1).map(describe).join(" or ").slice(0, 200)}`;
    }
    case "not":
      return unless(test(parts[0], subject, dialect) !== undefined, () => showValue(subject.value()));
    case "error":
    case "assert-serialization-error": {
      const code = expectedCode(assertion);
      const serializes = assertion.kind !== "error" || subject.serializes || code.startsWith("SE");
      const outcome = outcomeOf(() => serializes ? subject.serialized() : subject.value());
      if (!(outcome instanceof XsltError)) return unless(false, () => showValue(outcome));
      return unless(code === "*" || code === outcome.code, () => showError(outcome));
    }
    case "assert-string-value": {
      const normalizes = assertion.flag("normalize-space") ?? dialect.normalizesSpace;
      const normalize = (text: string) => normalizes ? text.split(/[ \t\r\n]+/).filter(Boolean).join(" ") : text;
      return difference(normalize(assertion.text), normalize(toArray(subject.value()).map(stringValue).join(" ")));
    }
    case "assert-xml": {
      const ignorePrefixes = assertion.flag("ignore-prefixes");
      const isXml11 = assertion.get("xml-version") === "1.1";
      const actual = isXml11 ? serializeSequence(subject.value(), XML_11).output : plainXml(subject.value());
      const expected = expectedText(assertion).replace(/^(?!<\?xml\s)/, isXml11 ? '<?xml version="1.1"?>' : "");
      return difference(canonicalXml(expected, ignorePrefixes), canonicalXml(actual, ignorePrefixes));
    }
    case "assert-serialization":
      return compareSerialization(assertion, subject.serialized());
    case "serialization-matches": {
      const output = subject.serialized();
      const operands = [output, expectedText(assertion), assertion.get("flags") ?? ""];
      const matches = dialect.evaluate("matches($result[1], $result[2], $result[3])", operands, assertion);
      return unless(head(matches) === true, () => output);
    }
    case "assert-message": {
      const messages = subject.messages!();
      const satisfies = (message: XdmNode) =>
        judge(parts[0], { value: () => message, serialized: () => plainXml(message) }, dialect) === undefined;
      return unless(messages.some(satisfies), () => `the messages ${showValue(messages)}`);
    }
    case "assert-warning":
      return unless(subject.warnings!().length > 0, () => "no warning");
    case "assert-result-document": {
      const uri = assertion.get("uri")!;
      const document = subject.resultDocument!(uri);
      return document ? test(parts[0], document, dialect) : mismatch(`the result document ${uri}`, "none");
    }
    default:
      return unless(holdsOfValue(assertion, subject.value(), dialect), () => showValue(subject.value()));
  }
}

function holdsOfValue(assertion: Entry, value: Sequence, dialect: Dialect): boolean {
  const { text } = assertion;
  const holds = (expression: string) => effectiveBoolean(dialect.evaluate(expression, value, assertion));
  switch (assertion.kind) {
    case "assert":
      return holds(text);
    case "assert-true":
    case "assert-false":
      return count(value) === 1 && head(value) === (assertion.kind === "assert-true");
    case "assert-empty":
      return count(value) === 0;
    case "assert-count":
      return count(value) === Number(text);
    case "assert-type":
      return holds(`$result instance of ${text}`);
    case "assert-eq":
      // The catalog's schema lets an untyped value stand for a number, as "=" does.
      return count(value) === 1 &&
        holds(`not($result instance of function(*)) and ($result = (${text}) or deep-equal($result, (${text})))`);
    case "assert-deep-eq":
      return holds(`deep-equal($result, (${text}))`);
    case "assert-permutation":
      return holds(`let $expected := (${text}) return count($result) eq count($expected) and
        (every $item in $expected satisfies count($result[deep-equal(., $item)]) eq count($expected[deep-equal(., $item)]))`);
    default:
      throw new Error(`Cannot judge the assertion ${assertion.kind}`);
  }
}

/** In the form of `XsltError.code`. */
function expectedCode(assertion: Entry): string {
  const code = assertion.get("code")!;
  const [, prefix, local] = /^([\w.-]+):(.*)/.exec(code) ?? [];
  const expanded = prefix ? `Q{${assertion.node.namespaces.uriFor(prefix)}}${local}` : code;
  return expanded.replace(`Q{${ERROR_NAMESPACE}}`, "");
}

function expectedText(assertion: Entry): string {
  const { file } = assertion;
  return file ? decodeText(Deno.readFileSync(file), assertion.get("encoding")) : assertion.text;
}

/** The text must be the same. Only line endings may differ, since a checkout can change those of the expected file. */
function compareSerialization(assertion: Entry, output: string): string | undefined {
  const [expected, actual] = [expectedText(assertion), output].map((text) => text.replaceAll("\r\n", "\n"));
  return difference(expected, actual);
}
