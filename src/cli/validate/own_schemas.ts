/** The schemas that a document names for itself. */
import type { XmlNode } from "../../../mod.ts";
import { pseudoAttributesOf } from "../reading/associated.ts";
import { decodeStart, rootElementOf } from "../reading/root_element.ts";
import type { SchemaReference } from "./schema_compiler.ts";
import { KINDS_BY_NAMESPACE, type SchemaKind } from "./schema_kind.ts";

const XSI = "Q{http://www.w3.org/2001/XMLSchema-instance}";
const KINDS_BY_MEDIA_TYPE: ReadonlyMap<string | undefined, SchemaKind> = new Map([
  ["application/xml-dtd", "dtd"],
  ["application/relax-ng-compact-syntax", "relax ng"],
]);
/** The markup of a prolog, up to the root. The group matches what shows a DTD of elements, not merely of entities. */
const DTD_MARKUP =
  /<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|(<!DOCTYPE\s+\S+\s+(?:SYSTEM|PUBLIC)|<!ELEMENT)|"[^"]*"|'[^']*'|<[^!]/gs;

export interface OwnSchemas {
  /** What its `xml-model` instructions and the `xsi:` attributes of its root name. */
  readonly references: readonly SchemaReference[];
  /** Whether it has a DOCTYPE with more than entities. Also true if it does not start as XML, which that check reports. */
  readonly hasDtd: boolean;
}

/** Finds the schemas that the first bytes of a document name. */
export function ownSchemasOf(head: Uint8Array, uri: string): OwnSchemas {
  const root = rootElementOf(head);
  if (!root) return { references: [], hasDtd: true };
  const references = [...models(root), ...locations(root)];
  return {
    references: references.map((reference) => ({
      ...reference,
      uri: URL.parse(reference.uri, uri)?.href ?? reference.uri,
    })),
    hasDtd: declaresElements(decodeStart(head)),
  };
}

/** Associating Schemas with XML documents 1.0. An instruction in a group counts only if that group is asked for. */
function models(root: XmlNode): SchemaReference[] {
  const instructions = root.parent?.children.filter(({ name }) => name === "xml-model") ?? [];
  return instructions.filter(({ kind }) => kind !== "element").map(pseudoAttributesOf).flatMap((valueOf) => {
    const uri = valueOf("href");
    const kind = KINDS_BY_NAMESPACE.get(valueOf("schematypens")) ?? KINDS_BY_MEDIA_TYPE.get(valueOf("type"));
    return uri === undefined || valueOf("group") ? [] : { uri, kind, phase: valueOf("phase") };
  });
}

function locations(root: XmlNode): SchemaReference[] {
  const pairs = root.attribute(`${XSI}schemaLocation`)?.trim().split(/\s+/) ?? [];
  const uris = [...pairs.filter((_, i) => i % 2 === 1), root.attribute(`${XSI}noNamespaceSchemaLocation`)?.trim()];
  return uris.flatMap((uri) => uri ? { uri, kind: "xsd" } : []);
}

function declaresElements(text: string): boolean {
  for (const [markup, declaration] of text.matchAll(DTD_MARKUP)) {
    if (declaration !== undefined) return true;
    if (/^<[^!?]/.test(markup)) break;
  }
  return false;
}
