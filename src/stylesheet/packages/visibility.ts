/** The rules by which `xsl:expose` and `xsl:accept` decide a component's visibility (XSLT 3.5.3.1 and 3.5.3.2). */
import { GlobalVariable } from "../../instructions/components/global_variable.ts";
import { UNNAMED_MODE } from "../../model/names/reserved_names.ts";
import type { Component, Visibility } from "../../dynamic_context/component.ts";
import { bestSelector, type Selector } from "./selector.ts";
import type { SourcePackage } from "./source_package.ts";

/** For each visibility, the visibilities that it may be changed to. */
const REDUCTIONS: Readonly<Record<Visibility, readonly Visibility[]>> = {
  public: ["public", "final", "private", "hidden"],
  final: ["final", "private", "hidden"],
  private: ["private"],
  abstract: ["abstract", "hidden"],
  hidden: [],
};

/** A stylesheet parameter is always public, and no selector matches it. */
function isParameter({ implementation }: Component): boolean {
  return implementation instanceof GlobalVariable && implementation.isParameter &&
    implementation.staticValue === undefined;
}

/** Reports each name among the selectors that matches no component. */
export function reportUnmatched(selectors: readonly Selector[], components: readonly Component[], code: string): void {
  for (const selector of selectors) {
    const { element, token } = selector;
    if (selector.lacksArity) {
      element.report(element.error(code, `The function name "${token}" needs an arity, as in ${token}#1`));
    }
    if (selector.isWildcard || components.some((component) => !isParameter(component) && selector.matches(component))) {
      continue;
    }
    selector.element.report(
      selector.element.error(code, `There is no component that "${selector.token}" can refer to`),
    );
  }
}

/** Sets the visibility of the components that a package declares. */
export function exposeComponents(owner: SourcePackage, exposes: readonly { selectors: readonly Selector[] }[]): void {
  const selectors = exposes.flatMap(({ selectors }) => selectors);
  const own = owner.components.all().filter(({ origin }) => !origin);
  for (const component of own) {
    if (isParameter(component)) continue;
    const declaration = owner.components.declarationOf(component);
    const declared = declaration?.declaredVisibility;
    const selector = bestSelector(selectors, component);
    if (selector && !(selector.isWildcard && declared)) expose(component, declared, selector);
    else if (!declared && !owner.isExplicit && component.name.key !== UNNAMED_MODE.key) {
      if (component.kind === "template" || component.kind === "mode") component.visibility = "public";
      component.isOnlyEntryPoint = owner.name === undefined;
    }
  }
  reportUnmatched(selectors, own, "XTSE3020");
}

function expose(component: Component, declared: Visibility | undefined, { element, visibility }: Selector): void {
  if (declared && !REDUCTIONS[declared].includes(visibility)) {
    element.report(element.error("XTSE3010", `The ${declared} ${component} cannot be exposed as ${visibility}`));
  } else if (visibility === "abstract" && !declared) {
    element.report(
      element.error("XTSE3025", `The ${component} is not declared abstract, so it cannot be exposed as such`),
    );
  } else component.visibility = visibility;
}

/** The visibility that a component of a used package has in the package that uses it. */
export function acceptedVisibility(component: Component, selectors: readonly Selector[]): Visibility {
  if (isParameter(component)) return "public";
  const permits = ({ visibility }: Selector): boolean =>
    component.visibility !== "private" && REDUCTIONS[component.visibility].includes(visibility);
  const selector = bestSelector(selectors.filter((selector) => !selector.isWildcard || permits(selector)), component);
  if (!selector) return component.visibility === "public" || component.visibility === "final" ? "private" : "hidden";
  if (permits(selector)) return selector.visibility;
  const description = `The ${component.visibility} ${component} cannot be accepted as ${selector.visibility}`;
  selector.element.report(selector.element.error("XTSE3040", description));
  return "hidden";
}
