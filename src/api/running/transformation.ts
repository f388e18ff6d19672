/**
 * A transformation as a task, from the caller's options to its result. The public functions run it with or without
 * waiting.
 */

import type { Executable, Invocation, Results } from "../../invocation/executable.ts";
import type { UserFunction } from "../../instructions/components/user_function.ts";
import type { OutputConsumer } from "../../instructions/results/result_set.ts";
import { bytesIfBuffer, isBytes } from "../../model/built_in_objects.ts";
import { UNNAMED_MODE } from "../../model/names/reserved_names.ts";
import { count, head } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { type Chunk, type ChunkSource, readWhole } from "../../dynamic_context/streams/chunk_source.ts";
import type { Parameters } from "../../dynamic_context/xslt_state.ts";
import { outputParameters } from "../../serialize/parameters/parameters.ts";
import { isChunk } from "../../xml/chunks/joining.ts";
import type { Chunks } from "../../xml/resolver.ts";
import { borrow } from "../../model/tree/borrowed_bytes.ts";
import { domCopiesOf, fromValue, nameFrom, suppliedParameters } from "../values/from_javascript.ts";
import type { Params, TransformOptions } from "../options.ts";
import { ResultDocument, TransformResult } from "./result.ts";
import { readSource, type Source } from "../input/source.ts";

/** A source that is still to be read, as text or bytes. */
export class Chunked {
  constructor(readonly chunks: ChunkSource) {}
}

/** Whether a source is an iterator of chunks, such as a generator. An array is a value, like any other. */
export function isChunkIterator(source: unknown): source is Chunks {
  return typeof source === "object" && source !== null && Symbol.iterator in source && "next" in source;
}

/**
 * The task that runs a stylesheet on a source and builds the result.
 * @param onOutput Takes the place of the option of that name.
 */
export function* transformation(
  executable: Executable,
  run: Run,
  source: Source | Chunked | null | undefined,
  options: TransformOptions,
  onOutput: OutputConsumer | undefined,
): Task<TransformResult> {
  const { initialTemplate, initialMode, output, onResultDocument } = options;
  let results: Results;
  try {
    results = yield* executable.resume(run, {
      ...yield* inputFrom(executable, run, source, options),
      parameters: suppliedParameters(options.params, run),
      initialTemplate: initialTemplate === undefined ? undefined : nameFrom(initialTemplate),
      initialMode: initialMode === undefined || initialMode === "#default"
        ? initialMode
        : initialMode === "#unnamed"
        ? UNNAMED_MODE
        : nameFrom(initialMode),
      initialFunction: initialFunctionFrom(executable, run, options),
      templateParameters: parametersFrom(options.templateParams, run),
      tunnelParameters: parametersFrom(options.tunnelParams, run),
      baseOutputUri: options.baseOutputUri?.toString(),
      delivery: options.raw ? "raw" : "serialized",
      output: output &&
        outputParameters(Object.fromEntries(Object.entries(output).map(([name, value]) => [name, String(value)]))),
      onOutput,
      onResult: onResultDocument && ((uri, delivered) => onResultDocument(uri, new ResultDocument(delivered))),
    });
  } finally {
    if (source instanceof Chunked) source.chunks.close();
  }
  const { principal, secondary } = results;
  const result = new TransformResult(principal, secondary);
  if (!onOutput) return result;
  const rest = result.bytes();
  if (rest.length > 0 && !result.isAbsent) onOutput(rest);
  return new TransformResult({ ...principal, serialized: principal.serialized?.emptied() }, secondary);
}

/** The input of an invocation. XML is left unparsed for the run to read, since the run may stream it. */
function* inputFrom(
  executable: Executable,
  run: Run,
  source: Source | Chunked | null | undefined,
  options: TransformOptions,
): Task<Pick<Invocation, "source" | "selection" | "globalContextItem">> {
  const content = source instanceof Chunked ? source.chunks : bytesIfBuffer(source);
  if (options.sourceFormat !== "json" && (source instanceof Chunked || isChunk(content))) {
    // A raw result is read after the call, and a function item in it may hold nodes of the source where they cannot be
    // found and detached. So for a raw result the caller's bytes are copied now.
    const held = !isBytes(content) ? content : options.raw ? new Uint8Array(content) : borrow(content);
    return { source: { content: held as Chunk | ChunkSource, uri: options.baseUri?.toString() } };
  }
  const whole = source instanceof Chunked ? yield* readWhole(source.chunks, run.budget) : source;
  const selection = readSource(whole, options, run, (input, uri) => executable.source(input, uri, run));
  return {
    selection,
    globalContextItem: selection !== undefined && count(selection) === 1 ? head(selection) : undefined,
  };
}

function initialFunctionFrom(
  { compiled }: Executable,
  run: Run,
  { initialFunction }: TransformOptions,
): Invocation["initialFunction"] {
  if (initialFunction === undefined) return undefined;
  const { name: text, args = [] } = typeof initialFunction === "string" ? { name: initialFunction } : initialFunction;
  const name = nameFrom(text);
  const found = compiled.components.find<UserFunction>("function", name, args.length);
  const types = found?.implementation.signature.parameters;
  return { name, args: args.map((value, i) => fromValue(value, types?.[i], domCopiesOf(run))) };
}

function parametersFrom(params: Params | undefined, run: Run): Parameters | undefined {
  const supplied = suppliedParameters(params, run);
  return supplied && new Map([...supplied].map(([key, supply]) => [key, supply(undefined)]));
}
