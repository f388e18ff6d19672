/** Complex type definitions (Structures 3.4.2 and 3.4.3), and the rules of extension (3.4.6.2). */
import { anyType } from "../../../validation/xsd/components/built_ins.ts";
import { ComplexType } from "../../../validation/xsd/components/complex_type.ts";
import { ContentModel, type OpenContent, type Term } from "../../../validation/content_models/content_model.ts";
import { isEmptiable, ModelGroup, type Particle } from "../../../validation/content_models/particle.ts";
import { Derivation, type SchemaType } from "../../../validation/xsd/components/schema_type.ts";
import type { SimpleType } from "../../../validation/xsd/components/simple_type.ts";
import { checkContentModel } from "../checks/content_models.ts";
import { isDerived } from "../checks/derivation.ts";
import { checkRestriction } from "../checks/restriction.ts";
import { FACETS } from "../documents/grammar.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import { addUse, attributesOf } from "./attributes.ts";
import type { Builder } from "./builder.ts";
import { isAll, particleOf } from "./particles.ts";
import { checkFinal, restrictSimpleType, simpleTypeOf, typeName } from "./simple_types.ts";
import { union, wildcardOf } from "./wildcards.ts";
import { testOf } from "./xpaths.ts";

const { extension, restriction } = Derivation;

/** For each type whose body has not been read, the function that reads it; null while it is being read. */
const unread = new WeakMap<SchemaType, (() => void) | null>();

/** The type that an `xs:complexType` defines. Its body is read later, since an element in it may be of this type. */
export function complexTypeOf(element: XsdElement, builder: Builder): ComplexType | undefined {
  return builder.once(element, "ct-props-correct.3", () => {
    const type = new ComplexType(typeName(element, builder));
    type.isAbstract = element.flag("abstract") ?? false;
    type.block = element.derivations("block", extension | restriction);
    type.final = element.derivations("final", extension | restriction);
    unread.set(type, () => new ComplexTypeReader(type, element, builder).read());
    builder.later("bodies", () => complete(type));
    return type;
  });
}

/**
 * Reads the body of a type, unless it has been read. Returns false if it is being read now, which means a circular
 * derivation.
 */
function complete(type: SchemaType): boolean {
  const read = unread.get(type);
  if (!read) return read === undefined;
  unread.set(type, null);
  read();
  return unread.delete(type);
}

function sequence(...particles: Particle<Term>[]): Particle<Term> {
  return { min: 1, max: 1, term: new ModelGroup("sequence", particles) };
}

class ComplexTypeReader {
  /** The `xs:simpleContent` or `xs:complexContent`, if there is one. */
  declare private readonly content: XsdElement | undefined;
  /** The element that holds the particle and the attributes. */
  declare private readonly holder: XsdElement;

  constructor(
    private readonly type: ComplexType,
    private readonly element: XsdElement,
    private readonly builder: Builder,
  ) {
    this.content = element.child("simpleContent", "complexContent");
    this.holder = this.content?.child() ?? element;
  }

  read(): void {
    const { type, holder, builder } = this;
    const found = this.findBase();
    const base = found ?? anyType();
    type.base = base;
    type.method = found && holder.kind === "extension" ? extension : restriction;
    if (this.content?.kind !== "simpleContent") this.readComplexContent(base instanceof ComplexType ? base : anyType());
    else if (found) this.readSimpleContent(base);
    this.readAttributes(base instanceof ComplexType ? base : undefined);
    type.assertions = [
      ...base instanceof ComplexType ? base.assertions : [],
      ...holder.children("assert").flatMap((assertion) => testOf(assertion, builder) ?? []),
    ];
    builder.later("checks", () => {
      if (type.model) checkContentModel(type.model, holder);
      if (type.method === restriction && base !== anyType()) checkRestriction(type, holder, builder.schema);
    });
  }

  private findBase(): SchemaType | undefined {
    const { holder, content, builder } = this;
    const base = content && builder.typeNamed(holder.names("base")[0], holder, "base");
    if (!base) return undefined;
    if (!complete(base)) return holder.report("ct-props-correct.3", `The type ${base} derives from itself`, "base");
    if (content.kind === "complexContent" && !(base instanceof ComplexType)) {
      return holder.report("src-ct.1", `${base} is a simple type; to extend it, use xs:simpleContent`, "base");
    }
    checkFinal(base, holder, holder.kind === "extension" ? "cos-ct-extends.1.1" : "derivation-ok-restriction.1");
    return base;
  }

  private readSimpleContent(base: SchemaType): void {
    const { type, holder, element, builder } = this;
    const complex = base instanceof ComplexType ? base : undefined;
    // XSD 1.0 ignores the attribute here.
    if (element.flag("mixed") && !element.allowsXsd10) {
      element.report("src-ct.1", "A type with simple content cannot be mixed", "mixed");
    }
    let simple = complex ? complex.simpleType : base as SimpleType;
    if (holder.kind === "restriction") {
      if (!complex) {
        return holder.report(
          "src-ct.2",
          `${base} is a simple type; restrict it in an xs:simpleType, or extend it`,
          "base",
        );
      }
      const child = holder.child("simpleType");
      const own = child && simpleTypeOf(child, builder);
      if (own && simple && !isDerived(own, simple, 0, holder.allowsXsd10)) {
        child.report("derivation-ok-restriction.2.2", `This type must derive from the content type of ${base}`);
      }
      if (simple || (complex.variety === "mixed" && isEmptiable(complex.model!.particle))) simple = own ?? simple;
      // XSD 1.0 lets the content stay xs:anySimpleType, to which no facet applies.
      if (simple?.isBuiltIn("anySimpleType") && !(holder.allowsXsd10 && !holder.child(...FACETS))) {
        return holder.report(
          "cos-st-restricts",
          `The content of ${base} is xs:anySimpleType, so a restriction needs an xs:simpleType`,
        );
      }
      if (simple && holder.child(...FACETS)) simple = restrictSimpleType(undefined, simple, holder, builder);
    }
    if (!simple) {
      return holder.report("src-ct.2", `${base} does not have simple content; use xs:complexContent`, "base");
    }
    type.variety = "simple";
    type.simpleType = simple;
  }

  /** The particle that is written here; undefined if it is empty. */
  private explicitContent(): Particle<Term> | undefined {
    const group = this.holder.child("group", "all", "choice", "sequence");
    const particle = group && particleOf(group, this.builder);
    const isEmpty = particle && group.kind !== "group" && !group.child() &&
      (group.kind !== "choice" || particle.min === 0);
    return isEmpty ? undefined : particle;
  }

  private readComplexContent(base: ComplexType): void {
    const { type, holder, element, content } = this;
    const explicit = this.explicitContent();
    const isMixed = content?.flag("mixed") ?? element.flag("mixed") ?? false;
    // In XSD 1.0 the inner attribute simply wins.
    if (content && isMixed !== (element.flag("mixed") ?? isMixed) && !content.allowsXsd10) {
      content.report("src-ct.4", `mixed differs from that of ${element}`, "mixed");
    }
    let particle = explicit ?? (isMixed ? sequence() : undefined);
    let inherited: OpenContent | undefined;
    if (type.method === extension && base.simpleType && !particle && holder.allowsXsd10) {
      // XSD 1.0 lets complex content extend simple content, if it adds only attributes.
      type.variety = "simple";
      type.simpleType = base.simpleType;
      return;
    }
    type.variety = isMixed ? "mixed" : particle ? "element-only" : "empty";
    if (type.method === extension && base.variety !== "empty") {
      if (!particle && base.model) type.variety = base.variety;
      if (type.variety !== base.variety) {
        const advice = base.simpleType ? "use xs:simpleContent" : `both or neither must be mixed`;
        return holder.report(
          "cos-ct-extends.1.4",
          `${base} has ${base.variety} content, which an extension must keep: ${advice}`,
          "base",
        );
      }
      if (!base.model) throw new Error(`${base} has ${base.variety} content, but no content model`);
      inherited = base.model.openContent;
      particle = explicit ? this.extended(base.model.particle, explicit) : base.model.particle;
    }
    const openContent = this.openContent(inherited);
    if (!particle && !openContent) return;
    if (!particle) type.variety = "element-only";
    type.model = new ContentModel(particle ?? sequence(), openContent, this.builder.schema.elements);
  }

  private extended(base: Particle<Term>, own: Particle<Term>): Particle<Term> {
    if (!isAll(base.term) && !isAll(own.term)) return sequence(base, own);
    if (isAll(base.term) && isAll(own.term) && base.min === own.min) {
      return { ...own, term: new ModelGroup("all", [...base.term.particles, ...own.term.particles]) };
    }
    const description = "An all group can extend, and be extended by, only another all group with the same minOccurs";
    return this.holder.report("cos-all-limited", description) ?? base;
  }

  private openContent(inherited: OpenContent | undefined): OpenContent | undefined {
    const { holder, type } = this;
    const byDefault = holder.document.root.child("defaultOpenContent");
    const element = holder.child("openContent") ??
      (type.variety !== "empty" || byDefault?.flag("appliesToEmpty") ? byDefault : undefined);
    if (!element) return inherited;
    const mode = element.get("mode") ?? "interleave";
    const any = element.child("any");
    if ((mode === "none") !== !any) {
      element.report("src-ct.2", `${element} must hold an xs:any unless its mode is "none"`);
    }
    if (!any) return inherited;
    if (mode === "suffix" && inherited?.mode === "interleave") {
      holder.report(
        "cos-ct-extends.1.4.3.2.2.3",
        `The open content of the base type is interleaved, so this cannot be a suffix`,
      );
    }
    const wildcard = wildcardOf(any);
    return { mode: mode as OpenContent["mode"], wildcard: inherited ? union(wildcard, inherited.wildcard) : wildcard };
  }

  private readAttributes(base: ComplexType | undefined): void {
    const { type, holder, element, builder } = this;
    const { root } = element.document;
    const hasDefaults = root.has("defaultAttributes") && element.flag("defaultAttributesApply") !== false;
    const attributeUses = attributesOf(
      holder,
      builder,
      hasDefaults ? builder.definitions.resolve("attribute group", root, "defaultAttributes") : undefined,
    );
    for (const use of base?.attributes ?? []) {
      const { key } = use.name;
      if (type.method === extension || !(attributeUses.uses.has(key) || attributeUses.prohibited.has(key))) {
        addUse(attributeUses, use, holder);
      }
    }
    const inherited = type.method === extension ? base?.attributeWildcard : undefined;
    const { wildcard } = attributeUses;
    type.setAttributes([...attributeUses.uses.values()]);
    type.attributeWildcard = wildcard && inherited ? union(wildcard, inherited) : wildcard ?? inherited;
  }
}
