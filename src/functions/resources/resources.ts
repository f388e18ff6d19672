/** Functions that read external information, and that parse XML (Functions and Operators sections 14.6 and 14.7). */
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { fixedString } from "../../instructions/constructors/simple_content.ts";
import { selectFragment, splitFragment } from "../../instructions/control/source_document.ts";
import { fail, quote, rethrowUncatchable, unicodeNotation } from "../../model/error.ts";
import { longFileUri, resolveReference } from "../../model/names/uri.ts";
import { isUriReference } from "../../model/names/uri_syntax.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { ANY_NODE, NODE_OF_KIND } from "../../model/types/node_type.ts";
import { OPTIONAL, SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { parseDocument, parseFragment } from "../../xml/parse.ts";
import { uriValue } from "../nodes/accessors.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { readMembers } from "./collections.ts";

/** Resolves against the static base URI. Without one, the resolver gets the reference as it is. */
function absolute(reference: string, site: StaticContext, codeIfInvalid: string): string {
  if (!isUriReference(reference)) fail(codeIfInvalid, `${quote(reference)} is not a valid URI reference`);
  return longFileUri(resolveReference(reference, site.baseUri), site.dialect);
}

function load(uri: string, run: Run, site: StaticContext): XdmNode {
  return run.documents.load(uri, site.package?.stripSpace);
}

function doc(reference: string | undefined, { run }: Context, site: StaticContext): XdmNode | undefined {
  if (reference === undefined) return undefined;
  const [uri, fragment] = splitFragment(absolute(reference, site, "FODC0005"));
  const document = load(uri, run, site);
  if (!fragment || !site.dialect.followsFragments) return document;
  return selectFragment(document, fragment) ?? fail("FODC0002", `${uri} has no element with the ID ${quote(fragment)}`);
}

/** Where a fragment identifier selects an element, `fn:doc` does not keep to its signature. */
function typeOfDoc({ args: [uri], site }: BuiltInCall): SequenceType {
  const isWhole = !site.dialect.followsFragments || fixedString(uri)?.includes("#") === false;
  return new SequenceType(isWhole ? NODE_OF_KIND[DOCUMENT] : ANY_NODE, OPTIONAL);
}

const knownCollections = (): Map<string | undefined, readonly string[]> => new Map();

/** The URIs in a collection, which stay the same throughout a run. */
function membersOf(reference: string | undefined, run: Run, site: StaticContext): readonly string[] {
  const uri = reference === undefined ? undefined : absolute(reference, site, "FODC0004");
  const known = run.store(knownCollections);
  const members = known.get(uri) ?? run.settings.collections?.(uri) ??
    fail("FODC0002", uri === undefined ? "There is no default collection" : `There is no collection at ${quote(uri)}`);
  known.set(uri, members);
  return members;
}

const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const NOT_XML_11 = /[\0\uFFFE\uFFFF]/;

function unparsedText(
  reference: string | undefined,
  encoding: string | undefined,
  { run }: Context,
  site: StaticContext,
): string | undefined {
  if (reference === undefined) return undefined;
  if (reference.includes("#")) fail("FOUT1170", `The URI of a text cannot have a fragment; found ${quote(reference)}`);
  const uri = absolute(reference, site, "FOUT1170");
  const text = run.documents.text(uri, encoding);
  const code = (run.settings.allowsControls ? NOT_XML_11 : NOT_XML).exec(text)?.[0].charCodeAt(0);
  if (code === undefined) return text;
  return fail("FOUT1190", `The text ${uri} contains ${unicodeNotation(code)}, which XML does not allow`);
}

function lines(text = ""): string[] {
  const all = text.split(/\r\n?|\n/);
  if (all.at(-1) === "") all.pop();
  return all;
}

/** Whether reading gives something. An error that `xsl:try` could not catch, such as a passed limit, stays an error. */
function isAvailable(read: () => unknown): boolean {
  try {
    return read() !== undefined;
  } catch (error) {
    rethrowUncatchable(error);
    return false;
  }
}

export function parser(parse: typeof parseFragment): typeof doc {
  return (text, { run }, { baseUri }) => {
    const { resolver, externalEntities, limits } = run.settings;
    if (text === undefined) return undefined;
    return parse(text, { baseUri, resolver, externalEntities, limits, errorCode: "FODC0006" });
  };
}

const READS = { depends: Depends.RUN | Depends.WAITS };
export const PARSES: { readonly depends: number } = { depends: Depends.RUN | Depends.WAITS | Depends.NEW_NODES };

export const RESOURCE_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:doc($uri as xs:string?) as document-node()?", doc, {
    ...READS,
    type: typeOfDoc,
    flow: ({ args, site: { baseUri } }) => ({ loads: { loaded: "documents", uri: args[0], baseUri } }),
  }),
  define("fn:doc-available($uri as xs:string?) as xs:boolean", (...args) => isAvailable(() => doc(...args)), READS),
  define(
    "fn:collection($arg? as xs:string?) as item()*",
    (reference, context, site) => readMembers(membersOf(reference, context.run, site), reference, context, site),
    { ...READS, flow: { loads: { loaded: "documents" } } },
  ),
  define(
    "fn:uri-collection($arg? as xs:string?) as xs:anyURI*",
    (reference, { run }, site) => membersOf(reference, run, site).map((uri) => uriValue(uri, site)),
    READS,
  ),
  define("fn:unparsed-text($href as xs:string?, $encoding? as xs:string) as xs:string?", unparsedText, READS),
  define(
    "fn:unparsed-text-lines($href as xs:string?, $encoding? as xs:string) as xs:string*",
    (...args) => lines(unparsedText(...args)),
    READS,
  ),
  define(
    "fn:unparsed-text-available($href as xs:string?, $encoding? as xs:string) as xs:boolean",
    (...args) => isAvailable(() => unparsedText(...args)),
    READS,
  ),
  define("fn:environment-variable($name as xs:string) as xs:string?", (name, { run }) => {
    const { environment = {} } = run.settings;
    return Object.hasOwn(environment, name) ? environment[name] : undefined;
  }, READS),
  define(
    "fn:available-environment-variables() as xs:string*",
    ({ run }) => Object.keys(run.settings.environment ?? {}),
    READS,
  ),
  define("fn:parse-xml($arg as xs:string?) as document-node()?", parser(parseDocument), PARSES),
  define("fn:parse-xml-fragment($arg as xs:string?) as document-node()?", parser(parseFragment), PARSES),
];
