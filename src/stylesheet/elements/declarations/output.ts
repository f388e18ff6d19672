import { loadParameterDocument } from "../../../instructions/results/parameter_document.ts";
import type { Dialect } from "../../../model/dialect.ts";
import { juteCode, located } from "../../../model/error.ts";
import type { Namespaces } from "../../../model/names/namespaces.ts";
import { resolveReference } from "../../../model/names/uri.ts";
import {
  isVendorParameter,
  mergeParameters,
  type OutputParameters,
  PARAMETER_NAMES,
  readParameter,
  readVendorParameter,
} from "../../../serialize/parameters/parameters.ts";
import type { Attribute } from "../../attributes/attribute.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { OutputDefinitions } from "../../packages/output_definitions.ts";
import type { StyleElement } from "../../style_element.ts";

/** Reads an attribute as the serialization parameter `name`. A bad value is a static error. */
export function readParameterAttribute(name: string, attribute: Attribute, namespaces: Namespaces): OutputParameters {
  const code = name === "method" ? "XTSE1570" : "XTSE0020";
  // An undeclared prefix has a code of its own.
  if (/method$|^cdata|^suppress/.test(name)) {
    for (const token of attribute.tokens()) {
      attribute.qname(token, "", code);
    }
  }
  try {
    return readParameter(name, attribute.value, namespaces, code);
  } catch (error) {
    throw located(error, attribute.location);
  }
}

/** The attributes that give another processor's serialization parameters, in a dialect that reads those. */
export function vendorAttributes({ all }: AttributeReader, { vendorOutput }: Dialect): Attribute[] {
  return vendorOutput ? all.filter(({ name }) => isVendorParameter(name)) : [];
}

const NEXT_IN_CHAIN = "Q{http://saxon.sf.net/}next-in-chain";

/** Warns of a `saxon:next-in-chain` attribute on anything but the principal output definition. */
export function warnOfNextInChain(element: StyleElement): void {
  if (!element.attributes.optional(NEXT_IN_CHAIN)?.token()) return;
  const description = "saxon:next-in-chain is ignored here. Pass the content to fn:transform";
  element.warn(juteCode("ignored"), description);
}

/** `xsl:output` (XSLT 26). */
export class OutputElement extends Declaration {
  parameters: OutputParameters = {};
  /** The `use-character-maps` attribute. */
  characterMaps: Attribute | undefined;

  override get contentModel(): string {
    return "";
  }

  override declare(attributes: AttributeReader): void {
    this.package.part(OutputDefinitions).add(attributes.optional("name")?.declaredName().key ?? "", this);
  }

  override prepareAttributes(attributes: AttributeReader): void {
    for (const name of PARAMETER_NAMES) {
      const attribute = attributes.optional(name);
      if (attribute) {
        Object.assign(
          this.parameters,
          this.readOrTolerate(() => readParameterAttribute(name, attribute, this.node.namespaces)),
        );
      }
    }
    for (const { name, value } of vendorAttributes(attributes, this.dialect)) {
      this.parameters = mergeParameters(
        this.parameters,
        readVendorParameter(name.key, value, this.node.namespaces, "XTSE0020"),
      );
    }
    this.characterMaps = attributes.optional("use-character-maps");
    this.readNextInChain(attributes);
    const reference = attributes.optional("parameter-document")?.token();
    if (reference === undefined) return;
    const loaded = loadParameterDocument(reference, this.standard.baseUri, this.package.settings);
    this.parameters = mergeParameters(this.parameters, loaded);
  }

  /** Declarations are prepared in ascending precedence, so the last one that has the attribute decides. */
  private readNextInChain(attributes: AttributeReader): void {
    if (attributes.optional("name")) return warnOfNextInChain(this);
    const next = attributes.optional(NEXT_IN_CHAIN)?.token();
    if (next === undefined) return;
    this.package.nextInChain = next === "" ? undefined : resolveReference(next, this.standard.baseUri);
    if (next === "") return;
    const description = `Only the command follows saxon:next-in-chain. Pass the result's document to ${next}`;
    this.warn(juteCode("next-in-chain"), description);
  }
}
