import type { Package } from "../../../instructions/components/package.ts";
import { fail } from "../../../model/error.ts";
import { type Component, PackageUse } from "../../../dynamic_context/component.ts";
import { Declaration } from "../../declaration.ts";
import { readSelectors, type Selector } from "../../packages/selector.ts";
import { parseVersionRange } from "../../packages/version.ts";
import { acceptedVisibility, reportUnmatched } from "../../packages/visibility.ts";
import { Clause } from "../../style_element.ts";

const OVERRIDABLE = ["template", "function", "variable", "param", "attribute-set"];

/** `xsl:accept`. Its parent reads it, before any expression is parsed. */
export class AcceptElement extends Clause {
  override get contentModel(): string {
    return "";
  }
}

/** `xsl:override`. Its children are compiled with the other declarations of the package. */
export class OverrideElement extends Clause {
  override get contentModel(): string {
    return `(${OVERRIDABLE.join("|")})*`;
  }

  protected override prepareChildren(): void {}
}

/** `xsl:use-package` (XSLT 3.5.2). */
export class UsePackageElement extends Declaration {
  readonly use: PackageUse = new PackageUse();
  private used!: Package;
  private selectors: readonly Selector[] = [];

  override get contentModel(): string {
    return "(accept|override)*";
  }

  /** The declarations in its `xsl:override` children. */
  get overrides(): Declaration[] {
    return this.childrenNamed("override").flatMap(({ children }) => children).filter((child): child is Declaration =>
      child instanceof Declaration && OVERRIDABLE.some((local) => child.isXslt(local))
    );
  }

  /** Finds the package, compiling it if need be. */
  findPackage(): void {
    const { attributes } = this;
    const name = attributes.required("name").token();
    const range = attributes.optional("package-version");
    const inRange = parseVersionRange(range?.value ?? "*");
    if (!inRange) throw range!.invalid("a range of versions, such as 1.2, 1.*, 1.2+ or 1 to 2");
    if (!this.module.level.isPrincipal) throw this.error("XTSE3008", "xsl:use-package cannot be in an imported module");
    this.selectors = this.childrenNamed("accept").flatMap((accept) => readSelectors(accept, accept.attributes));
    for (const declaration of this.overrides) declaration.overriddenUse = this.use;
    this.used = this.package.settings.packages?.find(name, inRange) ?? fail("XTSE3000", `There is no package ${name}`);
  }

  acceptItemTypes(): void {
    for (const component of this.used.components.all()) if (component.kind === "item-type") this.accept(component);
  }

  /** Puts the overriding components, which have been declared, in the place of the used package's. */
  linkOverrides(): void {
    for (const declaration of this.overrides) {
      this.module.diagnostics.attempt(declaration.location, () => this.override(declaration));
    }
  }

  /** Accepts the components that are neither overridden nor item types. */
  acceptOthers(): void {
    this.package.readsResources ||= this.used.readsResources;
    this.package.threads = Math.max(this.package.threads, this.used.threads);
    this.package.streamsDocuments ||= this.used.streamsDocuments;
    this.package.writesDocuments ||= this.used.writesDocuments;
    const components = this.used.components.all();
    reportUnmatched(this.selectors, components, "XTSE3030");
    for (const component of components) {
      if (component.kind !== "item-type" && !this.use.successors.has(component)) this.accept(component);
    }
  }

  private override(declaration: Declaration): void {
    const { component } = declaration;
    if (!component) return;
    const original = this.used.components.find(component.kind, component.name, component.arity);
    if (!original) throw declaration.error("XTSE3058", `The used package has no ${component} to override`);
    this.use.successors.set(original, component);
    declaration.original = original.acceptedThrough(this.use, "hidden");
    if (original.visibility !== "public" && original.visibility !== "abstract") {
      throw declaration.error("XTSE3060", `The ${component} is ${original.visibility}, so it cannot be overridden`);
    }
    if (this.selectors.some((selector) => !selector.isWildcard && selector.matches(original))) {
      throw declaration.error("XTSE3051", `The ${component} cannot be both accepted by name and overridden`);
    }
    if (component.implementation.isCompatibleWith?.(original.implementation) === false) {
      throw declaration.error(
        "XTSE3070",
        `The signature of the ${component} differs from that of the one it overrides`,
      );
    }
  }

  private accept(component: Component): void {
    const visibility = acceptedVisibility(component, this.selectors);
    const { components } = this.package;
    if (visibility === "hidden") return;
    if (components.find(component.kind, component.name, component.arity)) {
      return this.report(this.error("XTSE3050", `The ${component} of ${this.used.name} has the same name as another`));
    }
    const accepted = component.acceptedThrough(this.use, visibility);
    this.use.successors.set(component, accepted);
    components.add(accepted);
  }
}
