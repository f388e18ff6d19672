/** The results of a run, and how they are delivered (XSLT 2.3.6 and 25). */
import { fail } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { Pause } from "../../dynamic_context/tasks/fiber.ts";
import { normalizeSequence } from "../../serialize/normalization.ts";
import { outputLimitError } from "../../serialize/output_buffer.ts";
import { mergeParameters, type OutputParameters } from "../../serialize/parameters/parameters.ts";
import { openSerializer, type Serialized, serializeSequence, writesDocument } from "../../serialize/serialize.ts";
import type { Serializer } from "../../serialize/serializer.ts";

/**
 * The form in which the caller wants the results: "serialized" for bytes, "raw" for items, and "declared" for a tree
 * where `build-tree` is on. "document" is like "declared", except that the principal result is always a tree.
 */
export type ResultForm = "serialized" | "raw" | "declared" | "document";

/** One result. It has `serialized` or `value`, as the caller asked. */
export interface Delivered {
  readonly serialized?: Serialized;
  readonly value?: Sequence;
  readonly parameters: OutputParameters;
  /** The URI of a result that has a `value`, or "" if it has none. */
  readonly uri?: string;
  /** Set on a principal result that is empty while there are secondary ones, and so should not be stored (2.3.6.2). */
  readonly isAbsent?: boolean;
}

/** Sends the items of a result to a receiver. */
export type Producer = (out: Receiver) => Task<unknown>;

/** Takes some bytes of a result. It returns a promise if the run should wait for that before it goes on. */
export type OutputConsumer = (bytes: Uint8Array) => Promise<unknown> | undefined;

/** A result under construction. */
interface Destination {
  readonly out: Receiver;
  finish(): Delivered;
}

const create = (run: Run): ResultSet => new ResultSet(run);

/** The results of one run. The principal result has the base output URI, or "" if there is none. */
export class ResultSet {
  delivery: ResultForm = "serialized";
  baseOutputUri: string | undefined = undefined;
  /** The caller's parameters for the principal result. */
  overrides: OutputParameters | undefined = undefined;
  /** What `redirect:write` has written, by URI. */
  readonly redirected: Map<string, readonly XdmNode[]> = new Map();
  /** Takes each secondary result as it is finished. */
  onResult: ((uri: string, result: Delivered) => void) | undefined = undefined;
  /** Takes the bytes of the principal result that are final, each time that more of a streamed document is read. */
  onOutput: OutputConsumer | undefined = undefined;
  /**
   * The results by URI, in the order in which they were begun. An entry is undefined until it is complete, and stays so
   * if it is passed to `onResult`.
   */
  private readonly results = new Map<string, Delivered | undefined>();
  private bytesWritten = 0;

  constructor(readonly run: Run) {}

  static of(run: Run): ResultSet {
    return run.store(create);
  }

  get principalUri(): string {
    return this.baseOutputUri ?? "";
  }

  /** Runs the whole transformation, and returns its principal result and all the others. */
  *produceAll(
    parameters: OutputParameters,
    produce: Producer,
  ): Task<{ principal: Delivered; secondary: Map<string, Delivered> }> {
    const uri = this.principalUri;
    const { out, finish } = this.open(uri, parameters);
    const { written } = out;
    yield* produce(out);
    const explicit = this.results.get(uri);
    const isEmpty = out.written === written && out.items.length === 0;
    if (explicit && !isEmpty) {
      fail("XTDE1490", "An xsl:result-document wrote the principal result, so nothing else can be written to it");
    }
    this.results.delete(uri);
    const principal = explicit ?? (isEmpty && this.results.size > 0 ? { ...finish(), isAbsent: true } : finish());
    return { principal, secondary: this.onResult ? new Map() : this.results as Map<string, Delivered> };
  }

  /** Makes the result at a URI. If that fails, it is as if it had not been begun. */
  *write(uri: string, parameters: OutputParameters, produce: Producer): Task {
    const { documents } = this.run;
    if (this.results.has(uri)) fail("XTDE1490", `There is already a result at ${uri || "the base output URI"}`);
    if (uri !== this.principalUri && documents.wasRead(uri)) {
      fail("XTDE1500", `The run has read ${uri}, so it cannot write a result there`);
    }
    this.results.set(uri, undefined);
    if (uri !== this.principalUri) documents.written.add(uri);
    try {
      yield* this.overwrite(uri, parameters, produce);
    } catch (error) {
      this.results.delete(uri);
      documents.written.delete(uri);
      throw error;
    }
  }

  /** Makes the result at a URI, in place of any that is there. */
  *overwrite(uri: string, parameters: OutputParameters, produce: Producer): Task {
    const { out, finish } = this.open(uri, parameters);
    yield* produce(out);
    const delivered = finish();
    const { onResult } = this;
    const handsOn = onResult !== undefined && uri !== this.principalUri;
    this.results.set(uri, handsOn ? undefined : delivered);
    if (handsOn) onResult(uri, delivered);
  }

  private open(uri: string, given: OutputParameters): Destination {
    const { delivery, overrides } = this;
    const limit = this.run.budget.limits.outputBytes;
    const isPrincipal = uri === this.principalUri;
    const parameters = overrides && isPrincipal ? mergeParameters(given, overrides) : given;
    const { itemSeparator } = parameters;
    const buildTree = delivery !== "raw" &&
      ((delivery === "document" && isPrincipal) || (parameters.buildTree ?? writesDocument(parameters)));
    if (delivery === "serialized" && writesDocument(parameters) && itemSeparator === undefined) {
      const serializer = openSerializer(parameters, limit);
      const out = new Receiver(serializer, true);
      // Inside xsl:try, an xsl:result-document may yet be taken back.
      if (isPrincipal && this.run.tryDepth === 0) this.streamOut(serializer, out);
      return {
        out,
        finish: (): Delivered => {
          if (isPrincipal) this.run.flush = undefined;
          return this.counted(serializer.finish(), parameters);
        },
      };
    }
    if (delivery !== "serialized" && buildTree && itemSeparator === undefined) {
      const builder = new TreeBuilder(uri || undefined).startDocument();
      return { out: new Receiver(builder, true), finish: () => ({ value: builder.finish(), parameters, uri }) };
    }
    const out = new Receiver();
    const finish = (): Delivered => {
      const value = buildTree ? treeOf(out.items, itemSeparator, uri) : out.items;
      if (delivery !== "serialized") return { value, parameters, uri };
      return this.counted(serializeSequence(value, parameters, limit), parameters);
    };
    return { out, finish };
  }

  private streamOut(serializer: Serializer, out: Receiver): void {
    const { onOutput, run } = this;
    const { written } = out;
    run.flush = onOutput && (() => {
      // Nothing is flushed while the implicit result is empty, since xsl:result-document may still write the principal
      // result.
      const bytes = out.marks === 0 && out.written > written ? serializer.drain() : undefined;
      const ready = bytes?.length ? onOutput(bytes) : undefined;
      return ready && new Pause(ready);
    });
  }

  /** The limit on output is for all results together. */
  private counted(serialized: Serialized, parameters: OutputParameters): Delivered {
    const { outputBytes = Infinity } = this.run.budget.limits;
    this.bytesWritten += serialized.size;
    if (this.bytesWritten > outputBytes) throw outputLimitError(outputBytes);
    return { serialized, parameters };
  }
}

/** The document that a raw result stands for (XSLT 2.3.6.1). */
export function treeOf(items: Sequence, itemSeparator: string | undefined, uri: string): XdmNode {
  const builder = new TreeBuilder(uri || undefined).startDocument();
  normalizeSequence(items, itemSeparator, new Receiver(builder));
  return builder.finish();
}
