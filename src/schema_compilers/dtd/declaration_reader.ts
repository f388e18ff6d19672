/** Gathers the declarations of a DTD as the parser reads them, and checks their validity constraints (XML 2.8 to 4.7). */
import { type Location, quote } from "../../model/error.ts";
import { limitError } from "../../model/limits.ts";
import { DtdDeclarations, expectedForm } from "../../validation/dtd/declarations.ts";
import { ValidationError } from "../../validation/xsd/validator/errors.ts";
import type { DeclarationObserver, WrittenAttribute } from "../../xml/dtd/observers.ts";
import type { Scanner } from "../../xml/scanner.ts";

/** How deeply the groups of a content model may nest, unless `limits.nesting` says otherwise. */
const DEEPEST_NESTING = 500;

export class DeclarationReader implements DeclarationObserver {
  /** The name in the document type declaration, and where that is. Undefined if the document has none. */
  root: { readonly name: string; readonly location: Location } | undefined = undefined;
  private readonly dtd = new DtdDeclarations();
  private readonly errors: ValidationError[] = [];
  /** The checks that must wait for the end, since a declaration may come after its use. */
  private readonly deferred: (() => void)[] = [];
  /** For each open construct, the text of the entity in which it began. */
  private readonly openTexts: Uint8Array[] = [];
  /** Where the current declaration is, and whether that is outside the document's own text. */
  private location: Location = {};
  private isExternal = false;

  constructor(private readonly scanner: Scanner) {}

  /** Ends the reading, and returns the DTD with its errors. */
  finish(): { dtd: DtdDeclarations; errors: ValidationError[] } {
    for (const check of this.deferred) check();
    return { dtd: this.dtd, errors: this.errors };
  }

  doctype(name: string, position: number): void {
    this.root = { name, location: this.scanner.locate(position) };
  }

  opened(): void {
    const { scanner, openTexts } = this;
    const deepest = scanner.options.limits?.nesting ?? DEEPEST_NESTING;
    if (openTexts.length > deepest) {
      throw limitError("nesting", `A content model nests more than ${deepest} deep`, this.location);
    }
    if (openTexts.length === 0) {
      this.location = scanner.locate(scanner.position - "<!".length);
      this.isExternal = scanner.depth > 0;
    }
    openTexts.push(scanner.bytes);
  }

  closed(construct: string): void {
    if (this.openTexts.pop() === this.scanner.bytes) return;
    const code = `vc-proper-${construct.replace(" ", "-")}-pe-nesting`;
    this.report(code, `A ${construct} must start and end in the same parameter entity, or outside all`);
  }

  element(name: string, content: readonly string[]): void {
    const element = this.dtd.entryFor(name);
    if (element.variety) return this.report("vc-unique-element-type", `The element ${name} is declared twice`);
    const [first, second] = content;
    element.variety = first === "EMPTY" || first === "ANY" ? first : second === "#PCDATA" ? "mixed" : "children";
    element.content = content;
    element.isExternal = this.isExternal;
    const twice = element.variety === "mixed" && repeatedIn(content.filter((token) => token !== "|"));
    if (twice) this.report("vc-no-duplicate-types", `The mixed content of ${name} lists ${twice} twice`);
  }

  attribute(attribute: WrittenAttribute): void {
    const { name, type, choices, keyword, value } = attribute;
    const element = this.dtd.entryFor(attribute.element);
    const subject = `The attribute ${name} of ${attribute.element}`;
    const twice = repeatedIn(choices);
    const form = value === undefined ? undefined : expectedForm(attribute, value);
    if (twice) this.report("vc-no-duplicate-tokens", `${subject} lists ${twice} twice`);
    if (type === "ID" && value !== undefined) {
      this.report("vc-id-attribute-default", `${subject} is an ID, so it must be #IMPLIED or #REQUIRED`);
    } else if (form) {
      this.report("vc-attribute-default", `${subject} has the default ${quote(value ?? "")}; expected ${form}`);
    }
    // The first declaration of an attribute is the one that counts.
    if (element.attributes.has(name)) return;
    if (type === "ID" || type === "NOTATION") {
      const other = [...element.attributes.values()].find((other) => other.type === type);
      const code = `vc-one-${type.toLowerCase()}-per-element-type`;
      if (other) this.report(code, `${subject} cannot be of the type ${type}, since ${other.name} is`);
    }
    if (type === "NOTATION") {
      const { location } = this;
      for (const notation of choices) this.requireNotation(notation, "vc-notation-attributes");
      this.deferred.push(() => {
        if (element.variety !== "EMPTY") return;
        this.report("vc-no-notation-on-empty-element", `${subject} is a NOTATION, but the element is EMPTY`, location);
      });
    }
    element.attributes.set(name, { ...attribute, isExternal: this.isExternal });
    if (keyword === "#REQUIRED") element.required.push(name);
  }

  notation(name: string): void {
    if (this.dtd.notations.has(name)) this.report("vc-unique-notation-name", `The notation ${name} is declared twice`);
    this.dtd.notations.add(name);
  }

  unparsedEntity(name: string, notation: string): void {
    this.dtd.unparsedEntities.add(name);
    this.requireNotation(notation, "vc-notation-declared");
  }

  private requireNotation(name: string, code: string): void {
    const { location } = this;
    this.deferred.push(() => {
      if (!this.dtd.notations.has(name)) this.report(code, `The notation ${name} is not declared`, location);
    });
  }

  private report(code: string, description: string, location = this.location): void {
    this.errors.push(new ValidationError({ code, description }, "/", location));
  }
}

function repeatedIn(tokens: readonly string[]): string | undefined {
  const seen = new Set<string>();
  for (const token of tokens) {
    if (seen.has(token)) return token;
    seen.add(token);
  }
  return undefined;
}
