import type { QName } from "../../model/names/qname.ts";
import type { Component, ComponentKind, Implementation } from "../../dynamic_context/component.ts";

/** The components that the code of one package can name. */
export class ComponentTable {
  /** The indexes into `components`, by kind and name. A name has several only for a function with several arities. */
  private readonly byName = new Map<ComponentKind, Map<string, number[]>>();
  private readonly components: Component[] = [];

  /** The component of this kind and name; for a function with no arity given, any of that name. */
  find<T extends Implementation>(kind: ComponentKind, name: QName, arity?: number): Component<T> | undefined {
    const index = this.indexOf(kind, name, arity);
    return index === undefined ? undefined : this.components[index] as Component<T>;
  }

  all(): Component[] {
    return [...this.components];
  }

  names(kind: ComponentKind): QName[] {
    return this.components.filter((component) => component.kind === kind).map(({ name }) => name);
  }

  /** Lists a component whose name is not taken. */
  add(component: Component): void {
    const { kind, name } = component;
    const ofKind = this.byName.get(kind) ?? new Map<string, number[]>();
    ofKind.set(name.key, [...ofKind.get(name.key) ?? [], this.components.length]);
    this.byName.set(kind, ofKind);
    this.components.push(component);
  }

  /** Puts a component in the place of one of the same name. */
  replace(listed: Component, replacement: Component): void {
    const index = this.indexOf(listed.kind, listed.name, listed.arity);
    if (index === undefined) throw new Error(`The ${listed.kind} ${listed.name} is not in the table`);
    this.components[index] = replacement;
  }

  /** The place of a name in the table, which stays when its component is replaced. */
  protected indexOf(kind: ComponentKind, name: QName, arity: number | undefined): number | undefined {
    const indexes = this.byName.get(kind)?.get(name.key);
    return arity === undefined ? indexes?.[0] : indexes?.find((index) => this.components[index].arity === arity);
  }
}
