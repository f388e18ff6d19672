import type { Invocation } from "../../invocation/executable.ts";
import { OptionMap } from "../../functions/option_map.ts";
import { readParameterMap } from "../../functions/resources/serialize.ts";
import { typeNamed } from "../../functions/signature_types.ts";
import { SYSTEM_PROPERTIES } from "../../functions/xslt/system_properties.ts";
import type { SuppliedParameters } from "../../instructions/components/global_variable.ts";
import { describe, numberValue, stringValue } from "../../model/accessors.ts";
import { QNameValue } from "../../model/atomic/strings.ts";
import type { XdmArray } from "../../model/collections/array.ts";
import type { XdmMap } from "../../model/collections/map.ts";
import { fail, quote } from "../../model/error.ts";
import type { FunctionItem } from "../../model/function_item.ts";
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { QName } from "../../model/names/qname.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { head, type Item, type Sequence } from "../../model/sequence.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Parameters } from "../../dynamic_context/xslt_state.ts";
import type { OutputParameters } from "../../serialize/parameters/parameters.ts";

/** The options of a call of `fn:transform`, each converted to its type as it is read. */
export class TransformRequest {
  constructor(private readonly options: XdmMap, private readonly baseUri: string | undefined) {}

  /** Returns the name of whichever of some mutually exclusive options is present, if any. Two of them are an error. */
  oneOf(...names: string[]): string | undefined {
    const [first, second] = names.filter((name) => this.options.has(name));
    return second ? fail("FOXT0002", `The options ${first} and ${second} of fn:transform exclude each other`) : first;
  }

  value(name: string): Sequence | undefined {
    return this.options.get(name);
  }

  item<T extends Item = Item>(name: string, type = "item()"): T | undefined {
    const value = new OptionMap("fn:transform", this.options).get(name, typeNamed(type));
    return value === undefined ? undefined : head(value) as T;
  }

  boolean(name: string): boolean | undefined {
    return this.item<boolean>(name, "xs:boolean");
  }

  string(name: string): string | undefined {
    return this.item(name, "xs:string")?.toString();
  }

  uri(name: string): string | undefined {
    const reference = this.string(name);
    return reference === undefined ? undefined : resolveReference(reference, this.baseUri);
  }

  name(name: string): QName | undefined {
    return this.item<QNameValue>(name, "xs:QName")?.name;
  }

  node(name: string): XdmNode | undefined {
    return this.item<XdmNode>(name, "node()");
  }

  /** Reads an option that is a map from QNames to values. The result is indexed by the `key` of each name. */
  parameters(name: string): Parameters {
    const keyOf = (key: Item): string =>
      key instanceof QNameValue
        ? key.name.key
        : fail("FOXT0002", `The keys of the option ${name} of fn:transform must be QNames; found ${describe(key)}`);
    return new Map(
      Array.from(this.item<XdmMap>(name, "map(*)")?.entries() ?? [], ([key, value]) => [keyOf(key), value]),
    );
  }

  supplied(name: string): SuppliedParameters {
    return new Map(Array.from(this.parameters(name), ([key, value]) => [key, () => value]));
  }

  get functionArguments(): readonly Sequence[] {
    return this.item<XdmArray>("function-params", "array(*)")?.members ??
      fail("FOXT0002", "The option initial-function of fn:transform needs the option function-params");
  }

  get postProcess(): FunctionItem | undefined {
    return this.item<FunctionItem>("post-process", "function(xs:string, item()*) as item()*");
  }

  get delivery(): Invocation["delivery"] {
    const format = this.string("delivery-format");
    if (format === undefined) return "declared";
    if (format === "document" || format === "serialized" || format === "raw") return format;
    return fail("FOXT0002", `The delivery-format is ${quote(format)}; expected "document", "serialized" or "raw"`);
  }

  get serializationParameters(): OutputParameters | undefined {
    const map = this.item<XdmMap>("serialization-params", "map(*)");
    return map && readParameterMap(map, "fn:transform");
  }

  /** Fails if the options ask for a processor other than this one. */
  checkProcessor(): void {
    const version = this.item("xslt-version", "xs:decimal");
    if (numberValue(version) > 3) fail("FOXT0001", `There is no processor for XSLT ${version}`);
    for (const [key, value] of this.parameters("requested-properties")) {
      const { uri, local } = QName.fromKey(key);
      const actual = SYSTEM_PROPERTIES.get(local);
      if (uri !== XSLT_NAMESPACE || local === "version" || actual === undefined) continue;
      const item = head(value) ?? "";
      const wanted = item === true ? "yes" : item === false ? "no" : stringValue(item);
      if (wanted === actual) continue;
      fail("FOXT0001", `There is no processor whose xsl:${local} is ${quote(wanted)}; this one's is ${quote(actual)}`);
    }
  }

  /** Whether it asks for a streaming processor, which must not fall back to memory. */
  get wantsStreaming(): boolean {
    return this.parameters("requested-properties").has(new QName(XSLT_NAMESPACE, "supports-streaming").key);
  }
}
