import { Body, type BodyOptions } from "../expressions/body.ts";
import type { Expression } from "../expressions/expression.ts";
import { Depends } from "../expressions/traits.ts";
import { resolveEQName } from "../model/names/eqname.ts";
import type { QName } from "../model/names/qname.ts";
import { ORIGINAL } from "../model/names/reserved_names.ts";
import { later } from "../model/recipe.ts";
import {
  Component,
  type ComponentKind,
  type Implementation,
  type PackageUse,
  type Visibility,
} from "../dynamic_context/component.ts";
import type { AttributeReader } from "./attributes/attribute_reader.ts";
import { Diagnostics } from "./diagnostics.ts";
import { Clause } from "./style_element.ts";

/**
 * A top-level element. Before the three steps of any element comes one more, `declare`, which every declaration of
 * the package takes before any expression is parsed. In place of `compile` it has `install`.
 */
export abstract class Declaration extends Clause {
  /** The component that it declares, if it does. */
  component: Component | undefined = undefined;
  /** Inside `xsl:override`, the hidden component that `xsl:original` means. */
  original: Component | undefined = undefined;
  /** Inside `xsl:override`, the use of the package that it overrides a part of. */
  overriddenUse: PackageUse | undefined = undefined;
  /** The value of its `visibility` attribute. */
  declaredVisibility: Visibility | undefined = undefined;
  private contentIsPending = false;

  /** Reads the attributes that others need in order to refer to it, and registers it with its package. */
  declare(_attributes: AttributeReader): void {}

  /** Gives the package what the declaration compiles to. Declarations do so in declaration order. */
  install(): void {}

  /** Records that `declare` has failed, so that the references to its name are not reported as well. */
  noteFailedDeclaration(): void {
    const name = resolveEQName(this.attributes.optional("name")?.token() ?? "", this.node.namespaces);
    if (name) this.package.failedNames.add(name.key);
  }

  /** Whether the `lazy` option puts off its children, and its `validate`, until one of its bodies is needed. */
  protected get isDeferrable(): boolean {
    return false;
  }

  /** Its import precedence: higher wins. */
  get precedence(): number {
    return this.module.level.precedence;
  }

  get isOverride(): boolean {
    return this.parent?.isXslt("override") ?? false;
  }

  /**
   * Registers a component, with the visibility that the `visibility` attribute gives. Of several with one name the
   * highest precedence wins, and two of the highest are an error.
   */
  protected declareComponent<T extends Implementation>(
    kind: ComponentKind,
    name: QName,
    implementation: T,
    arity?: number,
  ): Component<T> {
    const component = new Component(kind, name, arity, implementation, "private");
    this.component = component;
    this.package.components.declare(component, this);
    this.declaredVisibility ??= this.attributes.optional("visibility")?.oneOf("public", "private", "final", "abstract");
    component.visibility = this.declaredVisibility ?? "private";
    component.isAbstract = component.visibility === "abstract";
    return component;
  }

  override findComponent<T extends Implementation>(
    kind: ComponentKind,
    name: QName,
    arity?: number,
  ): Component<T> | undefined {
    if (name.key !== ORIGINAL.key) return super.findComponent(kind, name, arity);
    const { original } = this;
    if (original?.kind !== kind || original.arity !== arity) return undefined;
    if (original.isAbstract) throw this.error("XTSE3075", `xsl:original cannot refer to the abstract ${original}`);
    return original as Component<T>;
  }

  /**
   * Makes a body, for `install`. It is built and type-checked now, unless the `lazy` option puts that off.
   * @param heading What `explain` calls it.
   * @param build Compiles the expression; called once.
   * @returns A function that gives the body, to be called when it is first needed.
   */
  body(heading: string, build: () => readonly [expression: Expression, options?: BodyOptions]): () => Body {
    const { diagnostics } = this.module;
    const { optimizer } = this.package.settings;
    let body: Body | undefined;
    const make = later((): Body => {
      if (body) return body;
      if (this.contentIsPending) this.prepareLate();
      const [expression, options] = build();
      const analysis = {
        optimizer,
        isTyped: this.package.schema !== undefined,
        onWarning: diagnostics.warn.bind(diagnostics),
      };
      return body = new Body(expression.at(this.location), analysis, options).check();
    });
    this.package.bodies.push({ heading, body: make });
    const dependencies = this.contentIsPending ? Depends.WAITS : make().expression.dependencies;
    if (dependencies & Depends.WAITS) this.package.readsResources = true;
    // Content that is yet to be compiled may do anything.
    if (this.contentIsPending) this.package.writesDocuments = true;
    return make;
  }

  override prepare(): void {
    this.contentIsPending = this.isDeferrable && this.package.settings.lazy === true;
    if (this.contentIsPending) this.prepareSelf(undefined);
    else super.prepare(undefined);
  }

  /** Prepares the content during a run. Its static errors end that run, and every later one that needs it. */
  private prepareLate(): void {
    const { errors } = this.module.diagnostics;
    const late = new Diagnostics();
    this.prepareContent();
    for (const error of errors.splice(0)) late.report(error.escapeTo(0));
    late.throwErrors();
    this.contentIsPending = false;
  }
}
