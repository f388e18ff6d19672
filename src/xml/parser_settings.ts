import type { XsltError } from "../model/error.ts";
import type { Limits } from "../model/limits.ts";
import type { Namespaces } from "../model/names/namespaces.ts";
import type { QName } from "../model/names/qname.ts";
import type { Allocate } from "../model/tree/columns.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { Observe } from "./dtd/observers.ts";
import type { ChunkResolver } from "./resolver.ts";

/** Whether an element loses its whitespace-only text nodes, where `xml:space` does not preserve them. */
export type StripSpace = (element: QName) => boolean;

/** Evaluates the XPath of an `xpointer()` pointer. The caller supplies it, since XPath is in a higher layer. */
export type SelectNodes = (xpath: string, document: XdmNode, namespaces: Namespaces) => readonly XdmNode[];

/** How to parse a document. */
export interface ParserSettings {
  readonly baseUri?: string;
  readonly documentUri?: string;
  readonly resolver?: ChunkResolver;
  /** Whether the external DTD subset and external entities may be read through the resolver. */
  readonly externalEntities?: boolean;
  /** Turns XInclude processing on. */
  readonly xinclude?: SelectNodes;
  readonly limits?: Limits;
  /**
   * Whether to record where each node stands while parsing, for a caller who is sure to need it. Otherwise `locationOf`
   * parses a whole document again when it is first asked, and knows no lines for a segment.
   */
  readonly locations?: boolean;
  readonly stripSpace?: StripSpace;
  /** Whether to keep the whitespace in elements that the DTD declares to hold only elements. The data model does not. */
  readonly elementContentWhitespace?: boolean;
  /** Whether to drop all whitespace-only text that `xml:space` does not preserve, whatever `stripSpace` says. */
  readonly stripsAllSpace?: boolean;
  /** Whether to leave out the attributes that the DTD gives by default. Its namespace declarations still count. */
  readonly omitsDefaults?: boolean;
  /** Allocates the tree in shared memory, so that workers can read it without a copy. */
  readonly allocate?: Allocate;
  /** The code of the error for a malformed document. FODC0002 by default. */
  readonly errorCode?: string;
  /** What the document should be, such as "a schema", if it is not a source. Advice on a wrong file depends on it. */
  readonly expected?: string;
  /** Turns DTD validation on. */
  readonly observe?: Observe;
  /** Called when an external DTD subset is allowed but cannot be read. */
  readonly onWarning?: (warning: XsltError) => void;
}
