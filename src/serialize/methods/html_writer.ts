import { quote } from "../../model/error.ts";
import type { FixedAttributes } from "../../model/events/fixed_content.ts";
import type { Rollback } from "../../model/events/sink.ts";
import { XHTML_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import { decodeSpan } from "../../model/utf8.ts";
import type { HtmlMarkup } from "../markup/html_markup.ts";
import { Spelling } from "../spelling.ts";
import { XmlWriter } from "./xml_writer.ts";

/** URI escaping (Serialization 3.1 section 4). */
function escapeUri(uri: string, isLibxml: boolean): string {
  if (isLibxml) uri = uri.replace(/^\s+/, "").replaceAll(" ", "%20");
  if (!/[^ -~]/.test(uri)) return uri;
  return uri.normalize("NFC").replace(/[^ -~\p{Cs}]+/gu, encodeURIComponent);
}

function isPrintableAscii(bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && bytes[start] >= 0x20 && bytes[start] < 0x7F) start++;
  return start === end;
}

/** The last phase of the HTML and XHTML output methods: adds their rules for attributes and scripts. */
export class HtmlWriter extends XmlWriter<HtmlMarkup> {
  /** The depth of the outermost open `script` or `style` element, or 0. */
  private scriptDepth = 0;

  override startElement(name: QName, namespaces: Namespaces): void {
    super.startElement(name, namespaces);
    // libxml2 declares the namespace on an html element that has none, which then is that of all under it.
    const { isLibxml, isXml } = this.markup;
    if (isLibxml && isXml && name.key === "html" && namespaces.bindings.size === 0) {
      this.writeDeclaration("", XHTML_NAMESPACE);
    }
    if (this.elements[this.depth].isScript && this.scriptDepth === 0) this.setScriptDepth(this.depth);
  }

  override endElement(): void {
    if (this.depth === this.scriptDepth) this.setScriptDepth(0);
    super.endElement();
  }

  override attribute(name: QName, value: string): void {
    const markup = this.markup;
    const spelling = markup.spell(name);
    const { htmlName } = this.elements[this.depth];
    if (name.uri !== "" && markup.dropsPrefixOf(name.uri)) this.writeWithPrefix(name, value);
    else if (
      spelling.isBoolean && htmlName !== "" && (markup.isLibxml || value.toLowerCase() === name.local.toLowerCase())
    ) {
      this.out.text(` ${name.local}`);
    } else if (this.isInScript) this.writeAttribute(spelling, value, markup.script);
    else if (spelling.uriElements?.includes(htmlName)) {
      this.writeAttribute(spelling, escapeUri(value, markup.isLibxml), markup.uri);
    } else this.writeAttribute(spelling, value, markup.attribute);
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number): void {
    const markup = this.markup;
    const spelling = markup.spell(name);
    const isOrdinary = name.uri === "" && !spelling.isBoolean && !this.isInScript &&
      (spelling.uriElements === undefined ||
        (markup.parameters.characterMap === undefined && !markup.isLibxml && isPrintableAscii(bytes, start, end)));
    if (isOrdinary) super.attributeSpan(name, bytes, start, end);
    else this.attribute(name, decodeSpan(bytes, start, end));
  }

  /** Inside a script, attributes are escaped by other rules than those of the recording. */
  override fixedAttributes(attributes: FixedAttributes): void {
    if (this.isInScript) attributes.names.forEach((name, i) => this.attribute(name, attributes.values[i]));
    else super.fixedAttributes(attributes);
  }

  /** HTML ends a comment at "<!-->" and "<!--->", and a page in XHTML may be read as HTML too. */
  override comment(value: string): void {
    super.comment(/^-?>/.test(value) ? ` ${value}` : value);
  }

  override processingInstruction(target: QName, value: string): void {
    if (!this.markup.isXml && value.includes(">") && !this.markup.isLibxml) {
      this.out.report("SERE0015", `In HTML a processing instruction cannot contain ">", as ${quote(value)} does`);
    }
    super.processingInstruction(target, value);
  }

  override mark(): Rollback {
    const scriptDepth = this.scriptDepth;
    const rollBack = super.mark();
    return () => {
      rollBack();
      this.setScriptDepth(scriptDepth);
    };
  }

  /** Whether the open element is under a `script` or `style` element. */
  private get isInScript(): boolean {
    return this.scriptDepth !== 0 && this.depth > this.scriptDepth;
  }

  private setScriptDepth(depth: number): void {
    this.scriptDepth = depth;
    this.textEscaper = depth === 0 ? this.markup.text : this.markup.script;
  }

  /** An attribute needs its prefix, so it brings back the declaration that prefix normalization took away. */
  private writeWithPrefix(name: QName, value: string): void {
    const scope = this.scopes[this.depth];
    if (scope.uriFor(name.prefix) !== name.uri) {
      this.writeDeclaration(name.prefix, name.uri);
      this.scopes[this.depth] = scope.with(name.prefix, name.uri);
    }
    this.writeAttribute(new Spelling(this, name.lexical), value, this.markup.attribute);
  }
}
