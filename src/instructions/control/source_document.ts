import type { Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import type { LoadedDocuments, NodeFlow } from "../../expressions/node_flow.ts";
import { ABSORBED, type Operand, type Role } from "../../expressions/operand.ts";
import { resumableString } from "../../expressions/resumable/operands.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { fail, located, quote } from "../../model/error.ts";
import { isNCName } from "../../model/names/name_syntax.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { isUriReference } from "../../model/names/uri_syntax.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { elementsById } from "../../model/tree/node_properties.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { NodeType } from "../../model/types/node_type.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { PackageScope, Run } from "../../dynamic_context/run.ts";
import { retryAfterWaits, runNow } from "../../dynamic_context/tasks/drivers.ts";
import type { Validation } from "../../validation/xsd/typed_nodes/validation.ts";
import { stripTypes } from "../../xml/strip_space.ts";
import { type Applicable, restrictAccumulators } from "../components/accumulator.ts";
import { streamedDocument } from "./streamed_source.ts";

/** Splits a URI reference at its "#". */
export function splitFragment(reference: string): [uri: string, fragment: string | undefined] {
  const hash = reference.indexOf("#");
  return hash < 0 ? [reference, undefined] : [reference.slice(0, hash), reference.slice(hash + 1)];
}

/** What a fragment identifier selects. Only a bare name, the ID of an element, is understood. */
export function selectFragment(document: XdmNode, fragment: string | undefined): XdmNode | undefined {
  if (fragment === undefined) return document;
  if (!isNCName(fragment)) fail("XTDE1160", `The fragment identifier ${quote(fragment)} is not the name of an ID`);
  const row = elementsById(document.tree).get(fragment);
  return row === undefined ? undefined : new XdmNode(document.tree, row);
}

/** How `xsl:source-document` or `xsl:merge-source` reads its documents. */
export interface SourceReading {
  readonly baseUri: string | undefined;
  readonly reader: PackageScope;
  readonly applicable: Applicable;
  readonly validation?: Validation;
  /** Whether a document that has types loses them. */
  readonly stripsTypes?: boolean;
  /** Whether it is declared streamable. The analysis clears this unless it is guaranteed to be. */
  streamable: boolean;
}

/** Evaluated with a document that its parent has read, or the element of it that a fragment names, as the focus. */
export const ON_DOCUMENT: Role = {
  newFocus: true,
  focus: new NodeType(Kinds.DOCUMENT | Kinds.ELEMENT),
  conditional: true,
};

/**
 * Reads a document for `xsl:source-document` or `xsl:merge-source`. So that it can have its own accumulators, its nodes are
 * distinct from those that `fn:doc` gives, though they share their storage.
 */
export function readSourceDocument(
  href: string,
  { baseUri, reader, applicable, validation, stripsTypes }: SourceReading,
  run: Run,
): XdmNode | undefined {
  const [uri, fragment] = resolved(href, baseUri);
  const { stripSpace } = reader;
  const read = validation?.source(run.documents.load(uri), stripSpace) ?? run.documents.load(uri, stripSpace);
  const twin = (stripsTypes ? stripTypes(read) : read).tree.twin();
  restrictAccumulators(run, twin, applicable);
  return selectFragment(new XdmNode(twin, twin.root), fragment);
}

/**
 * Does something with the document that `readSourceDocument` would give, but streams it if that is asked for. What
 * `use` does not need is not read.
 */
export function* withSourceDocument(
  href: string,
  reading: SourceReading,
  context: Context,
  use: (node: XdmNode) => Task<unknown>,
): Task {
  const { run } = context;
  const [uri, fragment] = resolved(href, reading.baseUri);
  if (!reading.streamable || fragment !== undefined || run.settings.xinclude || run.documents.holds(uri)) {
    const node = yield* retryAfterWaits(run, () => readSourceDocument(href, reading, run));
    if (node) yield* use(node);
    return;
  }
  const source = yield* run.documents.open(uri);
  try {
    yield* use(
      yield* streamedDocument(
        source,
        uri,
        reading.reader,
        reading.applicable,
        context,
        reading.validation,
        reading.stripsTypes,
      ).start(),
    );
  } finally {
    run.documents.close([source]);
  }
}

function resolved(href: string, baseUri: string | undefined): [uri: string, fragment: string | undefined] {
  if (!isUriReference(href)) fail("FODC0005", `${quote(href)} is not a valid URI reference`);
  const [reference, fragment] = splitFragment(href);
  return [
    resolveReference(reference, baseUri),
    fragment,
  ];
}

/** `xsl:source-document` (XSLT 18.1): a body evaluated on a document. */
export class SourceDocument extends Instruction {
  declare readonly href: Operand;
  declare readonly body: Operand;

  constructor(href: Expression, body: Expression, readonly reading: SourceReading) {
    super();
    this.href = this.operand(href, ABSORBED);
    this.body = this.operand(body, { ...ON_DOCUMENT, usage: "transmission" });
  }

  get streamable(): boolean {
    return this.reading.streamable;
  }

  protected override inferType(): SequenceType {
    return this.body.expression.type.or(SequenceType.EMPTY);
  }

  protected override ownDependencies(): number {
    return Depends.RUN | Depends.WAITS | Depends.NEW_NODES;
  }

  protected override label(): string {
    return "source-document";
  }

  override elaboratePush(): Pusher {
    const push = this.elaborateResumable();
    return (context, out) => void runNow(context.run, push(context, out));
  }

  override elaborateResumable(): Resumable {
    const href = resumableString(this.href);
    const body = resumable(this.body.expression);
    const { reading, location } = this;
    return pushing(function* (context, out): Task {
      try {
        yield* withSourceDocument(yield* href(context), reading, context, (node) => body(context.focusOn(node), out));
      } catch (error) {
        throw located(error, location);
      }
    });
  }

  override flow(): NodeFlow {
    const { baseUri, streamable } = this.reading;
    const focus: LoadedDocuments = {
      loaded: "documents or their elements",
      uri: this.href.expression,
      baseUri,
      isStreamed: streamable,
    };
    return { operands: new Map([[this.body, { focus, returns: true }]]) };
  }
}
