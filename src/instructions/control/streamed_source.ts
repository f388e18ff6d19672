import type { Context } from "../../dynamic_context/context.ts";
import type { PackageScope } from "../../dynamic_context/run.ts";
import type { ChunkSource } from "../../dynamic_context/streams/chunk_source.ts";
import { StreamedDocument } from "../../dynamic_context/streams/streamed_document.ts";
import type { Validation } from "../../validation/xsd/typed_nodes/validation.ts";
import { accumulating, type Applicable } from "../components/accumulator.ts";
import type { Package } from "../components/package.ts";

/** Opens a document to be streamed, with the accumulators that apply to it. Its reader must `close` the source. */
export function streamedDocument(
  source: ChunkSource,
  uri: string | undefined,
  reader: PackageScope,
  applicable: Applicable,
  context: Context,
  validation?: Validation,
  stripsTypes = false,
): StreamedDocument {
  const { run } = context;
  const { stripSpace, accumulators } = reader as Package;
  const options = { ...run.settings, baseUri: source.uri ?? uri, documentUri: uri, stripSpace };
  const listener = accumulating(applicable === "all" ? [...accumulators.values()] : applicable, context);
  return new StreamedDocument(
    run,
    source,
    options,
    listener,
    validation && ((options, window) => validation.segments(options, window, stripsTypes)),
  );
}
