import { fail, quote } from "../../model/error.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import { Escaper } from "../escaper.ts";
import { type MarkupEscapes, xmlEscapes } from "./markup_escapes.ts";
import { OutputFormat } from "../parameters/output_format.ts";
import type { OutputParameters } from "../parameters/parameters.ts";
import { Spelling } from "../spelling.ts";

/** The rules of the XML output method under some parameters (Serialization 3.1 section 5). HTML's extend them. */
export class Markup extends OutputFormat {
  declare readonly text: Escaper;
  declare readonly attribute: Escaper;
  /** The escaper for namespace declarations and escaped URI attributes, to which no character map applies. */
  declare readonly uri: Escaper;
  /** The escaper for comments and processing instructions. */
  declare readonly literal: Escaper;
  /** The escaper for text whose output escaping is disabled. */
  declare readonly disabled: Escaper;
  /**
   * The escaper for attribute values between apostrophes. It exists only if a character map can produce a quotation
   * mark.
   */
  declare readonly apostrophized: Escaper | undefined;
  /** The characters for which the character map writes a quotation mark. */
  declare readonly mappedToQuote: readonly string[];
  /** What starts the output: the XML declaration, or nothing. */
  declare readonly declaration: string;
  /** Whether the output is XML, as opposed to HTML. */
  declare readonly isXml: boolean;

  /** @param htmlEscapes Given if the output is not XML. */
  constructor(parameters: OutputParameters, mediaType = "text/xml", htmlEscapes?: MarkupEscapes) {
    super(parameters, mediaType);
    const { encoding } = this;
    const escapes = htmlEscapes ?? xmlEscapes(xmlVersionOf(parameters));
    this.mappedToQuote = [...parameters.characterMap ?? []].filter(([, to]) => to.includes('"')).map(([from]) => from);
    const mapsToQuote = this.mappedToQuote.length > 0;
    this.text = new Escaper(escapes.text, encoding, parameters);
    this.attribute = new Escaper(escapes.quoted, encoding, parameters);
    this.apostrophized = mapsToQuote ? new Escaper(escapes.apostrophized, encoding, parameters) : undefined;
    this.uri = new Escaper(escapes.quoted, encoding);
    this.literal = new Escaper(this.withReferences(escapes.literal), encoding);
    this.disabled = new Escaper(escapes.disabled, encoding);
    this.isXml = htmlEscapes === undefined;
    this.declaration = this.isXml && !parameters.omitXmlDeclaration ? this.xmlDeclaration() : "";
  }

  get indents(): boolean {
    return this.parameters.indent ?? false;
  }

  /** Whether it writes tags as a source most often has them, so that a stretch of a source can be copied. */
  get copiesSource(): boolean {
    return this.constructor === Markup && this.apostrophized === undefined;
  }

  /** Whether only a single element, with no text beside it, may be written. */
  get needsDocument(): boolean {
    const { doctypeSystem, standalone, dialect } = this.parameters;
    return this.isXml && (doctypeSystem !== undefined || standalone !== undefined) && !dialect?.recovers;
  }

  spell(name: QName): Spelling {
    const spelling = name.spelling as Spelling | undefined;
    return spelling !== undefined && spelling.owner === this ? spelling : name.spelling = this.newSpelling(name);
  }

  /** The document type declaration for this first element, or "". */
  doctype(element: Spelling, _followsText: boolean): string {
    return this.parameters.doctypeSystem === undefined ? "" : this.externalDoctype(element.text);
  }

  /** The namespaces that an element with these in scope is to have in the output. */
  namespacesOf(_name: QName, namespaces: Namespaces): Namespaces {
    return namespaces;
  }

  protected newSpelling(name: QName, text: string = name.lexical): Spelling {
    const spelling = new Spelling(this, text);
    const { cdataSectionElements, suppressIndentation } = this.parameters;
    spelling.hasCdata = cdataSectionElements?.includes(name.key) ?? false;
    spelling.keepsSpace = suppressIndentation?.includes(name.key) ?? false;
    return spelling;
  }

  protected externalDoctype(name: string): string {
    const { doctypePublic, doctypeSystem } = this.parameters;
    const literals = [doctypePublic, doctypeSystem].filter((id) => id !== undefined)
      .map((id) => id.includes('"') ? `'${id}'` : `"${id}"`);
    return `<!DOCTYPE ${name}\n  ${doctypePublic === undefined ? "SYSTEM" : "PUBLIC"} ${literals.join(" ")}>\n`;
  }

  private xmlDeclaration(): string {
    const { version = "1.0", standalone } = this.parameters;
    const last = standalone === undefined ? "" : ` standalone="${standalone ? "yes" : "no"}"`;
    return `<?xml version="${version}" encoding="${this.encoding.name}"${last}?>`;
  }
}

/** The version of XML to write, once it is known to suit the other parameters. */
function xmlVersionOf(parameters: OutputParameters): string {
  const { version = "1.0", omitXmlDeclaration, standalone, doctypeSystem, undeclarePrefixes } = parameters;
  if (omitXmlDeclaration && standalone !== undefined) {
    fail("SEPM0009", "The standalone parameter needs the XML declaration, which omit-xml-declaration leaves out");
  }
  if (omitXmlDeclaration && version !== "1.0" && doctypeSystem !== undefined) {
    fail("SEPM0009", `A document in XML ${version} needs the XML declaration, which omit-xml-declaration leaves out`);
  }
  if (version !== "1.0" && version !== "1.1") {
    fail("SESU0013", `The XML version ${quote(version)} is not supported; expected "1.0" or "1.1"`);
  }
  if (undeclarePrefixes && version === "1.0") {
    fail("SEPM0010", "The undeclare-prefixes parameter needs XML version 1.1");
  }
  return version;
}
