import { type Evaluator, Expression } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { fail, located, quote } from "../../model/error.ts";
import { isNCName } from "../../model/names/name_syntax.ts";
import { resolveUri } from "../../model/names/uri.ts";
import { isUriReference } from "../../model/names/uri_syntax.ts";
import type { Item } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { elementsById } from "../../model/tree/node_properties.ts";
import { Tree } from "../../model/tree/tree.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { NodeType } from "../../model/types/node_type.ts";
import { OPTIONAL, SequenceType } from "../../model/types/sequence_type.ts";
import type { PackageScope, Run } from "../../runtime/run.ts";
import { type Applicable, restrictAccumulators } from "../components/accumulator.ts";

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

/**
 * Reads a document for `xsl:source-document` or `xsl:merge-source`. So that it can have its own accumulators, its nodes are
 * distinct from those that `fn:doc` gives, though they share their storage.
 */
function readSourceDocument(
  href: string,
  baseUri: string | undefined,
  reader: PackageScope,
  applicable: Applicable,
  run: Run,
): XdmNode | undefined {
  if (!isUriReference(href)) fail("FODC0005", `${quote(href)} is not a valid URI reference`);
  const [reference, fragment] = splitFragment(href);
  const uri = resolveUri(reference, baseUri) ??
    fail("FODC0002", `There is no base URI to resolve ${quote(href)} against`);
  const { tree } = run.documents.load(uri, reader.stripSpace);
  const twin = new Tree(tree, tree.root, tree.names, tree.scopes, tree.strings, tree.source);
  twin.baseUri = tree.baseUri;
  twin.documentUri = tree.documentUri;
  twin.details = tree.details;
  restrictAccumulators(run, twin, applicable);
  return selectFragment(new XdmNode(twin, twin.root), fragment);
}

/** The node that the content of `xsl:source-document` is evaluated on. */
export class SourceDocument extends Expression {
  private readonly href: Operand;

  constructor(
    href: Expression,
    private readonly baseUri: string | undefined,
    private readonly reader: PackageScope,
    private readonly applicable: Applicable,
  ) {
    super();
    this.href = this.operand(href);
  }

  protected override inferType(): SequenceType {
    return new SequenceType(new NodeType(Kinds.DOCUMENT | Kinds.ELEMENT), OPTIONAL);
  }

  protected override ownDependencies(): number {
    return Depends.RUN | Depends.NEW_NODES;
  }

  protected override label(): string {
    return "source-document";
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const href = this.href.expression.elaborateString(), { baseUri, reader, applicable, location } = this;
    return (context) => {
      try {
        return readSourceDocument(href(context)!, baseUri, reader, applicable, context.run);
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}
