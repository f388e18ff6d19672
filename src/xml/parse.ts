/** The XML parser: XML 1.0 (fifth edition) with namespaces, not validating. */
import type { XdmNode } from "../model/node.ts";
import { TreeBuilder } from "../model/tree_builder.ts";
import { ContentParser } from "./content_parser.ts";
import { xmlBytes } from "./decode.ts";
import type { ParseOptions } from "./options.ts";
import { Scanner } from "./scanner.ts";
import { Source } from "./source.ts";

export type { ParseOptions };

/** Few documents have more nodes than one in this many bytes, so the columns are seldom copied. */
const BYTES_PER_ROW = 6;

/** Parses a document. The tree may point into `input`, which must not change while the tree is in use. */
export function parseDocument(input: string | Uint8Array, options: ParseOptions = {}): XdmNode {
  return parse(input, options, "document");
}

/** Parses what an external entity may hold: any number of elements, with text between them. */
export function parseFragment(input: string | Uint8Array, options: ParseOptions = {}): XdmNode {
  return parse(input, options, "fragment");
}

function parse(input: string | Uint8Array, options: ParseOptions, production: "document" | "fragment"): XdmNode {
  const uri = options.baseUri ?? options.documentUri, bytes = xmlBytes(input, uri, options.errorCode ?? "FODC0002");
  const builder = new TreeBuilder(uri, Math.ceil(bytes.length / BYTES_PER_ROW)).startDocument();
  const parser = new ContentParser(new Scanner(new Source(bytes, uri), options), builder);
  parser[production]();
  const document = builder.finish();
  document.tree.documentUri = options.documentUri;
  document.tree.details = parser.details();
  return document;
}
