import { STANDARD } from "../../model/dialect.ts";
import { XsltError } from "../../model/error.ts";
import { Budget } from "../../dynamic_context/budget.ts";
import { compileDeclarations, observersFor } from "../../schema_compilers/dtd/compile.ts";
import type { DtdDeclarations } from "../../validation/dtd/declarations.ts";
import type { DtdValidator } from "../../validation/dtd/validator.ts";
import { ChunkValidator, type ErrorCollector } from "../../validation/xsd/validator/documents.ts";
import { bytesIfBuffer } from "../../model/built_in_objects.ts";
import { copyChunk, isChunk } from "../../xml/chunks/joining.ts";
import type { Observe } from "../../xml/dtd/observers.ts";
import { type ChunkResolver, joined, type Resource, resourceOf } from "../../xml/resolver.ts";
import type { AsyncOptions } from "../async.ts";
import { compileAwaiting } from "../compiling/compile_awaiting.ts";
import { type Arriving, isArriving } from "../input/streamed.ts";
import type { ParseOptions, ReadOptions } from "../options.ts";
import { runSettings } from "../running/run_settings.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { collectorFor, validateArriving, type Validity, validityOf } from "./validity.ts";

/** As many errors as this end the parsing of a document under the option `dtd`. */
const MOST_ERRORS = 100;

/** The options of a DTD's `validate`. */
export interface DtdValidateOptions extends ReadOptions, Pick<ParseOptions, "externalEntities"> {
  /** How many errors to find before stopping; 100 by default. */
  readonly maxErrors?: number;
  /** The name that the root element must have, as the DTD writes it. */
  readonly root?: string;
}

/** A DTD that was compiled from its own text. */
interface CompiledDtd {
  readonly declarations: DtdDeclarations;
  readonly file: Resource;
  /** The modules and entity sets that it refers to, by the URIs that it names them by. */
  readonly parts: ReadonlyMap<string, Resource>;
  readonly options: ReadOptions;
}

/** A DTD to validate against, from {@linkcode compileDtd} or {@linkcode ownDtd}. It is immutable. */
export class XmlDtd {
  /** @internal */
  constructor(private readonly compiled?: CompiledDtd) {}

  /** Validates a document. A DTD applies to the markup as it is written, so it takes no parsed node. */
  validate(xml: string | Uint8Array | ArrayBuffer, options: DtdValidateOptions = {}): Validity {
    const input = bytesIfBuffer(xml);
    if (!isChunk(input)) throw new TypeError("Expected XML as text or bytes. For a stream, use validateAsync");
    return atBoundary(() => {
      const collector = collectorFor(options);
      const validator = this.chunkValidator(options, collector);
      validator.push(input);
      validator.end();
      return validityOf(collector);
    });
  }

  /** Validates a document as it arrives, in memory that grows only with its IDs. */
  async validateAsync(
    xml: string | Uint8Array | ArrayBuffer | Arriving,
    options: DtdValidateOptions & { readonly signal?: AbortSignal } = {},
  ): Promise<Validity> {
    options.signal?.throwIfAborted();
    if (!isArriving(xml)) return this.validate(xml, options);
    const baseUri = options.baseUri ?? (xml instanceof Response && xml.url || undefined);
    const collector = collectorFor(options);
    return await validateArriving(xml, this.chunkValidator({ ...options, baseUri }, collector), options.signal);
  }

  /** @internal The parser's setting for the option `dtd`. An invalid document fails as one that is malformed does. */
  get observe(): Observe {
    return (scanner) => {
      const errors: XsltError[] = [];
      const onEnd = (): void => {
        if (errors.length > 0) throw errors[0].standFor(errors);
      };
      return observersFor(scanner, {
        dtd: this.compiled?.declarations,
        root: undefined,
        onError(cause) {
          const description = `${cause.description} (${cause.code}, at ${cause.path})`;
          errors.push(new XsltError(scanner.errorCode, description, { location: cause, cause }));
          if (errors.length === MOST_ERRORS) onEnd();
        },
        onEnd,
      });
    };
  }

  /** Makes the validator for one document. */
  private chunkValidator(options: DtdValidateOptions, collector: ErrorCollector): ChunkValidator {
    const { compiled } = this;
    const uri = options.baseUri?.toString();
    const settings = runSettings(options, compiled?.options ?? {}, STANDARD);
    const budget = new Budget(settings.limits);
    let validator: DtdValidator | undefined;
    const observe: Observe = (scanner) => {
      const observers = observersFor(scanner, {
        dtd: compiled?.declarations,
        root: options.root,
        onError: (error) => collector.add(error),
      });
      validator = observers.content;
      return observers;
    };
    const reading = compiled
      ? { externalEntities: true, resolver: standingIn(compiled, settings.resolver, options.externalEntities) }
      // A DTD that cannot be read is an error, and so needs no warning.
      : { onWarning: undefined };
    return new ChunkValidator({ ...settings, ...reading, baseUri: uri, documentUri: uri, observe }, collector, {
      validate: () => budget.tick(),
      path: () => validator?.path ?? "/",
    });
  }
}

/** A resolver that gives a compiled DTD in place of the one that a document names, for its entities and defaults. */
function standingIn({ file, parts }: CompiledDtd, resolver: ChunkResolver | undefined, mayRead = false): ChunkResolver {
  return (uri, kind, ...rest) => {
    const known = kind === "dtd" ? file : parts.get(uri);
    if (known || mayRead) return known ?? resolver?.(uri, kind, ...rest);
    throw new Error("the option externalEntities is off");
  };
}

/**
 * Compiles a DTD, to validate documents against whatever DTD they name themselves. Its modules are read through the
 * resolver, with the kind `"entity"`. Throws an `XsltError` whose `errors` has each fault of the DTD.
 *
 * @example
 * ```ts
 * import { compileDtd } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const dtd = compileDtd("<!ELEMENT list (item+)> <!ELEMENT item (#PCDATA)>");
 * assertEquals(dtd.validate("<list/>").errors[0].description, "The element list ends too soon; expected item");
 * ```
 */
export function compileDtd(dtd: string | Uint8Array, options: ReadOptions = {}): XmlDtd {
  if (!isChunk(dtd)) throw new TypeError("Expected a DTD as text or bytes");
  const { resolver, limits, onWarning } = options;
  const baseUri = options.baseUri?.toString();
  const content = copyChunk(dtd);
  const parts = new Map<string, Resource>();
  const recording: ChunkResolver = (uri, ...rest) => {
    const found = joined(resourceOf(resolver?.(uri, ...rest), uri));
    if (found) parts.set(uri, found);
    return found;
  };
  const declarations = atBoundary(() => compileDeclarations(content, { baseUri, resolver: recording, limits }));
  const file = { uri: baseUri ?? "", content };
  return new XmlDtd({ declarations, file, parts, options: { resolver, limits, onWarning } });
}

/** The same as `compileDtd`, with an input that may be streamed and a resolver that may return promises. */
export function compileDtdAsync(
  dtd: string | Uint8Array | Arriving,
  options: AsyncOptions<ReadOptions> = {},
): Promise<XmlDtd> {
  return compileAwaiting(dtd, options, (source, inputs) => compileDtd(source, { ...inputs, limits: options.limits }));
}

/**
 * Stands for the DTD that each document declares in its own DOCTYPE. An external one needs the options
 * `externalEntities` and `resolver`.
 *
 * @example
 * ```ts
 * import { ownDtd } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(ownDtd().validate("<!DOCTYPE br [<!ELEMENT br EMPTY>]><br>text</br>").valid, false);
 * ```
 */
export function ownDtd(): XmlDtd {
  return new XmlDtd();
}
