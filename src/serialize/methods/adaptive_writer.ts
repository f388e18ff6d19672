/** The adaptive output method (Serialization 3.1 section 10). */
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { Double } from "../../model/atomic/floating.ts";
import { QNameValue } from "../../model/atomic/strings.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { CONVENTIONAL_PREFIXES } from "../../model/names/namespace_uris.ts";
import type { QName } from "../../model/names/qname.ts";
import { count, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { ATTRIBUTE, NAMESPACE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { atomicTypeOf } from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { Markup } from "../markup/markup.ts";
import { Escaper, NO_ESCAPING } from "../escaper.ts";
import { hexadecimalReference } from "../markup/markup_escapes.ts";
import type { OutputBuffer } from "../output_buffer.ts";
import { OutputFormat } from "../parameters/output_format.ts";
import type { OutputParameters } from "../parameters/parameters.ts";

/** The rules of the adaptive output method under some parameters. A character that the encoding lacks is no error. */
export class AdaptiveFormat extends OutputFormat {
  /** How the XML output method would write the attributes and the XML declaration. */
  declare readonly xml: Markup;
  declare readonly string: Escaper;
  /** The parameters for the nodes in a value, which are encoded afterwards. */
  declare readonly forNodes: OutputParameters;

  constructor(parameters: OutputParameters) {
    super(parameters, "text/plain");
    this.xml = new Markup(parameters);
    this.string = new Escaper({ ...NO_ESCAPING, reference: hexadecimalReference }, this.encoding, parameters);
    const unencoded = { encoding: undefined, byteOrderMark: false, omitXmlDeclaration: true, standalone: undefined };
    this.forNodes = { ...parameters, ...unencoded, method: "xml" };
  }
}

export class AdaptiveWriter {
  constructor(
    private readonly format: AdaptiveFormat,
    private readonly out: OutputBuffer,
    private readonly serializeNode: (node: XdmNode) => string,
  ) {}

  write(sequence: Sequence): void {
    this.writeList(toArray(sequence), this.format.parameters.itemSeparator ?? "\n", (item) => this.writeItem(item));
  }

  private writeItem(item: Item): void {
    const out = this.out;
    if (item instanceof XdmNode) this.writeNode(item);
    else if (item instanceof XdmArray) {
      out.text("[");
      this.writeList(item.members, ",", (member) => this.writeMember(member));
      out.text("]");
    } else if (item instanceof XdmMap) {
      out.text("map{");
      this.writeList(item.entries(), ",", ([key, value]) => {
        this.writeAtomic(key);
        out.text(":");
        this.writeMember(value);
      });
      out.text("}");
    } else if (item instanceof FunctionItem) out.text(`${functionName(item.name)}#${item.arity}`);
    else this.writeAtomic(item);
  }

  private writeMember(member: Sequence): void {
    const isSingle = count(member) === 1;
    if (!isSingle) this.out.text("(");
    this.writeList(toArray(member), ",", (item) => this.writeItem(item));
    if (!isSingle) this.out.text(")");
  }

  private writeList<T>(list: readonly T[], separator: string, write: (each: T) => void): void {
    list.forEach((each, index) => {
      if (index > 0) this.out.text(separator);
      write(each);
    });
  }

  private writeNode(node: XdmNode): void {
    const { kind, name } = node;
    const { out } = this;
    const { declaration, attribute, disabled } = this.format.xml;
    if (kind !== ATTRIBUTE && kind !== NAMESPACE) return out.text(declaration + this.serializeNode(node), disabled);
    out.text(`${kind === ATTRIBUTE ? name.lexical : name.local === "" ? "xmlns" : `xmlns:${name.local}`}="`, disabled);
    attribute.write(out, node.stringValue);
    out.text('"');
  }

  private writeAtomic(value: Atomic): void {
    const type = atomicTypeOf(value);
    const out = this.out;
    if (typeof value === "boolean") out.text(`${value}()`);
    else if (value instanceof Double) out.text(scientific(value));
    else if (value instanceof QNameValue) out.text(`Q{${value.name.uri}}${value.name.local}`);
    else if (type.within(Kinds.DECIMAL | Kinds.INTEGER)) out.text(String(value));
    else {
      const isText = type.within(Kinds.TEXTUAL);
      out.text(isText ? '"' : `${type.primitive}("`);
      this.format.string.write(out, String(value).replaceAll('"', '""'));
      out.text(isText ? '"' : '")');
    }
  }
}

/** A double in the picture `0.0##########################e0`. */
function scientific(double: Double): string {
  if (!Number.isFinite(double.value)) return String(double);
  const [mantissa, exponent] = double.value.toExponential().split("e");
  const sign = Object.is(double.value, -0) ? "-" : "";
  return `${sign}${mantissa}${mantissa.includes(".") ? "" : ".0"}e${Number(exponent)}`;
}

function functionName(name: QName | undefined): string {
  if (!name) return "(anonymous-function)";
  const prefix = [...CONVENTIONAL_PREFIXES].find(([prefix, uri]) => uri === name.uri && prefix !== "err")?.[0];
  return prefix ? `${prefix}:${name.local}` : `Q{${name.uri}}${name.local}`;
}
