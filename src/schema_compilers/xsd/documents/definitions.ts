import { XS_NAMESPACE, XSI_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { QName } from "../../../model/names/qname.ts";
import { builtInNames, builtInType } from "../../../validation/xsd/components/built_ins.ts";
import { describeNamespace, suggestName } from "../../../validation/xsd/components/wording.ts";
import type { XsdElement } from "./xsd_element.ts";

/** The symbol spaces (Structures 2.5), by the words that messages use for them. */
export type Space = "type" | "element" | "attribute" | "group" | "attribute group" | "notation" | "identity constraint";

export function spaceOf({ kind }: XsdElement): Space {
  if (kind === "simpleType" || kind === "complexType") return "type";
  if (kind === "key" || kind === "unique" || kind === "keyref") return "identity constraint";
  return kind === "attributeGroup" ? "attribute group" : kind as Space;
}

/** The elements that define the named components of a schema. */
export class Definitions {
  /** The target namespaces of the documents. */
  readonly namespaces = new Set<string>();
  /** For each namespace of which a document could not be read, the reason. */
  readonly unread = new Map<string, string>();
  private readonly spaces = new Map<Space, Map<string, XsdElement>>();

  in(space: Space): Map<string, XsdElement> {
    let table = this.spaces.get(space);
    if (!table) {
      table = new Map();
      this.spaces.set(space, table);
    }
    return table;
  }

  add(element: XsdElement): void {
    const space = spaceOf(element);
    const { name } = element;
    const table = this.in(space);
    const other = table.get(name.key);
    // The schema for schemas defines the built-in types, and those definitions are ignored.
    if (space === "type" && name.uri === XS_NAMESPACE && builtInType(name.local)) return;
    if (!other) return void table.set(name.key, element);
    for (let same: XsdElement | undefined = other; same; same = same.redefines) if (same.node.is(element.node)) return;
    const { module, line } = other.locate();
    const place = module === element.locate().module ? "" : ` of ${module}`;
    element.report(
      "sch-props-correct.2",
      `The ${space} ${name.local} is defined already, at line ${line}${place}`,
      "name",
    );
  }

  /** Whether the document of an element may refer to a name. If not, that is reported. */
  isVisible(name: QName, from: XsdElement, attribute: string): boolean {
    const { targetNamespace, imports } = from.document;
    const { uri } = name;
    if (uri === targetNamespace || imports.has(uri) || uri === XS_NAMESPACE || uri === XSI_NAMESPACE) return true;
    const advice = uri === "" && name.prefix === ""
      ? `Give it the prefix of its namespace, or add an xs:import`
      : `Add <xs:import namespace="${uri}"/>`;
    const description = `${name.lexical} is in ${
      describeNamespace(uri)
    }, which this document does not import. ${advice}`;
    return from.report("src-resolve.4", description, attribute) ?? false;
  }

  /**
   * The definition that a reference names. Within a redefinition, its own name refers to the definition that it
   * replaces.
   */
  find(space: Space, name: QName, from: XsdElement): XsdElement | undefined {
    const found = this.in(space).get(name.key);
    if (!found?.redefines) return found;
    let top = from;
    while (!top.isGlobal && top.parent) top = top.parent;
    return top.redefines && selfReferences(top).includes(from) ? top.redefines : found;
  }

  /** Reports a reference to a component that does not exist. */
  reportMissing(space: Space, name: QName, from: XsdElement, attribute: string): undefined {
    const names = [...this.in(space).values()].map(({ name }) => name);
    if (space === "type") names.push(...builtInNames().map((local) => new QName(XS_NAMESPACE, local)));
    const unread = this.unread.get(name.uri);
    const hint = unread ? `. ${unread}` : suggestName(name, names);
    return from.report("src-resolve", `There is no ${space} named ${name.lexical}${hint}`, attribute);
  }

  /** The definition that an attribute names, or undefined after an error. */
  resolve(space: Space, from: XsdElement, attribute: string): XsdElement | undefined {
    const [name] = from.names(attribute);
    if (!this.isVisible(name, from, attribute)) return undefined;
    return this.find(space, name, from) ?? this.reportMissing(space, name, from, attribute);
  }
}

/** The elements by which a redefinition refers to what it replaces (Structures 4.2.4). */
export function selfReferences(definition: XsdElement): XsdElement[] {
  const { kind, name } = definition;
  const refersBy = (attribute: string) => (element: XsdElement) => element.names(attribute)[0]?.key === name.key;
  if (kind === "simpleType") return definition.children("restriction").filter(refersBy("base"));
  if (kind === "complexType") {
    return definition.children().flatMap((content) => content.children()).filter(refersBy("base"));
  }
  const within = (element: XsdElement): XsdElement[] =>
    element.children().flatMap((child) => child.kind === kind ? child : child.kind === "element" ? [] : within(child));
  return within(definition).filter(refersBy("ref"));
}
