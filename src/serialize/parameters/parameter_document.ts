/** Reads an `output:serialization-parameters` element (Serialization 3.1 section 3.1). */
import { fail, quote } from "../../model/error.ts";
import { OUTPUT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { ELEMENT, TEXT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { isWhitespace } from "../../model/whitespace.ts";
import { type OutputParameters, readParameter } from "./parameters.ts";

export function isParameterElement(node: XdmNode): boolean {
  return node.kind === ELEMENT && node.name.key === `Q{${OUTPUT_NAMESPACE}}serialization-parameters`;
}

/** The parameters that the element gives, or the one in the document. */
export function readParameterDocument(node: XdmNode): OutputParameters {
  const root = node.kind === ELEMENT ? node : node.children().find((child) => child.kind === ELEMENT);
  if (!root || !isParameterElement(root)) {
    return invalid(`Expected an output:serialization-parameters element, but found ${root?.name ?? "none"}`);
  }
  attributeValues(root);
  const seen = new Set<string>();
  const parameters: OutputParameters = {};
  for (const child of childElements(root)) {
    const { uri, local, key } = child.name;
    if (seen.has(key)) fail("SEPM0019", `The serialization parameter ${child.name} is given twice`);
    seen.add(key);
    if (uri === "" || (uri === OUTPUT_NAMESPACE && local === "build-tree")) {
      invalid(`The element ${child.name} is not a serialization parameter`);
    }
    if (uri === OUTPUT_NAMESPACE) Object.assign(parameters, readParameterElement(child));
  }
  return parameters;
}

function readParameterElement(element: XdmNode): OutputParameters {
  const name = element.name.local;
  if (name === "use-character-maps") return { characterMap: readCharacterMap(element) };
  const [value] = attributeValues(element, "value");
  if (childElements(element).length > 0) invalid(`The element ${element.name} must be empty`);
  // Only XSLT's attribute has the special value "#absent".
  if (name === "item-separator") return { itemSeparator: value };
  return readParameter(name, value, element.namespaces, "SEPM0017");
}

function readCharacterMap(element: XdmNode): Map<string, string> {
  attributeValues(element);
  const characterMap = new Map<string, string>();
  for (const child of childElements(element)) {
    const { uri, local } = child.name;
    if (uri !== "" && uri !== OUTPUT_NAMESPACE) continue;
    if (uri === "" || local !== "character-map") invalid(`Expected output:character-map, but found ${child.name}`);
    const [character, replacement] = attributeValues(child, "character", "map-string");
    if ([...character].length !== 1) invalid(`Expected one character to map, but found ${quote(character)}`);
    if (characterMap.has(character)) fail("SEPM0018", `The character ${quote(character)} is mapped twice`);
    characterMap.set(character, replacement);
  }
  return characterMap;
}

/** The values of the attributes that the element must have. It may have no others, except in foreign namespaces. */
function attributeValues(element: XdmNode, ...names: string[]): string[] {
  for (const { name } of element.attributes()) {
    if (name.uri === "" ? !names.includes(name.local) : name.uri === OUTPUT_NAMESPACE) {
      invalid(`The element ${element.name} cannot have a ${name} attribute`);
    }
  }
  return names.map((name) =>
    element.attribute(name) ?? invalid(`The element ${element.name} needs a ${name} attribute`)
  );
}

function childElements(element: XdmNode): XdmNode[] {
  const children = element.children();
  if (children.some((child) => child.kind === TEXT && !isWhitespace(child.stringValue))) {
    invalid(`The element ${element.name} cannot contain text`);
  }
  return children.filter((child) => child.kind === ELEMENT);
}

function invalid(description: string): never {
  return fail("SEPM0017", description);
}
