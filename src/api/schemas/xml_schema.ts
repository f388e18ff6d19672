import type { PackageSettings } from "../../instructions/components/package.ts";
import { bytesIfBuffer, isBytes } from "../../model/built_in_objects.ts";
import { STANDARD } from "../../model/dialect.ts";
import { fail, juteCode } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Budget } from "../../dynamic_context/budget.ts";
import { Run } from "../../dynamic_context/run.ts";
import type { RunSettings } from "../../dynamic_context/run_settings.ts";
import { Schema } from "../../validation/xsd/components/schema.ts";
import { ChunkValidator, type ErrorCollector } from "../../validation/xsd/validator/documents.ts";
import { SegmentValidator } from "../../validation/xsd/validator/segments.ts";
import { typedCopy, validateNode } from "../../validation/xsd/validator/trees.ts";
import { parseDocument, type ParserSettings } from "../../xml/parse.ts";
import type { ParseOptions } from "../options.ts";
import type { SchemaOrigin } from "../exports/origin.ts";
import { runSettings } from "../running/run_settings.ts";
import { readSource, type Source } from "../input/source.ts";
import { type Arriving, contentOf, isArriving } from "../input/streamed.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { XmlNode } from "../values/xml_node.ts";
import { rootNamed } from "./root.ts";
import { collectorFor, validateArriving, type Validity, validityOf } from "./validity.ts";

/** The options of `validate`. The resolver and the limits are by default those of `compileSchema`. */
export interface ValidateOptions extends ParseOptions {
  /** How many errors to find before stopping; 100 by default. */
  readonly maxErrors?: number;
  /** Reads, through the resolver, what `xsi:schemaLocation` names for the namespaces that the schema lacks. */
  readonly schemaLocations?: boolean;
  /**
   * The element that must be the root, as `Q{uri}local`, or as `local` if the schema has one such. Without it, any
   * global element will do.
   */
  readonly root?: string;
}

/** What `validate` returns. Its `valid` narrows `document`. */
export interface ValidationResult extends Validity {
  /** A valid document with its types and defaults, which is built when it is first read. Undefined for an invalid one. */
  readonly document: XmlNode | undefined;
}

/** A `ValidationResult` whose `document` is known to be there once `valid` has been tested. */
export type NarrowedValidationResult =
  & ValidationResult
  & ({ readonly valid: true; readonly document: XmlNode } | { readonly valid: false });

type Input = string | Uint8Array | XdmNode;

/** A compiled XML Schema. It is immutable, and validates any number of documents. */
export class XmlSchema {
  /** @internal */
  constructor(
    /** @internal */
    readonly components: Schema,
    private readonly settings: PackageSettings = {},
    private readonly withHints?: (known: Schema, node: XdmNode, settings: RunSettings) => Schema,
    /** @internal */
    readonly origin?: () => SchemaOrigin,
    private readonly exporter?: () => Uint8Array<ArrayBuffer>,
  ) {}

  /** The schema as bytes, for `loadSchema`: its compiled form and all its documents. They open in every later version. */
  export(): Uint8Array<ArrayBuffer> {
    return atBoundary(() => this.exporter?.() ?? fail(juteCode("export"), "This schema has no sources to export"));
  }

  /** Validates a document, given as text or bytes, or a parsed document or element. Its root must be declared. */
  validate(xml: Source, options: ValidateOptions = {}): NarrowedValidationResult {
    return atBoundary(() => {
      const collector = collectorFor(options);
      const settings = this.settingsFor(options);
      let input = inputOf(xml, options, settings);
      let schema = this.components;
      let typed: XmlNode | undefined;
      const parsed = (): XdmNode => input instanceof XdmNode ? input : parseDocument(input, settings);
      if (input instanceof XdmNode || options.xinclude || options.schemaLocations) {
        collector.attempt(() => {
          input = parsed();
          if (options.schemaLocations) schema = this.withHints?.(schema, input, settings) ?? schema;
        }, () => "/");
        const root = collector.isOver ? undefined : this.rootFor(options, schema);
        collector.attempt(() => {
          validateNode(parsed(), schema, { mode: "strict", root, onError: (error) => collector.add(error) });
        }, () => "/");
      } else {
        const validator = chunkValidator(schema, this.rootFor(options, schema), settings, collector);
        validator.push(input);
        validator.end();
      }
      const validity = validityOf(collector);
      return Object.defineProperty(validity as NarrowedValidationResult, "document", {
        get: () =>
          validity.valid
            ? typed ??= atBoundary(() => new XmlNode(typedCopy(parsed(), schema, { mode: "strict", onError() {} })))
            : undefined,
      });
    });
  }

  /**
   * Validates a document as it arrives, in memory that grows only with its IDs and keys. `xinclude` and
   * `schemaLocations` need all of it at once. A stream is cancelled once `maxErrors` is passed.
   */
  async validateAsync(
    xml: Source | Arriving,
    options: ValidateOptions & { readonly signal?: AbortSignal } = {},
  ): Promise<Validity> {
    const { signal } = options;
    signal?.throwIfAborted();
    if (!isArriving(xml)) return { ...this.validate(xml, options) };
    options = { ...options, baseUri: options.baseUri ?? (xml instanceof Response && xml.url || undefined) };
    if (options.xinclude || options.schemaLocations) {
      return { ...this.validate(await contentOf(xml, signal, options.limits), options) };
    }
    const collector = collectorFor(options);
    const root = this.rootFor(options, this.components);
    const validator = chunkValidator(this.components, root, this.settingsFor(options), collector);
    return await validateArriving(xml, validator, signal);
  }

  /** The one element that a document may start with, if there is such a one. */
  private rootFor({ root }: ValidateOptions, schema: Schema): QName | undefined {
    return root === undefined ? this.components.root : rootNamed(root, schema);
  }

  /** How a document is parsed for validation. */
  private settingsFor(
    options: ValidateOptions,
  ): RunSettings & { baseUri?: string; documentUri?: string; locations: boolean } {
    const uri = options.baseUri?.toString();
    return { ...runSettings(options, this.settings, STANDARD), baseUri: uri, documentUri: uri, locations: true };
  }
}

/** Checks the `schemas` option, and returns the components of each schema. */
export function componentsOf(schemas: readonly XmlSchema[] | undefined): Schema[] | undefined {
  if (schemas === undefined) return undefined;
  // Naming `XmlSchema` here would put all its methods into every program that compiles a stylesheet.
  if (Array.isArray(schemas) && schemas.every((schema) => schema?.components instanceof Schema)) {
    return schemas.map(({ components }) => components);
  }
  return fail("XPTY0004", "The option schemas must be an array of what compileSchema returns");
}

function chunkValidator(
  schema: Schema,
  root: QName | undefined,
  settings: ParserSettings,
  collector: ErrorCollector,
): ChunkValidator {
  const budget = new Budget(settings.limits);
  const { baseUri } = settings;
  const validator = new SegmentValidator(schema, {
    mode: "strict",
    root,
    baseUri,
    onError: (error) => collector.add(error),
  });
  return new ChunkValidator({ ...settings, locations: true }, collector, {
    validate(segment) {
      budget.tick();
      validator.validate(segment);
    },
    path: () => validator.path,
  });
}

function inputOf(xml: Source, options: ValidateOptions, settings: RunSettings): Input {
  if (typeof xml === "string") return xml;
  // The typed document is built later, and the caller may go on to change the bytes.
  const bytes = bytesIfBuffer(xml);
  if (isBytes(bytes)) return new Uint8Array(bytes);
  const node = readSource(xml, { baseUri: options.baseUri }, new Run(settings), (input) => input as XdmNode);
  if (node instanceof XdmNode && node.kind <= ELEMENT) return node;
  throw new TypeError("Expected XML as text or bytes, or a document or an element. For a stream, use validateAsync");
}
