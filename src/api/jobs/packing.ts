/** Turns the values, results and errors of a job into data that can be posted to another thread, and back. */
import { GraphReader } from "../../export/graph_reader.ts";
import { GraphWriter, Unwritable } from "../../export/graph_writer.ts";
import { formOf } from "../../export/forms.ts";
import { SYMBOLS } from "../../export/symbols.ts";
import type { DomCopies } from "../../dom/copy_in.ts";
import { isDomNode } from "../../dom/shape.ts";
import type { Delivered } from "../../instructions/results/result_set.ts";
import { isBytes, isDate, isJavaScriptMap, isPlainObject } from "../../model/built_in_objects.ts";
import { type Call, type Location, type SourceLocation, XsltError } from "../../model/error.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { encodingNamed } from "../../serialize/encodings.ts";
import { Serialized } from "../../serialize/serialized.ts";
import { workerError } from "../../threads/thread.ts";
import { ValidationError } from "../../validation/xsd/validator/errors.ts";
import { fromJavaScript, fromValue } from "../values/from_javascript.ts";
import { holdsTypedNode } from "../values/typed_input.ts";
import { XdmValue } from "../values/xdm_value.ts";
import { XmlNode } from "../values/xml_node.ts";

/** A JavaScript value in which an empty object stands for each part that only the engine can write. */
export interface PackedValue {
  readonly value: unknown;
  /** Those empty objects. Posting a message keeps the identities of the objects within it. */
  readonly placeholders: readonly object[];
  /** The sequences that they stand for, in one graph, so that the nodes of one tree stay in one tree. */
  readonly graph: Uint8Array | undefined;
}

/** A result: the fields of its `Serialized`, or the graph of a raw one. */
export type PackedResult =
  & { readonly isAbsent?: boolean }
  & (
    | { readonly serialized: ReturnType<Serialized["fields"]> }
    | { readonly graph: Uint8Array }
  );

export interface PackedError {
  readonly code: string;
  readonly description: string;
  readonly location: Location;
  readonly value: PackedValue | undefined;
  readonly calls: readonly Call[];
  readonly source: SourceLocation | undefined;
  readonly catchableDepth: number;
  /** The further fields of a `ValidationError`. */
  readonly fault: Pick<ValidationError, "path" | "found" | "expected"> | undefined;
  /** The cause, if it is an `XsltError`. */
  readonly cause: PackedError | undefined;
  /** The members of `errors` after the first. */
  readonly others: readonly PackedError[];
}

function writeGraph(value: unknown): Uint8Array {
  try {
    return new GraphWriter(SYMBOLS, { formOf: (part) => formOf(part, {}) }).write(value);
  } catch (error) {
    if (!(error instanceof Unwritable)) throw error;
    throw workerError("A function item cannot pass between threads. Use transformAsync");
  }
}

function readGraph<T>(graph: Uint8Array): T {
  return new GraphReader(graph, SYMBOLS).root() as T;
}

function refuseTypedNodes(value: unknown): void {
  if (!holdsTypedNode(value)) return;
  throw workerError("A validated node cannot pass between threads. Pass its text, with the option validation");
}

/** Copies the arrays, maps and plain objects of a value. An object for which `replace` has a replacement gets that. */
function copyOf(value: unknown, replace: (part: object) => unknown, copies = new Map<unknown, unknown>()): unknown {
  if (Object(value) !== value) return value;
  const known = copies.get(value) ?? replace(value as object);
  if (known !== undefined) return known;
  const copyPart = (part: unknown): unknown => copyOf(part, replace, copies);
  if (isJavaScriptMap(value)) {
    const map = new Map();
    copies.set(value, map);
    for (const [key, member] of value) map.set(copyPart(key), copyPart(member));
    return map;
  }
  const copy = Array.isArray(value) ? new Array(value.length) : Object.create(null);
  copies.set(value, copy);
  for (const [key, member] of Object.entries(value as object)) copy[key] = copyPart(member);
  return Array.isArray(value) ? copy : Object.setPrototypeOf(copy, Object.prototype);
}

function isContainer(value: object): boolean {
  return Array.isArray(value) || isJavaScriptMap(value) || isPlainObject(value) && !isDomNode(value);
}

/**
 * Packs whatever a parameter can be. It is a snapshot, which later changes to the value do not reach.
 * @param domCopies The DOM trees that have been copied already.
 */
export function packValue(value: unknown, domCopies?: DomCopies): PackedValue {
  const placeholders: object[] = [];
  const sequences: Sequence[] = [];
  refuseTypedNodes(value);
  const copy = copyOf(value, (part) => {
    if (isContainer(part)) return undefined;
    if (isBytes(part)) return new Uint8Array(part);
    if (isDate(part)) return new Date(part);
    if (part instanceof URL) return part.href;
    sequences.push(fromValue(part, undefined, domCopies));
    placeholders.push({});
    return placeholders.at(-1);
  });
  return { value: copy, placeholders, graph: sequences.length > 0 ? writeGraph(sequences) : undefined };
}

export function unpackValue({ value, placeholders, graph }: PackedValue): unknown {
  if (!graph) return value;
  const replacements = new Map(
    readGraph<Sequence[]>(graph).map((sequence, i) => [
      placeholders[i],
      sequence instanceof XdmNode ? new XmlNode(sequence) : new XdmValue(sequence),
    ]),
  );
  return copyOf(value, (part) => replacements.get(part) ?? (isContainer(part) ? undefined : part));
}

export function packResult({ serialized, value, parameters, uri, isAbsent }: Delivered): PackedResult {
  if (serialized) return { serialized: serialized.fields(), isAbsent };
  refuseTypedNodes(value !== undefined && new XdmValue(value));
  return { graph: writeGraph({ value, parameters, uri }), isAbsent };
}

export function unpackResult(result: PackedResult): Delivered {
  const { isAbsent } = result;
  if ("graph" in result) return { ...readGraph<Delivered>(result.graph), isAbsent };
  const { utf8, encoding, impliesMark, mediaType } = result.serialized;
  return {
    serialized: new Serialized(utf8, 0, encodingNamed(encoding), impliesMark, mediaType),
    parameters: {},
    isAbsent,
  };
}

export function packError(error: XsltError): PackedError {
  const { code, description, module, line, column, source, catchableDepth, cause } = error;
  return {
    code,
    description,
    location: { module, line, column },
    value: packErrorValue(error.value),
    calls: error.calls.map((call) => ({ ...call })),
    source: source && { ...source },
    catchableDepth,
    fault: error instanceof ValidationError
      ? { path: error.path, found: error.found, expected: error.expected }
      : undefined,
    cause: cause instanceof XsltError ? packError(cause) : undefined,
    others: error.errors.filter((other) => other !== error).map(packError),
  };
}

/** A value that cannot pass is replaced by its string, so that the error itself is not lost. */
function packErrorValue(value: unknown): PackedValue | undefined {
  try {
    return value === undefined ? undefined : packValue(value);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return packValue(String(value));
  }
}

/** @param cause What caused the error on this thread, if anything did. */
export function unpackError(
  packed: PackedError,
  cause: unknown = packed.cause && unpackError(packed.cause),
): XsltError {
  const { code, description, location, value, calls, source, catchableDepth, fault, others } = packed;
  const error = fault
    ? new ValidationError({ code, description, ...fault }, fault.path, location)
    : new XsltError(code, description, {
      location,
      value: value && unpackValue(value),
      ...cause !== undefined && { cause },
    });
  for (const call of calls) error.calls.push(call);
  if (source) error.noteSource(EMPTY, () => source);
  return error.adopt(fromJavaScript).escapeTo(catchableDepth).standFor([error, ...others.map((it) => unpackError(it))]);
}
