/** The XML parser: XML 1.0 (fifth edition) with namespaces. It leaves validation to its observers. */
import { XsltError } from "../model/error.ts";
import { checkSourceSize } from "../model/limits.ts";
import { asParsed } from "../model/tree/borrowed_bytes.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { Locate } from "../model/tree/tree.ts";
import { TreeBuilder } from "../model/tree/tree_builder.ts";
import { EQUALS, GREATER, LESS, SLASH } from "./characters.ts";
import { hasDoctype } from "./chunks/look_ahead.ts";
import { ContentParser } from "./content_parser.ts";
import { xmlBytes } from "./decode.ts";
import type { ParserSettings } from "./parser_settings.ts";
import { Scanner } from "./scanner.ts";
import { EntityText } from "./entity_text.ts";
import { stripDocument } from "./strip_space.ts";
import { Inclusion } from "./xinclude/xinclude.ts";

export type { ParserSettings };

type Production = "document" | "fragment";

/** The number of nodes is estimated from this many samples of this many bytes. */
const SAMPLES = 128;
const SAMPLE_LENGTH = 256;

/** Parses a document. The tree may point into `input`, which must not change while the tree is in use. */
export function parseDocument(input: string | Uint8Array, options: ParserSettings = {}): XdmNode {
  if (!options.xinclude) return parse(input, options, "document");
  // A DTD validates the document as it is written, and not the parts that it includes.
  const parsePart = (part: string | Uint8Array, baseUri: string | undefined) => {
    const observe = part === input ? options.observe : undefined;
    return parse(part, { ...options, baseUri, stripSpace: undefined, observe }, "document");
  };
  const document = new Inclusion(options, parsePart).expand(input, options.baseUri ?? options.documentUri);
  document.tree.documentUri = options.documentUri;
  return options.stripSpace ? stripDocument(document, options.stripSpace) : document;
}

/** Parses what an external entity may hold: any number of elements, with text between them. */
export function parseFragment(input: string | Uint8Array, options: ParserSettings = {}): XdmNode {
  return parse(input, options, "fragment");
}

/** Stops a parser at the first element, by throwing itself. */
class StartDetector extends TreeBuilder {
  override startElement(): void {
    throw this;
  }
}

/** Parses a document only as far as the end of its first start tag, for the errors that this may raise. */
export function parseStart(input: string | Uint8Array, options: ParserSettings): void {
  const uri = options.baseUri;
  const source = new EntityText(xmlBytes(input, uri, "FODC0002"), uri);
  const detector = new StartDetector(uri).startDocument();
  try {
    new ContentParser(new Scanner(source, options), detector).document();
  } catch (error) {
    if (error !== detector) throw error;
  }
}

function parse(input: string | Uint8Array, options: ParserSettings, production: Production): XdmNode {
  const uri = options.baseUri ?? options.documentUri;
  checkSourceSize(input.length, options.limits, uri);
  const bytes = xmlBytes(input, uri, options.errorCode ?? "FODC0002");
  checkSourceSize(bytes.length, options.limits, uri);
  checkHoldable(bytes.length, uri);
  // Other files must not be read a second time, so a document that may refer to some is located as it is parsed.
  const locations = options.locations || options.externalEntities && hasDoctype(bytes);
  const document = parseUtf8(bytes, uri, { ...options, locations }, production);
  const { tree } = document;
  tree.documentUri = options.documentUri;
  if (!locations) tree.details = { ...tree.details, locate: locateOnDemand(bytes, uri, options, production) };
  return document;
}

function parseUtf8(
  bytes: Uint8Array,
  uri: string | undefined,
  options: ParserSettings,
  production: Production,
): XdmNode {
  const builder = new TreeBuilder(uri, expectedRows(bytes), options.allocate).startDocument();
  // Even a tree without spans has the bytes as its source, so that they are copied if they are borrowed and it lasts.
  builder.adopts(bytes);
  const parser = new ContentParser(new Scanner(new EntityText(bytes, uri), options), builder);
  parser[production]();
  const document = builder.finish();
  document.tree.hasTagsInSource = parser.hasTagsInSource;
  document.tree.details = parser.details();
  return document;
}

/** Locates the nodes of a document by parsing it again, on first use, with the settings that decide what rows it has. */
function locateOnDemand(
  bytes: Uint8Array,
  uri: string | undefined,
  { limits, stripSpace, stripsAllSpace, elementContentWhitespace, omitsDefaults }: ParserSettings,
  production: Production,
): Locate {
  let locate: Locate | undefined;
  return (row, offset) => {
    const options = { limits, stripSpace, stripsAllSpace, elementContentWhitespace, omitsDefaults, locations: true };
    locate ??= parseUtf8(asParsed(bytes), uri, options, production).tree.details?.locate;
    return locate?.(row, offset) ?? { module: uri };
  };
}

/** Fails for a document that is too large for a tree, whose offsets have 31 bits. */
export function checkHoldable(size: number, module: string | undefined): void {
  if (size < 2 ** 31) return;
  const description = "A document of more than 2 GiB cannot be held whole. " +
    "Explaining the stylesheet (--explain) tells what keeps it from being streamed or projected";
  throw new XsltError("XPDY0130", description, { location: { module } }).escapeTo(0);
}

/**
 * Estimates the number of nodes, erring a little high. With too few rows the columns would have to be copied, and too
 * many take time to zero.
 */
function expectedRows(bytes: Uint8Array): number {
  if (bytes.length < 4 * SAMPLES * SAMPLE_LENGTH) return bytes.length >> 3;
  let nodes = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const start = Math.floor(sample * bytes.length / SAMPLES);
    for (let i = start; i < start + SAMPLE_LENGTH; i++) {
      const byte = bytes[i];
      const next = bytes[i + 1];
      if (byte === EQUALS || byte === LESS && next !== SLASH || byte === GREATER && next !== LESS) nodes++;
    }
  }
  return Math.ceil(1.15 * nodes * bytes.length / (SAMPLES * SAMPLE_LENGTH));
}
