/** The validity constraints on the attributes of a document (XML 2.9, 3.1 and 3.3). */
import { quote } from "../../model/error.ts";
import { QName } from "../../model/names/qname.ts";
import { didYouMean } from "../../model/suggestion.ts";
import { collapseSpaces } from "../../xml/attribute_value.ts";
import type { Scanner } from "../../xml/scanner.ts";
import { listOf } from "../xsd/components/wording.ts";
import type { Fault } from "../xsd/validator/errors.ts";
import type { OpenElement } from "../xsd/validator/open_element.ts";
import type { Reporter, Site } from "../xsd/validator/reporter.ts";
import {
  constraintOn,
  type DtdAttribute,
  type DtdDeclarations,
  type DtdElement,
  expectedForm,
} from "./declarations.ts";

/** A table with more IDs than this is not searched for a suggestion. */
const MOST_SUGGESTED = 1000;

/** An attribute of the start tag that is being read. */
export interface TagAttribute {
  readonly name: string;
  readonly value: string;
  readonly position: number;
  readonly isDefaulted: boolean;
}

export class AttributeChecker {
  private readonly ids = new Set<string>();
  /** The references to IDs that have not been seen yet. */
  private readonly dangling = new Map<string, Site[]>();

  /** @param isStandalone Whether the document may not rely on external declarations. */
  constructor(
    private readonly dtd: DtdDeclarations,
    private readonly scanner: Scanner,
    private readonly reporter: Reporter,
    private readonly isStandalone: boolean,
  ) {}

  /** Checks the attributes of a start tag, while the scanner is at its end. */
  check(element: OpenElement, declared: DtdElement, attributes: readonly TagAttribute[]): void {
    const has = (name: string): boolean => attributes.some((attribute) => attribute.name === name);
    for (const attribute of attributes) {
      const { name } = attribute;
      const declaration = declared.attributes.get(name);
      if (declaration) {
        this.checkValue(element, attribute, declaration);
        continue;
      }
      const names = [...declared.attributes.keys()].filter((other) => !has(other));
      const expected = listOf(names) || `no ${declared.attributes.size > 0 ? "other " : ""}attribute`;
      const description = `The attribute ${name} is not allowed on ${element.name.lexical}; expected ${expected}` +
        didYouMean(name, names);
      this.report({ code: "vc-attribute-value-type", description, found: name, expected }, element, attribute);
    }
    for (const name of declared.required) {
      if (has(name)) continue;
      const description = `The element ${element.name.lexical} lacks the required attribute ${name}`;
      this.reporter.report({ code: "vc-required-attribute", description, expected: `the attribute ${name}` }, element);
    }
  }

  /** Reports the references to IDs that do not exist. */
  finish(): void {
    for (const [found, sites] of this.dangling) {
      const hint = this.ids.size > MOST_SUGGESTED ? "" : didYouMean(found, this.ids);
      const description = `No element has the ID ${quote(found)}${hint}`;
      for (const site of sites) {
        this.reporter.reportAt({ code: "vc-idref", description, found, expected: "the ID of an element" }, site);
      }
    }
  }

  private checkValue(element: OpenElement, attribute: TagAttribute, declaration: DtdAttribute): void {
    const { name, type, choices } = declaration;
    const found = type === "CDATA" ? attribute.value : collapseSpaces(attribute.value);
    const reject = (code: string, expected: string, hint = ""): void => {
      const description = `The attribute ${name} has the value ${quote(found)}; expected ${expected}${hint}`;
      this.report({ code, description, found, expected }, element, attribute);
    };
    if (this.isStandalone && declaration.isExternal && (attribute.isDefaulted || found !== attribute.value)) {
      const effect = attribute.isDefaulted ? "supplies" : "changes the spaces in";
      const description = `The document is declared standalone, but the external DTD ${effect} the attribute ${name}`;
      this.report({ code: "vc-standalone", description, expected: `standalone="no"` }, element, attribute);
    }
    const form = expectedForm(declaration, found);
    if (form) return reject(constraintOn(declaration), form, didYouMean(found, choices));
    if (declaration.keyword === "#FIXED" && found !== declaration.value) {
      return reject("vc-fixed-attribute-default", `the fixed value ${quote(declaration.value ?? "")}`);
    }
    if (type === "ID") this.noteId(found, element, attribute);
    else if (type.startsWith("IDREF")) {
      for (const id of found.split(" ")) {
        this.noteReference(id, element, attribute);
      }
    } else if (type.startsWith("ENTIT") && !found.split(" ").every((entity) => this.isEntity(entity))) {
      reject("vc-entity-name", "the name of an unparsed entity of the DTD");
    }
  }

  private isEntity(name: string): boolean {
    return this.dtd.unparsedEntities.has(name) || this.scanner.dtd.unparsedEntities.has(name);
  }

  private noteId(found: string, element: OpenElement, attribute: TagAttribute): void {
    if (this.ids.has(found)) {
      const description = `Another element has the ID ${quote(found)} already`;
      this.report({ code: "vc-id", description, found, expected: "a unique ID" }, element, attribute);
    }
    this.ids.add(found);
    this.dangling.delete(found);
  }

  private noteReference(id: string, element: OpenElement, attribute: TagAttribute): void {
    if (this.ids.has(id)) return;
    const sites = this.dangling.get(id) ?? [];
    sites.push(this.siteOf(element, attribute));
    this.dangling.set(id, sites);
  }

  private report(fault: Fault, element: OpenElement, attribute: TagAttribute): void {
    this.reporter.reportAt(fault, this.siteOf(element, attribute));
  }

  private siteOf(element: OpenElement, { name, position }: TagAttribute): Site {
    return this.reporter.keep(element, { name: new QName("", name), nodePosition: this.scanner.locate(position) });
  }
}
