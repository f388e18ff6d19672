/**
 * Validation against declarations or a type, as XSLT asks for it: of new nodes, of copies and of sources. It never asks
 * whether an `xs:ENTITY` names an entity (XSLT 25.4.2).
 */
import type { Location } from "../../../model/error.ts";
import { fail, XsltError } from "../../../model/error.ts";
import { Receiver } from "../../../model/events/receiver.ts";
import type { Sink } from "../../../model/events/sink.ts";
import { DOCUMENT, type NodeKind } from "../../../model/tree/columns.ts";
import type { XdmNode } from "../../../model/tree/node.ts";
import { locateInOriginal } from "../../../model/tree/copied_locations.ts";
import { baseUriOf } from "../../../model/tree/node_properties.ts";
import { TreeBuilder } from "../../../model/tree/tree_builder.ts";
import type { ParserSettings, StripSpace } from "../../../xml/parser_settings.ts";
import type { SegmentSource } from "../../../xml/segments.ts";
import { ComplexType } from "../components/complex_type.ts";
import type { Schema } from "../components/schema.ts";
import type { SchemaType } from "../components/schema_type.ts";
import type { SimpleType } from "../components/simple_type.ts";
import { isAboutIds, type ValidationError } from "../validator/errors.ts";
import { validateNode } from "../validator/trees.ts";
import { ValidatingSink } from "../validator/validating_sink.ts";
import { Validator } from "../validator/validator.ts";
import { ReceiverSink } from "./receiver_sink.ts";
import { TypedBuilder } from "./typed_builder.ts";
import { TypedSegments } from "./typed_segments.ts";
import { type RunState, Typing } from "./typing.ts";

/** How many errors of a source that is in memory are reported together. */
const MOST_ERRORS = 100;

/** Takes one document or element, and sends it on through a validator. */
class ValidatingReceiver extends Receiver {
  constructor(sink: Sink, readonly finish: () => void) {
    super(sink);
  }
}

export class Validation extends Typing {
  /** @param location The location of the instruction. */
  constructor(
    private readonly schema: Schema,
    private readonly mode: "strict" | "lax" | SchemaType,
    private readonly location: Location | undefined,
  ) {
    super();
  }

  override enter(out: Receiver, kind: NodeKind, run: RunState, baseUri?: string): Receiver {
    const isDocument = kind === DOCUMENT;
    if (isDocument) {
      out.startDocument(baseUri);
      out.keepTypes();
    }
    const sink: ValidatingSink = new ValidatingSink(this.validator(out, isDocument, run, baseUri), () => into.marks);
    const into = new ValidatingReceiver(sink, () => {
      sink.finish();
      if (isDocument) out.endDocument();
    });
    return into;
  }

  override leave(into: Receiver): void {
    (into as ValidatingReceiver).finish();
  }

  override attribute(node: XdmNode, run: RunState): XdmNode {
    const { mode, location } = this;
    const { name } = node;
    const out = new Receiver();
    const type = typeof mode === "object" ? mode : this.schema.attribute(name)?.type;
    if (type instanceof ComplexType) {
      fail("XTTE1535", `The attribute ${name} cannot have the complex type ${type}`, location);
    }
    if ((type as SimpleType | undefined)?.isNamespaceSensitive) {
      const description = `The attribute ${name} holds a QName, so it cannot be validated alone. Validate its element`;
      fail("XTTE1545", description, location);
    }
    this.validator(out, false, run, undefined).attribute(name, node.stringValue, 0);
    return out.items.at(-1) as XdmNode;
  }

  /**
   * Validates a document or an element that is in memory, and returns a typed copy. The error that it throws lists the
   * later ones too.
   */
  source(node: XdmNode, stripSpace?: StripSpace): XdmNode {
    const { tree, row, kind } = node;
    const errors: XsltError[] = [];
    const isDocument = kind === DOCUMENT;
    const builder = new TreeBuilder(node.parent ? baseUriOf(node.parent) : tree.baseUri, tree.after(row) - row);
    builder.adopts(tree.source);
    const onError = (error: ValidationError): void => {
      if (errors.push(this.errorFor(error, error)) === MOST_ERRORS) {
        throw errors[0].standFor(errors);
      }
    };
    validateNode(
      node,
      this.schema,
      { mode: this.mode, onError, isEntity: undefined },
      new TypedBuilder(isDocument ? builder.startDocument() : builder, stripSpace),
    );
    if (errors.length > 0) throw errors[0].standFor(errors);
    const copy = builder.finish();
    if (isDocument) copy.tree.documentUri = tree.documentUri;
    copy.tree.details = { unparsedEntities: tree.details?.unparsedEntities, locate: locateInOriginal(copy.tree, node) };
    return copy;
  }

  /** The reader of a source that is streamed. It stops at the first error. */
  segments(options: ParserSettings, window: number, stripsTypes = false): SegmentSource {
    const onError = (error: ValidationError): void => {
      throw this.errorFor(error, error);
    };
    return new TypedSegments(
      this.schema,
      { mode: this.mode, onError, isEntity: undefined },
      options,
      window,
      stripsTypes,
    );
  }

  private validator(out: Receiver, isDocument: boolean, run: RunState, baseUri: string | undefined): Validator {
    const onError = (found: ValidationError): void => {
      const error = this.errorFor(found, this.location);
      if (!run.settings.warnsOfInvalidResults || run.tryDepth > 0) throw error;
      run.settings.onWarning?.(error);
    };
    return new Validator(
      this.schema,
      { mode: this.mode, isDocument, baseUri, onError },
      new ReceiverSink(out, baseUri),
    );
  }

  /** Converts a validation error to an error with XSLT's code. The constraint and the path go into the description. */
  private errorFor(error: ValidationError, location: Location | undefined): XsltError {
    const { mode } = this;
    const { code, path, description } = error;
    const isUndeclared = code === "cvc-elt.1" || (code === "cvc-assess-attr" && path.startsWith("@"));
    const general = typeof mode === "object"
      ? "XTTE1540"
      : mode === "lax"
      ? "XTTE1515"
      : isUndeclared
      ? "XTTE1512"
      : "XTTE1510";
    if (code === "XTTE1550") return new XsltError(code, description, { location, cause: error });
    const hint = isUndeclared && this.schema.namespaces.size === 0 ? ". There is no schema: use xsl:import-schema" : "";
    return new XsltError(isAboutIds(error) ? "XTTE1555" : general, `${description} (${code}, at ${path})${hint}`, {
      location,
      cause: error,
    });
  }
}
