import { CODEPOINT_COLLATION_URI } from "../../model/atomic/collation.ts";
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { type QName, XML_BASE, XML_SPACE } from "../../model/names/qname.ts";
import { isReservedNamespace } from "../../model/names/reserved_names.ts";
import { resolveUri } from "../../model/names/uri.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import { collationFor, fallbackWarning } from "../../dynamic_context/collations/collations.ts";
import { Modes } from "../packages/modes.ts";
import type { StyleElement } from "../style_element.ts";
import type { Attribute } from "./attribute.ts";

/** The effect of the attributes that any element may have and that its descendants inherit (XSLT 3.4). */
export interface StandardAttributes {
  /** Whether the element has XSLT 1.0 behaviour. */
  readonly backwardsCompatible: boolean;
  readonly forwardsCompatible: boolean;
  /** Whether the parts of XSLT 4.0 that Jute has are allowed. */
  readonly version4: boolean;
  readonly baseUri: string | undefined;
  readonly preserveSpace: boolean;
  readonly expandText: boolean;
  readonly defaultCollation: string;
  /** Undefined for the unnamed mode. */
  readonly defaultMode: QName | undefined;
  readonly defaultValidation: "strip" | "preserve";
  readonly xpathDefaultNamespace: string;
  readonly extensionNamespaces: ReadonlySet<string>;
  /** The namespaces that literal result elements do not copy: XSLT's, the excluded ones and the extension ones. */
  readonly excludedNamespaces: ReadonlySet<string>;
}

/** What the outermost element of a module inherits. */
export function moduleDefaults(baseUri: string | undefined, version4 = false): StandardAttributes {
  return {
    backwardsCompatible: false,
    forwardsCompatible: false,
    version4,
    baseUri,
    preserveSpace: false,
    expandText: false,
    defaultCollation: CODEPOINT_COLLATION_URI,
    defaultMode: undefined,
    defaultValidation: "strip",
    xpathDefaultNamespace: "",
    extensionNamespaces: new Set(),
    excludedNamespaces: new Set([XSLT_NAMESPACE]),
  };
}

type Reader = (attribute: Attribute, element: StyleElement) => Partial<StandardAttributes>;

/**
 * The reader of each standard attribute, by its local name. On an element outside the XSLT namespace, these attributes
 * are in the XSLT namespace.
 */
const READERS: ReadonlyMap<string, Reader> = new Map<string, Reader>([
  ["version", readVersion],
  ["xpath-default-namespace", (attribute) => ({ xpathDefaultNamespace: attribute.token() })],
  ["expand-text", (attribute) => ({ expandText: attribute.boolean() })],
  ["default-collation", readDefaultCollation],
  ["default-mode", readDefaultMode],
  ["default-validation", (attribute) => ({ defaultValidation: attribute.oneOf("preserve", "strip") })],
  ["exclude-result-prefixes", readExcludedPrefixes],
  ["extension-element-prefixes", readExtensionPrefixes],
]);

/** The element's standard attributes with this one applied, or undefined if it is not a standard attribute. */
export function applyStandardAttribute(attribute: Attribute, element: StyleElement): StandardAttributes | undefined {
  const { name } = attribute;
  const { standard } = element;
  if (name.key === XML_SPACE.key) return { ...standard, preserveSpace: attribute.token() === "preserve" };
  if (name.key === XML_BASE.key) return { ...standard, baseUri: baseUriOf(element.node) };
  // The version attribute of xsl:output is a serialization parameter.
  if (name.uri !== (element.isXslt() ? "" : XSLT_NAMESPACE) || (name.local === "version" && element.isXslt("output"))) {
    return;
  }
  const read = READERS.get(name.local);
  if (!read) return;
  attribute.wasRead = true;
  return { ...standard, ...read(attribute, element) };
}

function readVersion(attribute: Attribute, element: StyleElement): Partial<StandardAttributes> {
  const version = attribute.decimal("XTSE0110");
  const version4 = version === 4 || element.package.settings.version4 === true;
  if (element.package.dialect.forcesVersion1) return { backwardsCompatible: true, forwardsCompatible: version >= 2 };
  return { backwardsCompatible: version < 2, forwardsCompatible: version > 3, version4 };
}

function readDefaultCollation(attribute: Attribute, element: StyleElement): Partial<StandardAttributes> {
  const uris = attribute.tokens().map((uri) => resolveUri(uri, element.standard.baseUri) ?? uri);
  const defaultCollation = uris.find((uri) => collationFor(uri) !== undefined);
  if (defaultCollation === undefined) throw attribute.invalid("the URI of a known collation", "XTSE0125");
  const collation = collationFor(defaultCollation);
  const warning = collation && fallbackWarning(collation);
  if (warning) element.warn(warning.code, warning.description, warning.description);
  return { defaultCollation };
}

function readDefaultMode(attribute: Attribute, element: StyleElement): Partial<StandardAttributes> {
  if (attribute.token() === "#unnamed") return { defaultMode: undefined };
  const defaultMode = attribute.declaredName();
  element.package.part(Modes).defaults.set(element, defaultMode);
  return { defaultMode };
}

function namespaceOf(prefix: string, namespaces: Namespaces): string | undefined {
  return namespaces.uriFor(prefix === "#default" ? "" : prefix) || undefined;
}

function readExcludedPrefixes(attribute: Attribute, element: StyleElement): Partial<StandardAttributes> {
  const { node, standard } = element;
  const excludedNamespaces = new Set(standard.excludedNamespaces);
  const prefixes = attribute.tokens();
  if (prefixes.includes("#all")) {
    if (prefixes.length > 1) throw attribute.invalid(`"#all" alone, or prefixes`);
    for (const uri of node.namespaces.bindings.values()) excludedNamespaces.add(uri);
    return { excludedNamespaces };
  }
  for (const prefix of prefixes) {
    const uri = namespaceOf(prefix, node.namespaces);
    if (uri !== undefined) excludedNamespaces.add(uri);
    else {
      const error = prefix === "#default"
        ? attribute.error("XTSE0809", "There is no default namespace to exclude")
        : attribute.error("XTSE0808", `The excluded prefix "${prefix}" is not declared`);
      element.tolerate(error, "It is ignored");
    }
  }
  return { excludedNamespaces };
}

function readExtensionPrefixes(attribute: Attribute, element: StyleElement): Partial<StandardAttributes> {
  const { node, standard } = element;
  const uris = attribute.tokens().flatMap((prefix) => {
    const uri = namespaceOf(prefix, node.namespaces);
    if (uri !== undefined && !isReservedNamespace(uri)) return uri;
    const error = uri === undefined
      ? attribute.error("XTSE1430", `The extension prefix "${prefix}" is not declared`)
      : attribute.error("XTSE0085", `The extension prefix "${prefix}" names a reserved namespace`);
    element.tolerate(error, "It is ignored");
    return [];
  });
  return {
    extensionNamespaces: new Set([...standard.extensionNamespaces, ...uris]),
    excludedNamespaces: new Set([...standard.excludedNamespaces, ...uris]),
  };
}
