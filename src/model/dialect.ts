/**
 * The dialects: the ways in which processing may depart from the letter of XSLT 3.0, and the ways each dialect takes.
 */
import { fail, juteCode, quote } from "./error.ts";

/** The processor whose behaviour a stylesheet relies on. `docs/migrating.md` has the table. */
export type DialectName = "standard" | "saxon" | "libxslt";

/**
 * The dialect that a flag of xsltproc implies: `"libxslt"` if every module says 1.0, and otherwise none. Exports store
 * this string.
 */
const IMPLIED_LIBXSLT = "libxslt if 1.0" as DialectName;

/** The dialect that `XSLTProcessor` uses when it is asked for `"libxslt"`. */
export const BROWSER_LIBXSLT = "libxslt in a browser" as DialectName;

/** Whose rules hold for numbers: XPath 3.1's, XPath 1.0's, or libxslt's reading of those. */
export type NumberRules = "xpath3" | "xpath1" | "libxslt";

/** The behaviours of one dialect, as plain data. */
export interface Dialect {
  /**
   * Every element has XSLT 1.0 behaviour, whatever version it declares, and a stylesheet that asks about the processor
   * is told that it supports only 1.0.
   */
  readonly forcesVersion1: boolean;
  /** A static error that libxslt passes over is a warning. */
  readonly toleratesMistakes: boolean;
  /** XPath 1.0's grammar is accepted where it is wider than 3.1's. */
  readonly xpath1Grammar: boolean;
  /** How numbers are written as text, read from text, and compared with booleans. */
  readonly numbers: NumberRules;
  /** How `fn:format-number` reads a picture and rounds. */
  readonly pictures: NumberRules;
  /** There are no sequences of values: a copied string is text, a sort key is text, and an array is a node-set. */
  readonly xslt1Values: boolean;
  /** Whitespace stays in an element that its DTD declares to hold only elements. */
  readonly keepsElementWhitespace: boolean;
  /** The run goes on, with a warning, from the dynamic errors that XSLT 1.0 lets a processor recover from. */
  readonly recovers: boolean;
  /** `fn:document` returns an empty sequence, with a warning, for a document that cannot be read. */
  readonly skipsMissingDocuments: boolean;
  /** `xsl:namespace-alias` changes the namespace of a name, and keeps its prefix. */
  readonly keepsAliasedPrefixes: boolean;
  /** A literal result element copies only the namespaces that it declares, unless it is a child of its template. */
  readonly copiesOwnNamespaces: boolean;
  /** `xsl:number` counts only the ancestors that are below the one that matches `from`. */
  readonly countsBelowFrom: boolean;
  /**
   * `xsl:number` writes 0 for a negative value, and when `level="any"` counts no node. When another level counts no
   * node, it writes nothing, not even punctuation.
   */
  readonly libxsltNumbering: boolean;
  /** The html method writes a doctype even if no parameter asks for one. */
  readonly impliesDoctype: boolean;
  /**
   * Serialization behaves as in libxml2: every character that the encoding lacks is written as a reference, and HTML
   * and XHTML follow its rules.
   */
  readonly libxmlOutput: boolean;
  /**
   * Output is a string, so every character can be written. HTML gets `<meta charset>`, and the short doctype in place
   * of the legacy one.
   */
  readonly browserOutput: boolean;
  /** `xsl:output` has the attributes and the xhtml method of Saxon, and Xalan's `indent-amount`. */
  readonly vendorOutput: boolean;
  /** The json method writes a number in plain digits, where JavaScript would. */
  readonly plainJsonNumbers: boolean;
  /** When a date has a day, the month's name takes the grammatical form that the language uses beside a day. */
  readonly inflectsMonths: boolean;
  /** What an untyped grouping key becomes. A lenient one is a string that converts as if it were still untyped. */
  readonly groupingKeys: "string" | "lenient" | "untyped";
  /** `xsl:try` catches the error for an attribute that its parent cannot take. */
  readonly catchesContentErrors: boolean;
  /** An attribute that has a namespace and no prefix takes the prefix that the stylesheet binds to it. */
  readonly borrowsPrefixes: boolean;
  /** The functions that give URIs spell a local one `file:/a`. */
  readonly shortFileUris: boolean;
  /** `[F]` is "Tuesday", and `[P]` is "p.m.". */
  readonly saxonDateNames: boolean;
  /** `fn:doc` of a URI with a fragment gives the element that has that ID. */
  readonly followsFragments: boolean;
  /** A later step of a pattern may be `.`, as in `a/(.//b)`. */
  readonly dotSteps: boolean;
  /** A mode that says nothing else warns of each rule that ties with another, once in a run. */
  readonly warnsOfTies: boolean;
}

export const STANDARD: Dialect = {
  forcesVersion1: false,
  toleratesMistakes: false,
  xpath1Grammar: false,
  numbers: "xpath3",
  pictures: "xpath3",
  xslt1Values: false,
  keepsElementWhitespace: false,
  recovers: false,
  skipsMissingDocuments: false,
  keepsAliasedPrefixes: false,
  copiesOwnNamespaces: false,
  countsBelowFrom: false,
  libxsltNumbering: false,
  impliesDoctype: true,
  libxmlOutput: false,
  browserOutput: false,
  vendorOutput: false,
  plainJsonNumbers: false,
  inflectsMonths: false,
  groupingKeys: "string",
  catchesContentErrors: false,
  borrowsPrefixes: false,
  shortFileUris: false,
  saxonDateNames: false,
  followsFragments: false,
  dotSteps: false,
  warnsOfTies: false,
};

/** The dialect of an element of XSLT 2.0 or later, when the caller has chosen none. */
const LATER: Dialect = {
  ...STANDARD,
  vendorOutput: true,
  plainJsonNumbers: true,
  inflectsMonths: true,
  groupingKeys: "lenient",
  catchesContentErrors: true,
};

/** The dialect of an element of XSLT 1.0, in a stylesheet that also has modules of a later version. */
const MIXED: Dialect = { ...LATER, toleratesMistakes: true, xpath1Grammar: true, recovers: true };

/** The dialect of an element in a stylesheet whose modules all say 1.0. */
const XSLT1: Dialect = {
  ...MIXED,
  numbers: "xpath1",
  pictures: "xpath1",
  xslt1Values: true,
  keepsAliasedPrefixes: true,
  countsBelowFrom: true,
  keepsElementWhitespace: true,
  impliesDoctype: false,
};

const LIBXSLT: Dialect = {
  ...XSLT1,
  forcesVersion1: true,
  numbers: "libxslt",
  pictures: "libxslt",
  copiesOwnNamespaces: true,
  libxsltNumbering: true,
  libxmlOutput: true,
};

const BROWSER: Dialect = { ...LIBXSLT, browserOutput: true };

const SAXON: Dialect = {
  ...LATER,
  groupingKeys: "untyped",
  skipsMissingDocuments: true,
  borrowsPrefixes: true,
  shortFileUris: true,
  saxonDateNames: true,
  followsFragments: true,
  dotSteps: true,
  warnsOfTies: true,
};

const SAXON_XSLT1: Dialect = { ...SAXON, impliesDoctype: false };

/**
 * The dialect of an element, given the name that the caller chose.
 * @param isVersion1 Whether the element has XSLT 1.0 behaviour.
 * @param areAllVersion1 Whether the outermost element of every module has XSLT 1.0 behaviour.
 */
export function dialectFor(name: DialectName | undefined, isVersion1 = false, areAllVersion1 = false): Dialect {
  if (name === undefined || name === IMPLIED_LIBXSLT) {
    return !isVersion1 ? LATER : !areAllVersion1 ? MIXED : name ? LIBXSLT : XSLT1;
  }
  if (name === "standard") return STANDARD;
  if (name === "saxon") return isVersion1 ? SAXON_XSLT1 : SAXON;
  if (name === "libxslt") return LIBXSLT;
  if (name === BROWSER_LIBXSLT) return BROWSER;
  return fail(juteCode("dialect"), `The dialect must be standard, saxon or libxslt, not ${quote(String(name))}`);
}

/** The sentence to append to the message of an error that the named dialect would not raise. */
export function dialectHint(name: DialectName): string {
  return `. The dialect "${name}" allows this`;
}
