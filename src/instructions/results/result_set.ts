/** The results of a run, and how they are delivered (XSLT 2.3.6 and 25). */
import { fail } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import type { Run } from "../../runtime/run.ts";
import { normalizeSequence } from "../../serialize/normalization.ts";
import { outputLimitError } from "../../serialize/output_buffer.ts";
import { mergeParameters, type OutputParameters } from "../../serialize/parameters.ts";
import { openSerializer, type Serialized, serializeSequence, writesDocument } from "../../serialize/serialize.ts";

/**
 * What the caller wants of the results: their bytes, their items, or a tree for each whose `build-tree` is on. That is
 * "declared"; "document" is the same, except that the principal result is always a tree.
 */
export type Delivery = "serialized" | "raw" | "declared" | "document";

/** One result. It has `serialized` or `value`, as the caller asked. */
export interface Delivered {
  readonly serialized?: Serialized;
  readonly value?: Sequence;
  readonly parameters: OutputParameters;
  /** Set on a principal result that is empty while there are secondary ones, and so should not be stored (2.3.6.2). */
  readonly isAbsent?: boolean;
}

/** Sends the items of a result to a receiver. */
export type Producer = (out: Receiver) => void;

/** A result under construction. */
interface Destination {
  readonly out: Receiver;
  finish(): Delivered;
}

const create = (run: Run): ResultSet => new ResultSet(run);

/** The results of one run. The principal result has the base output URI, or "" if there is none. */
export class ResultSet {
  delivery: Delivery = "serialized";
  baseOutputUri: string | undefined = undefined;
  /** The caller's parameters for the principal result. */
  overrides: OutputParameters | undefined = undefined;
  /** What `redirect:write` has written, by URI. */
  readonly redirected: Map<string, readonly XdmNode[]> = new Map();
  /** By URI, in the order in which they were begun; undefined until they are complete. */
  private readonly results = new Map<string, Delivered | undefined>();
  private bytesWritten = 0;

  constructor(private readonly run: Run) {}

  static of(run: Run): ResultSet {
    return run.store(create);
  }

  get principalUri(): string {
    return this.baseOutputUri ?? "";
  }

  /** Runs the whole transformation, and returns its principal result and all the others. */
  produceAll(
    parameters: OutputParameters,
    produce: Producer,
  ): { principal: Delivered; secondary: Map<string, Delivered> } {
    const uri = this.principalUri, { out, finish } = this.open(uri, parameters), { written } = out;
    produce(out);
    const explicit = this.results.get(uri), isEmpty = out.written === written && out.items.length === 0;
    if (explicit && !isEmpty) {
      fail("XTDE1490", "An xsl:result-document wrote the principal result, so nothing else can be written to it");
    }
    this.results.delete(uri);
    const principal = explicit ?? (isEmpty && this.results.size > 0 ? { ...finish(), isAbsent: true } : finish());
    return { principal, secondary: this.results as Map<string, Delivered> };
  }

  /** Makes the result at a URI. If that fails, it is as if it had not been begun. */
  write(uri: string, parameters: OutputParameters, produce: Producer): void {
    const { documents } = this.run;
    if (this.results.has(uri)) fail("XTDE1490", `There is already a result at ${uri || "the base output URI"}`);
    if (uri !== this.principalUri && documents.wasRead(uri)) {
      fail("XTDE1500", `The run has read ${uri}, so it cannot write a result there`);
    }
    this.results.set(uri, undefined);
    if (uri !== this.principalUri) documents.written.add(uri);
    try {
      this.overwrite(uri, parameters, produce);
    } catch (error) {
      this.results.delete(uri);
      documents.written.delete(uri);
      throw error;
    }
  }

  /** Makes the result at a URI, in place of any that is there. */
  overwrite(uri: string, parameters: OutputParameters, produce: Producer): void {
    const { out, finish } = this.open(uri, parameters);
    produce(out);
    this.results.set(uri, finish());
  }

  private open(uri: string, given: OutputParameters): Destination {
    const { delivery, overrides } = this, limit = this.run.budget.limits.outputBytes;
    const isPrincipal = uri === this.principalUri;
    const parameters = overrides && isPrincipal ? mergeParameters(given, overrides) : given,
      { itemSeparator } = parameters;
    const buildTree = delivery !== "raw" &&
      ((delivery === "document" && isPrincipal) || (parameters.buildTree ?? writesDocument(parameters)));
    if (delivery === "serialized" && writesDocument(parameters) && itemSeparator === undefined) {
      const serializer = openSerializer(parameters, limit);
      return { out: new Receiver(serializer, true), finish: () => this.counted(serializer.finish(), parameters) };
    }
    if (delivery !== "serialized" && buildTree && itemSeparator === undefined) {
      const builder = new TreeBuilder(uri || undefined).startDocument();
      return { out: new Receiver(builder, true), finish: () => ({ value: builder.finish(), parameters }) };
    }
    const out = new Receiver();
    const finish = (): Delivered => {
      const value = buildTree ? treeOf(out.items, itemSeparator, uri) : out.items;
      if (delivery !== "serialized") return { value, parameters };
      return this.counted(serializeSequence(value, parameters, limit), parameters);
    };
    return { out, finish };
  }

  /** The limit on output is for all results together. */
  private counted(serialized: Serialized, parameters: OutputParameters): Delivered {
    const { outputBytes = Infinity } = this.run.budget.limits;
    this.bytesWritten += serialized.size;
    if (this.bytesWritten > outputBytes) throw outputLimitError(outputBytes);
    return { serialized, parameters };
  }
}

function treeOf(items: Sequence, itemSeparator: string | undefined, uri: string): Sequence {
  const builder = new TreeBuilder(uri || undefined).startDocument();
  normalizeSequence(items, itemSeparator, new Receiver(builder));
  return builder.finish();
}
