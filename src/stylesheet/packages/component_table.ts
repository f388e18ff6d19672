import type { Component, ComponentKind, Implementation } from "../../instructions/component.ts";
import type { QName } from "../../model/qname.ts";
import type { Declaration } from "../declaration.ts";

/** The error for two declarations of one name at the highest precedence. Other kinds merge their declarations. */
const DUPLICATE_CODES: Partial<Record<ComponentKind, string>> = {
  template: "XTSE0660",
  function: "XTSE0770",
  variable: "XTSE0630",
  "item-type": "XTSE4030",
};

interface Entry {
  component: Component;
  /** Undefined for a component that is accepted from another package or that needs no declaration. */
  declaration: Declaration | undefined;
  /** Another declaration of the same precedence. */
  rival?: Declaration;
}

/** The components that the code of one package can name. */
export class ComponentTable {
  /** By kind and name; several only for a function with several arities. */
  private readonly byName = new Map<ComponentKind, Map<string, Entry[]>>();
  private readonly entries: Entry[] = [];

  /** The component of this kind and name; for a function with no arity given, any of that name. */
  find<T extends Implementation>(kind: ComponentKind, name: QName, arity?: number): Component<T> | undefined {
    return this.entry(kind, name, arity)?.component as Component<T> | undefined;
  }

  /** The declaration in this package that a component comes from. */
  declarationOf({ kind, name, arity }: Component): Declaration | undefined {
    return this.entry(kind, name, arity)?.declaration;
  }

  all(): Component[] {
    return this.entries.map(({ component }) => component);
  }

  names(kind: ComponentKind): QName[] {
    return this.all().filter((component) => component.kind === kind).map(({ name }) => name);
  }

  /** Lists a declared component. Declarations come in ascending precedence. */
  declare(component: Component, declaration: Declaration): void {
    const entry = this.entry(component.kind, component.name, component.arity), earlier = entry?.declaration;
    if (!entry) return this.add(component, declaration);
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
    entry.rival = isTwin ? undefined : rival;
    entry.component = component;
    entry.declaration = declaration;
  }

  /** Lists a component whose name is not taken. */
  add(component: Component, declaration?: Declaration): void {
    const { kind, name } = component,
      entry = { component, declaration },
      ofKind = this.byName.get(kind) ?? new Map<string, Entry[]>();
    this.byName.set(kind, ofKind.set(name.key, [...ofKind.get(name.key) ?? [], entry]));
    this.entries.push(entry);
  }

  /** Puts a component in the place of one of the same name. */
  replace(listed: Component, replacement: Component): void {
    this.entry(listed.kind, listed.name, listed.arity)!.component = replacement;
  }

  reportConflicts(): void {
    for (const { component, declaration, rival } of this.entries) {
      const code = DUPLICATE_CODES[component.kind];
      if (!code || !declaration || !rival) continue;
      const { module, line } = rival.location,
        place = `line ${line}${module === declaration.module.uri ? "" : ` of ${module}`}`;
      declaration.report(
        declaration.error(code, `The ${component} is also declared at ${place}, with the same precedence`),
      );
    }
  }

  private entry(kind: ComponentKind, name: QName, arity: number | undefined): Entry | undefined {
    const entries = this.byName.get(kind)?.get(name.key);
    return arity === undefined ? entries?.[0] : entries?.find(({ component }) => component.arity === arity);
  }
}
