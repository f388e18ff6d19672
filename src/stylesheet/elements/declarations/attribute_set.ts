import { block } from "../../../expressions/control/block.ts";
import { AttributeSet } from "../../../instructions/components/attribute_set.ts";
import type { Component } from "../../../dynamic_context/component.ts";
import { attributeSet } from "../../../streaming/analysis/guarantees.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readStreamable } from "../../attributes/streamable.ts";
import { attributeSetCalls, readAttributeSets } from "../../attributes/use_attribute_sets.ts";
import { Declaration } from "../../declaration.ts";
import { checkOverride, checkStreamability } from "../../streamability.ts";

/** The `xsl:attribute-set` declarations of a package, by the key of their name. */
class AttributeSets {
  readonly declarations = new Map<string, AttributeSetElement[]>();
}

/** `xsl:attribute-set` (XSLT 10.2). The first declaration of a name declares the component; the others add to it. */
export class AttributeSetElement extends Declaration {
  private set!: AttributeSet;
  private used: Component<AttributeSet>[] = [];

  override get contentModel(): string {
    return "attribute*";
  }

  override declare(attributes: AttributeReader): void {
    const name = attributes.required("name").declaredName();
    const streamable = readStreamable(this);
    const { declarations } = this.package.part(AttributeSets);
    const earlier = this.isOverride ? undefined : declarations.get(name.key);
    if (!earlier) {
      this.set = new AttributeSet(name, this.location, streamable);
      if (!this.isOverride) declarations.set(name.key, [this]);
      this.declareComponent("attribute-set", name, this.set);
      return;
    }
    const [first] = earlier;
    earlier.push(this);
    this.set = first.set;
    const visibility = attributes.optional("visibility")?.oneOf("public", "private", "final", "abstract");
    if (visibility !== first.declaredVisibility || streamable !== this.set.streamable) {
      const which = streamable === this.set.streamable ? "visibility" : "streamable";
      throw this.error(
        "XTSE0020",
        `All declarations of the attribute set ${name} must have the same ${which} attribute`,
      );
    }
  }

  override prepareAttributes(): void {
    this.used = readAttributeSets(this);
  }

  override validate(): void {
    if (this.declaredVisibility === "abstract" && this.children.length + this.used.length > 0) {
      throw this.error("XTSE0010", `The abstract attribute set ${this.set.name} must be empty and use no other`);
    }
    if (!this.set.streamable) return;
    const other = this.used.find(({ implementation }) => !implementation.streamable);
    if (other) {
      throw this.error("XTSE0730", `The streamable attribute set ${this.set.name} uses ${other.name}, which is not`);
    }
  }

  override install(): void {
    if (this.reaches(this.set, new Set())) {
      throw this.error("XTSE0720", `The attribute set ${this.set.name} uses itself, directly or through others`);
    }
    const heading = `attribute-set ${this.set.name}`;
    checkOverride(this, this.set);
    const body = this.body(heading, () => {
      const attributes = block([...attributeSetCalls(this.used, this), this.sequenceConstructor()]);
      checkStreamability(this, heading, [this.set], attributeSet(attributes));
      return [attributes];
    });
    this.set.parts.push({ precedence: this.precedence, body });
  }

  /** Whether following `use-attribute-sets` from here leads to the set. */
  private reaches(set: AttributeSet, visited: Set<AttributeSet>): boolean {
    const { declarations } = this.package.part(AttributeSets);
    return this.used.some(({ implementation, name }) => {
      if (implementation === set) return true;
      if (visited.has(implementation)) return false;
      visited.add(implementation);
      return declarations.get(name.key)?.some((declaration) => declaration.reaches(set, visited));
    });
  }
}
