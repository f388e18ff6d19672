/** The declarations of a DTD, in the form that validation needs. Names are as written, with their prefixes. */
import { quote } from "../../model/error.ts";
import { isNCName } from "../../model/names/name_syntax.ts";
import { QName } from "../../model/names/qname.ts";
import type { WrittenAttribute } from "../../xml/dtd/observers.ts";
import { isNameToken } from "../../xml/name_table.ts";
import { ContentModel, type Term } from "../content_models/content_model.ts";
import { ModelGroup, type Particle } from "../content_models/particle.ts";
import { anyType } from "../xsd/components/built_ins.ts";
import { ElementDeclaration } from "../xsd/components/declarations.ts";
import { listOf } from "../xsd/components/wording.ts";

export interface DtdAttribute extends WrittenAttribute {
  /** Whether it is declared outside the document's own text, so that a standalone document may not rely on it. */
  readonly isExternal: boolean;
}

/** What a DTD says about the elements of one name. Attributes may be declared for an element that is not. */
export class DtdElement {
  /** Undefined until the element is declared. */
  variety: "EMPTY" | "ANY" | "mixed" | "children" | undefined = undefined;
  isExternal = false;
  /** The names and signs of its content specification. */
  content: readonly string[] = [];
  readonly attributes: Map<string, DtdAttribute> = new Map();
  /** The names of the attributes that a tag must have. */
  readonly required: string[] = [];
  /** The content model. A document uses few of the elements of a large DTD, so it is made on first use. */
  private cache: ContentModel | undefined = undefined;

  constructor(readonly name: QName) {}

  /** Undefined unless it has mixed or element content. */
  get model(): ContentModel | undefined {
    if (this.variety !== "mixed" && this.variety !== "children") return undefined;
    return this.cache ??= new ContentModel(particleOf(this.content), undefined, new Map());
  }
}

export class DtdDeclarations {
  readonly elements: Map<string, DtdElement> = new Map();
  readonly notations: Set<string> = new Set();
  readonly unparsedEntities: Set<string> = new Set();

  /** The entry for a name, which is made if there is none. */
  entryFor(name: string): DtdElement {
    const element = this.elements.get(name) ?? new DtdElement(new QName("", name));
    this.elements.set(name, element);
    return element;
  }

  /** The names of the elements that are declared. */
  get elementNames(): string[] {
    return [...this.elements].filter(([, { variety }]) => variety).map(([name]) => name);
  }
}

/**
 * The particle for a content specification. All occurrences of a name share one term, so the automaton follows them all
 * at once, and a model need not be deterministic.
 */
function particleOf(content: readonly string[]): Particle<Term> {
  const terms = new Map<string, Term>();
  const groups = [{ isChoice: false, particles: [] as Particle<Term>[] }];
  content.forEach((token, i) => {
    let term: Particle<Term>["term"];
    if (token === "(") return void groups.push({ isChoice: false, particles: [] });
    if (token === "|") groups[groups.length - 1].isChoice = true;
    if (/^[|,?*+#]/.test(token)) return;
    if (token === ")") {
      const [{ isChoice, particles }] = groups.splice(-1);
      term = new ModelGroup(isChoice ? "choice" : "sequence", particles);
    } else {
      term = terms.get(token) ?? new ElementDeclaration(new QName("", token), anyType(), true);
      terms.set(token, term);
    }
    const sign = content[i + 1];
    const min = sign === "?" || sign === "*" ? 0 : 1;
    groups[groups.length - 1].particles.push({ min, max: sign === "*" || sign === "+" ? Infinity : 1, term });
  });
  return groups[0].particles[0];
}

/** The validity constraint that each type of attribute has for its values (XML 3.3.1). */
export function constraintOn({ type }: WrittenAttribute): string {
  if (type.startsWith("ENTIT")) return "vc-entity-name";
  if (type.startsWith("NMTOKEN")) return "vc-name-token";
  return type === "NOTATION" ? "vc-notation-attributes" : `vc-${type.replace(/S$/, "").toLowerCase()}`;
}

/**
 * What an attribute's normalized value should be, if it lacks the form of its type. Namespaces in XML, section 7, forbids
 * a colon in the names that identify something.
 */
export function expectedForm({ type, choices }: WrittenAttribute, value: string): string | undefined {
  if (type === "CDATA") return undefined;
  if (choices.length > 0) return choices.includes(value) ? undefined : listOf(choices.map(quote));
  const isList = type.endsWith("S");
  const isToken = type.startsWith("NMTOKEN");
  if ((isList ? value.split(" ") : [value]).every(isToken ? isNameToken : isNCName)) return undefined;
  const form = isToken ? "letters, digits and the signs . - _ :" : "a letter or _, then letters, digits and . - _";
  return isList ? `${type} (separated by spaces, each ${form})` : `an ${type} (${form})`;
}
