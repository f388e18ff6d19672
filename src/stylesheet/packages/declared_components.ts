import { ComponentTable } from "../../instructions/components/component_table.ts";
import type { XsltError } from "../../model/error.ts";
import type { Component, ComponentKind } from "../../dynamic_context/component.ts";
import type { Declaration } from "../declaration.ts";

/** The error for two declarations of one name at the highest precedence. Other kinds merge their declarations. */
const DUPLICATE_CODES: Partial<Record<ComponentKind, string>> = {
  template: "XTSE0660",
  function: "XTSE0770",
  variable: "XTSE0630",
  "item-type": "XTSE4030",
};

interface Entry {
  readonly component: Component;
  readonly declaration: Declaration;
  /** Another declaration of the same precedence. */
  readonly rival?: Declaration;
}

/** A package's components while it is compiled, with the declarations that they come from. */
export class DeclaredComponents extends ComponentTable {
  /**
   * The declaration of each component, by its index in the table. A component that is accepted from another package or
   * needs no declaration has none.
   */
  private readonly entries = new Map<number | undefined, Entry>();

  /** The declaration in this package that a component comes from. */
  declarationOf({ kind, name, arity }: Component): Declaration | undefined {
    return this.entries.get(this.indexOf(kind, name, arity))?.declaration;
  }

  /** Lists a declared component. Declarations come in ascending precedence. */
  declare(component: Component, declaration: Declaration): void {
    const { kind, name, arity } = component;
    const listed = this.find(kind, name, arity);
    const earlier = this.declarationOf(component);
    const rival = earlier?.precedence === declaration.precedence ? earlier : undefined;
    // Two functions of one precedence have an error of their own, wherever they are declared.
    if (earlier && (earlier.isOverride || declaration.isOverride) && !(rival && component.kind === "function")) {
      throw declaration.error(
        "XTSE3055",
        `The ${component} is declared both in xsl:override and elsewhere in the package`,
      );
    }
    // A portable stylesheet declares a function twice: with xsl:function, and with func:function for 1.0 processors.
    const isTwin = component.kind === "function" && rival !== undefined && rival.isXslt() !== declaration.isXslt();
    if (isTwin && rival.isXslt()) return;
    // Of two global parameters with one name, libxslt takes the first.
    if (rival?.isXslt("param") && declaration.isXslt("param") && declaration.dialect.toleratesMistakes) {
      return void declaration.tolerate(duplicateError(component, declaration, rival), "That one counts");
    }
    if (listed) this.replace(listed, component);
    else this.add(component);
    this.entries.set(this.indexOf(kind, name, arity), { component, declaration, rival: isTwin ? undefined : rival });
  }

  reportConflicts(): void {
    for (const { component, declaration, rival } of this.entries.values()) {
      if (!rival || !DUPLICATE_CODES[component.kind]) continue;
      declaration.tolerate(duplicateError(component, declaration, rival), "The last one counts");
    }
  }
}

function duplicateError(component: Component, declaration: Declaration, rival: Declaration): XsltError {
  const { module, line } = rival.location;
  const place = `line ${line}${module === declaration.module.uri ? "" : ` of ${module}`}`;
  const description = `The ${component} is also declared at ${place}, with the same precedence`;
  return declaration.error(DUPLICATE_CODES[component.kind]!, description);
}
