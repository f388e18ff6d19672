/** The functions that XSLT adds for reading documents (XSLT 18.1.3, 20.1 and 20.4). */
import { INSPECTS } from "../../expressions/node_flow.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends, Nodes } from "../../expressions/traits.ts";
import { selectFragment, splitFragment } from "../../instructions/control/source_document.ts";
import { atomizeToArray, describe } from "../../model/accessors.ts";
import { anyUri, textOf } from "../../model/atomic/strings.ts";
import { extended, fail, quote, rethrowUncatchable, XsltError } from "../../model/error.ts";
import { isAbsoluteUri, longFileUri, resolveReference } from "../../model/names/uri.ts";
import { type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import { inDocumentOrder, XdmNode } from "../../model/tree/node.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import type { UnparsedEntity } from "../../model/tree/tree.ts";
import { trim } from "../../model/whitespace.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { recover } from "../../dynamic_context/recovery.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { preload } from "../../dynamic_context/tasks/drivers.ts";
import { follow } from "../../xml/xinclude/xpointer.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { packageOf } from "./arguments.ts";

function load(reference: string, baseUri: string | undefined, run: Run, site: StaticContext): XdmNode {
  // `document("")` finds the module even where no resolver could.
  const module = site.surroundings?.module;
  if (module && reference === "" && baseUri === site.baseUri && !isAbsoluteUri(baseUri ?? "")) return module;
  // Where nothing has a base URI, the resolver gets the reference as it is, as from `fn:doc`.
  const isResolvable = baseUri !== undefined || isAbsoluteUri(reference) ||
    (site.baseUri === undefined && run.settings.resolver);
  if (!isResolvable) {
    fail("XTDE1162", `There is no base URI to resolve ${quote(reference)} against. The option baseUri gives one`);
  }
  const uri = longFileUri(resolveReference(reference, baseUri), site.dialect);
  if (module?.tree.documentUri === uri && !run.documents.wasRead(uri)) run.documents.register(uri, module);
  return run.documents.load(uri, packageOf(site).stripSpace);
}

/** The nodes that a fragment identifier means. As in libxslt, it may be an XPointer. */
function pointedAt(document: XdmNode, fragment: string | undefined, run: Run, site: StaticContext): readonly XdmNode[] {
  const select = site.dialect.toleratesMistakes && fragment?.endsWith(")") && packageOf(site).settings.xpointer;
  if (select && fragment !== undefined) {
    return follow(fragment.replace(/%[2-7][\dA-F]/gi, decodeURIComponent), document, select(run.settings.limits));
  }
  const node = selectFragment(document, fragment);
  return node ? [node] : [];
}

function documentAt(href: string, baseUri: string | undefined, run: Run, site: StaticContext): readonly XdmNode[] {
  const [reference, fragment] = splitFragment(trim(href));
  try {
    return pointedAt(load(reference, baseUri, run, site), fragment, run, site);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    if (error.code === "XTDE1160") recover(error, run, "It selects nothing");
    else if (error.code !== "FODC0002") throw error;
    // XSLT 1.0 stylesheets count on the recovery that the specification allows.
    else if (site.backwardsCompatible || (site.dialect.skipsMissingDocuments && run.tryDepth === 0)) {
      run.settings.onWarning?.(error);
    } else throw extended(error, `. The dialect "saxon" makes this a warning`);
    return [];
  }
}

function document(references: Sequence, base: XdmNode | undefined, { run }: Context, site: StaticContext): Sequence {
  const hrefs = toArray(references).flatMap((item) => {
    const holder = base ?? (item instanceof XdmNode ? item : undefined);
    const baseUri = holder ? baseUriOf(holder) : site.baseUri;
    return atomizeToArray(item).map((value) => {
      const href = textOf(value) ?? (site.backwardsCompatible ? String(value) : undefined);
      if (href === undefined) fail("XPTY0004", `fn:document needs URIs or nodes, but was given ${describe(value)}`);
      return { href, baseUri };
    });
  });
  preload(run, hrefs, ({ href, baseUri }) => load(splitFragment(trim(href))[0], baseUri, run, site));
  return inDocumentOrder(hrefs.flatMap(({ href, baseUri }) => documentAt(href, baseUri, run, site)));
}

function isAvailable(href: string | undefined, { run }: Context, site: StaticContext): boolean {
  const uri = href === undefined ? undefined : resolveReference(splitFragment(href)[0], site.baseUri);
  if (uri === undefined) return false;
  try {
    run.documents.checkStart(uri);
    return true;
  } catch (error) {
    rethrowUncatchable(error);
    return false;
  }
}

function unparsedEntity(name: string, node: Item | undefined, code: string): UnparsedEntity | undefined {
  const root = node instanceof XdmNode ? node.root : undefined;
  if (root?.kind !== DOCUMENT) fail(code, "Unparsed entities can be looked up only from a node in a document");
  return root.tree.details?.unparsedEntities?.get(name);
}

const IN_DOCUMENT = {
  depends: ({ args }: BuiltInCall): number => args.length === 1 ? Depends.ROOT : 0,
  flow: { focus: INSPECTS },
};

export const DOCUMENT_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:document($uri-sequence as item()*, $base-node? as node()) as node()*", document, {
    usage: "AI",
    flow: ({ args, site: { baseUri } }) => ({
      loads: {
        loaded: "documents or their elements",
        uri: args.length === 1 ? args[0] : undefined,
        baseUri,
        includesModule: true,
      },
    }),
    depends: Depends.RUN | Depends.WAITS,
    properties: Nodes.SORTED,
  }),
  define("fn:stream-available($uri as xs:string?) as xs:boolean", isAvailable, {
    depends: Depends.RUN | Depends.WAITS,
  }),
  define(
    "fn:unparsed-entity-uri($entity-name as xs:string, $doc? as node()) as xs:anyURI",
    (name, node, { item }) => anyUri(unparsedEntity(name, node ?? item, "XTDE1370")?.systemId ?? ""),
    { ...IN_DOCUMENT, usage: "AI" },
  ),
  define(
    "fn:unparsed-entity-public-id($entity-name as xs:string, $doc? as node()) as xs:string",
    (name, node, { item }) => unparsedEntity(name, node ?? item, "XTDE1380")?.publicId ?? "",
    { ...IN_DOCUMENT, usage: "AI" },
  ),
];
