import { STANDARD } from "../../model/dialect.ts";
import { fail, quote } from "../../model/error.ts";
import { XHTML_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import { Markup } from "./markup.ts";
import { Escaper } from "../escaper.ts";
import * as html from "./html_vocabulary.ts";
import { libxsltDoctype } from "./libxslt_doctype.ts";
import { htmlEscapes, xmlEscapes } from "./markup_escapes.ts";
import type { OutputParameters } from "../parameters/parameters.ts";
import { Ending, type Spelling } from "../spelling.ts";

/** The namespaces that HTML5 writes without a prefix. */
const UNPREFIXED = [XHTML_NAMESPACE, "http://www.w3.org/2000/svg", "http://www.w3.org/1998/Math/MathML"];

/** The rules of the XHTML and HTML output methods under some parameters (Serialization 3.1 sections 6 and 7). */
export class HtmlMarkup extends Markup {
  /** The escaper for the content of `script` and `style`. */
  declare readonly script: Escaper;
  declare readonly isLibxml: boolean;
  declare private readonly isHtml5: boolean;
  /**
   * Whether HTML5's doctype and prefix normalization apply too. An XSLT 1.0 stylesheet gets them only if it asks for
   * the version.
   */
  declare private readonly isStrictHtml5: boolean;

  constructor(parameters: OutputParameters, isXml: boolean) {
    const isHtml5 = htmlVersionOf(parameters, isXml) === 5;
    const { dialect = STANDARD, htmlVersion, version } = parameters;
    const escapes = isXml ? xmlEscapes(version ?? "1.0") : htmlEscapes(isHtml5 || dialect.recovers);
    super(parameters, "text/html", isXml ? undefined : escapes);
    this.isHtml5 = isHtml5;
    this.isStrictHtml5 = isHtml5 && (dialect.impliesDoctype || (htmlVersion ?? version) !== undefined);
    this.isLibxml = dialect.libxmlOutput;
    this.script = new Escaper(this.withReferences(escapes.literal), this.encoding, parameters);
  }

  override get indents(): boolean {
    return this.parameters.indent ?? true;
  }

  override doctype(element: Spelling, followsText: boolean): string {
    const { doctypePublic, doctypeSystem } = this.parameters;
    const isLegacy = doctypeSystem === "about:legacy-compat" && doctypePublic === undefined && !this.isXml;
    if (isLegacy && this.parameters.dialect?.browserOutput) return "<!DOCTYPE html>\n";
    if (doctypeSystem !== undefined || (doctypePublic !== undefined && !this.isXml)) {
      return this.externalDoctype(this.isXml ? element.text : "html");
    }
    if (this.isLibxml && !this.isXml) return libxsltDoctype(this.parameters);
    if (!this.isStrictHtml5 || element.htmlName !== "html" || followsText) return "";
    return `<!DOCTYPE ${this.isXml ? element.text : "html"}>${this.indents ? "\n" : ""}`;
  }

  /** Prefix normalization. */
  override namespacesOf(name: QName, namespaces: Namespaces): Namespaces {
    if (!this.isStrictHtml5) return namespaces;
    for (const [prefix, uri] of namespaces.bindings) {
      if (prefix !== "" && UNPREFIXED.includes(uri)) namespaces = namespaces.with(prefix, "");
    }
    return UNPREFIXED.includes(name.uri) ? namespaces.with("", name.uri) : namespaces;
  }

  /** Whether prefix normalization takes away the prefixes of this namespace. */
  dropsPrefixOf(uri: string): boolean {
    return this.isStrictHtml5 && UNPREFIXED.includes(uri);
  }

  protected override newSpelling(name: QName): Spelling {
    const { isXml, isHtml5 } = this;
    const lower = name.local.toLowerCase();
    const spelling = super.newSpelling(name, this.dropsPrefixOf(name.uri) ? name.local : name.lexical);
    if (name.uri === "") {
      spelling.isBoolean = !isXml && html.isBooleanAttribute(lower);
      if (this.parameters.escapeUriAttributes ?? true) spelling.uriElements = html.URI_ATTRIBUTES.get(lower);
    }
    spelling.keepsSpace ||= this.parameters.suppressIndentation?.some((key) => this.isSameName(key, name)) ?? false;
    if (!this.isHtmlElement(name.uri, lower)) {
      if (isXml || this.isLibxml) spelling.ending = Ending.END_TAG;
      spelling.isInline = this.isHtml5 && UNPREFIXED.includes(name.uri) && (lower === "svg" || lower === "math");
      return spelling;
    }
    const isEmpty = html.isEmptyInHtml4(lower) || (isHtml5 && html.isVoidInHtml5(lower));
    const emptyEnding = !isXml ? Ending.VOID : isHtml5 ? Ending.MINIMIZED : Ending.SPACED;
    // When libxml2 writes HTML, every element in a namespace gets an end tag, except the `meta` that it adds.
    const needsEndTag = this.isLibxml && !isXml && name.uri !== "" && lower !== "meta";
    spelling.ending = isEmpty && !needsEndTag ? emptyEnding : Ending.END_TAG;
    spelling.htmlName = lower;
    spelling.isInline = !html.isBlock(lower);
    spelling.keepsSpace ||= html.isFormatted(lower);
    spelling.isScript = !isXml && (lower === "script" || lower === "style");
    spelling.hasCdata &&= isXml;
    return spelling;
  }

  private isHtmlElement(uri: string, lower: string): boolean {
    if (uri !== "") return uri === XHTML_NAMESPACE && (this.isXml || this.isHtml5 || this.isLibxml);
    return !this.isXml || this.isLibxml || (this.isHtml5 && (html.isBlock(lower) || html.isPhrasing(lower)));
  }

  /** Compares names in the looser way that `suppress-indentation` uses for HTML. */
  private isSameName(key: string, name: QName): boolean {
    const listed = QName.fromKey(key);
    const uris = listed.uri + name.uri;
    return listed.local.toLowerCase() === name.local.toLowerCase() &&
      (uris === "" || (this.isHtml5 && uris === XHTML_NAMESPACE));
  }
}

function htmlVersionOf({ htmlVersion, version }: OutputParameters, isXml: boolean): number {
  const requested = htmlVersion ?? (isXml ? 4 : Number(version ?? 5));
  if (requested >= 1 && requested <= 5) return requested;
  return fail(
    "SESU0013",
    `The HTML version ${quote(String(htmlVersion ?? version))} is not supported; expected 4 or 5`,
  );
}
