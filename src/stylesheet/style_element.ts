import type { Expression } from "../expressions/expression.ts";
import type { StaticContext } from "../expressions/static_context.ts";
import type { Variable } from "../expressions/variable.ts";
import { Sort } from "../instructions/control/sort.ts";
import type { SortKey } from "../instructions/control/sort_key.ts";
import { type Dialect, dialectFor, dialectHint } from "../model/dialect.ts";
import { extended, type Location, XsltError } from "../model/error.ts";
import { XSLT_NAMESPACE } from "../model/names/namespace_uris.ts";
import type { QName } from "../model/names/qname.ts";
import { ORIGINAL } from "../model/names/reserved_names.ts";
import { TEXT } from "../model/tree/columns.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { locationOf } from "../model/tree/node_properties.ts";
import type { Component, ComponentKind, Implementation } from "../dynamic_context/component.ts";
import { AttributeReader } from "./attributes/attribute_reader.ts";
import type { StandardAttributes } from "./attributes/standard_attributes.ts";
import { checkContent } from "./content_model.ts";
import type { StylesheetModule } from "./module.ts";
import type { SourcePackage } from "./packages/source_package.ts";
import { ElementSite } from "./scope/site.ts";
import { compileSequenceConstructor, failureOf } from "./sequence_constructor.ts";

/** Where an element stands in its stylesheet. Only the compiler makes one; a subclass passes it on to `super`. */
export interface Placement {
  /** @internal */
  readonly node: XdmNode;
  /** @internal */
  readonly parent: StyleElement | undefined;
  /** @internal */
  readonly module: StylesheetModule;
  /** @internal */
  readonly standard: StandardAttributes;
}

/** A concrete subclass of {@linkcode StyleElement}. */
export type StyleElementClass = new (placement: Placement) => StyleElement;

/** The local variables that are in scope, innermost first. */
export interface VariableScope {
  readonly variable: Variable;
  readonly outer: VariableScope | undefined;
}

const NO_CHILDREN: readonly StyleElement[] = [];
const isInstruction = (element: StyleElement): boolean => element.isInstruction;

/**
 * An element of a stylesheet; unless a subclass says otherwise, an instruction. It is compiled in three steps:
 * `prepareAttributes` from the outside in, `validate` from the inside out, and then, if the whole package has no
 * errors, `compile`. A step may throw an `XsltError`; the compilation reports it and goes on with the next element.
 */
export abstract class StyleElement {
  /** The element that this one is in. */
  declare readonly parent: StyleElement | undefined;
  /** Its child elements and text, after `use-when` and the stripping of whitespace. */
  declare children: readonly StyleElement[];
  /** @internal */
  declare readonly node: XdmNode;
  /** @internal */
  declare readonly module: StylesheetModule;
  /** @internal */
  declare readonly attributes: AttributeReader;
  /** @internal */
  declare standard: StandardAttributes;
  /** @internal */
  declare scope: VariableScope | undefined;
  /** @internal A fault in its content that the dialect has let pass. The element fails with it if it is reached. */
  declare fault: XsltError | undefined;
  /** The name of the element. */
  declare readonly name: QName;
  /** Where the element starts. */
  declare readonly location: Location;

  /** Called by the compiler. */
  constructor(placement: Placement) {
    // The fields are only declared above, for the reason that the constructor of Expression gives.
    this.node = placement.node;
    this.parent = placement.parent;
    this.module = placement.module;
    this.standard = placement.standard;
    this.name = placement.node.name;
    this.location = locationOf(placement.node);
    this.children = NO_CHILDREN;
    this.attributes = new AttributeReader(this);
    this.scope = undefined;
    this.fault = undefined;
  }

  /** The first step: reads every attribute that the element may have. */
  prepareAttributes(_attributes: AttributeReader): void {}

  /** The second step: checks what the content model cannot. The children have been through both steps. */
  validate(): void {}

  /** The third step: builds the expression. Called at most once. */
  abstract compile(): Expression;

  /**
   * The children that are allowed, as local names of XSLT elements with `?`, `*`, `+` and `(a|b)`, separated by
   * spaces. `%` is a sequence constructor, which is the default: `"sort* %"` allows sort keys before one.
   */
  get contentModel(): string {
    return "%";
  }

  /** An error at this element, to throw or to {@linkcode StyleElement.report}. */
  error(code: string, description: string): XsltError {
    return new XsltError(code, description, { location: this.location });
  }

  /** Reports a static error without ending the step. */
  report(error: XsltError): void {
    this.module.diagnostics.report(error);
  }

  /** Reports a warning at this element; only the first in a compilation, of those that share a `topic`. */
  warn(code: string, description: string, topic?: string): void {
    this.module.diagnostics.warn(this.error(code, description), topic);
  }

  /** @internal */
  get dialect(): Dialect {
    const { settings, isVersion1 } = this.package;
    return dialectFor(settings.dialect, this.standard.backwardsCompatible, isVersion1);
  }

  /**
   * @internal Deals with a static error that libxslt ignores or that XSLT 1.0 does not have. Depending on the dialect,
   * it is a warning or is reported as an error. Returns whether the stylesheet may run.
   * @param outcome What happens instead, as a sentence. Without one it is no mistake in XSLT 1.0, and gets no warning.
   */
  tolerate(error: XsltError, outcome?: string): boolean {
    const { toleratesMistakes } = this.dialect;
    const { diagnostics } = this.module;
    if (!toleratesMistakes) diagnostics.report(this.withDialectAdvice(error));
    else if (outcome) diagnostics.tolerate(extended(error, `. ${outcome}`));
    return toleratesMistakes;
  }

  /** @internal Reads a value. If it is invalid, the error goes to `tolerate` and the result is undefined. */
  readOrTolerate<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      this.tolerate(error, "It is ignored");
    }
  }

  /**
   * @internal Adds to an error the advice that the dialect libxslt tolerates it, if the element has XSLT 1.0 behaviour.
   */
  withDialectAdvice(error: XsltError): XsltError {
    return this.standard.backwardsCompatible ? extended(error, dialectHint("libxslt")) : error;
  }

  /**
   * @internal Whether compiling can go on although a name is not declared: its declaration has been reported already,
   * or the dialect tolerates the error.
   */
  toleratesUndeclared(name: QName, error: XsltError, outcome = "That is an error if it is reached"): boolean {
    return this.package.failedNames.has(name.key) || (this.dialect.toleratesMistakes && this.tolerate(error, outcome));
  }

  /** Compiles the children that are instructions or text, or the given ones, as a sequence constructor. */
  sequenceConstructor(children: readonly StyleElement[] = this.instructions): Expression {
    return (failureOf(this) ?? compileSequenceConstructor(children)).at(this.location);
  }

  /** The items of `select` in the order that the `xsl:sort` children give; `select` itself if there are none. */
  sorted(select: Expression): Expression {
    const keys = this.childrenNamed<SortKeyClause>("sort").map((sort) => sort.sortKey());
    return keys.length === 0 ? select : new Sort(select, keys).at(this.location);
  }

  /** @internal Whether it may stand in a sequence constructor. */
  get isInstruction(): boolean {
    return true;
  }

  /** @internal Whether it stands for a text node. */
  get isText(): boolean {
    return this.node.kind === TEXT;
  }

  /** @internal Whether it is in the XSLT namespace, and has this local name if one is given. */
  isXslt(local?: string): boolean {
    const { name } = this;
    return name.uri === XSLT_NAMESPACE && (local === undefined || name.local === local);
  }

  /** @internal The children that make up its sequence constructor. */
  get instructions(): readonly StyleElement[] {
    return this.children.every(isInstruction) ? this.children : this.children.filter(isInstruction);
  }

  /** @internal Whether its sequence constructor has anything but `xsl:fallback`. */
  get hasContent(): boolean {
    return this.children.some((child) => child.isInstruction && !child.isXslt("fallback"));
  }

  /** @internal The children that are the XSLT element with this local name, whose class is `T`. */
  childrenNamed<T extends StyleElement = StyleElement>(local: string): T[] {
    return this.children.filter((child) => child.isXslt(local)) as T[];
  }

  /** @internal */
  get package(): SourcePackage {
    return this.module.package;
  }

  /** @internal A static context for an expression that is built by hand or parsed later. */
  get site(): StaticContext {
    const site = new ElementSite(this);
    site.takeCurrent();
    return site;
  }

  /** @internal The variable that it binds for its following siblings. */
  get boundVariable(): Variable | undefined {
    return undefined;
  }

  /** @internal Brings variables into scope for the attributes that it has yet to read, and for its children. */
  bind(variables: Iterable<Variable>): void {
    for (const variable of variables) this.scope = { variable, outer: this.scope };
  }

  /** @internal The component that a name means here, which for `xsl:original` is the overridden one. */
  findComponent<T extends Implementation>(kind: ComponentKind, name: QName, arity?: number): Component<T> | undefined {
    if (name.key !== ORIGINAL.key) return this.package.components.find(kind, name, arity);
    return this.parent?.findComponent(kind, name, arity);
  }

  /** @internal Takes this element and all under it through the first two steps. */
  prepare(scope: VariableScope | undefined): void {
    if (this.prepareSelf(scope)) this.prepareContent();
    else this.prepareChildren();
  }

  /** @internal Runs `prepareAttributes`, and returns whether it succeeded. */
  protected prepareSelf(scope: VariableScope | undefined): boolean {
    this.scope = scope;
    try {
      this.prepareAttributes(this.attributes);
      this.attributes.rejectRemaining();
      return true;
    } catch (error) {
      this.module.diagnostics.reportThrown(error, this.location);
      return false;
    }
  }

  /** @internal Prepares and validates the children, and then validates this element. */
  protected prepareContent(): void {
    const { diagnostics } = this.module;
    let fault = checkContent(this, this.contentModel);
    while (fault?.stray && this.tolerate(fault.error, "It is ignored")) {
      const { stray } = fault;
      this.children = this.children.filter((child) => child !== stray);
      fault = checkContent(this, this.contentModel);
    }
    // libxslt finds the other faults only as it runs the element.
    if (fault && !fault.stray && this.tolerate(fault.error, "That is an error if it is reached")) {
      this.fault = fault.error;
    }
    const errorCount = diagnostics.errors.length;
    this.prepareChildren();
    // Validation may rely on what the children have read.
    if (fault || diagnostics.errors.length > errorCount) return;
    try {
      this.validate();
    } catch (error) {
      diagnostics.reportThrown(error, this.location);
    }
  }

  /** @internal */
  protected prepareChildren(): void {
    let scope = this.scope;
    for (let i = 0, { children } = this; i < children.length; i++) {
      children[i].prepare(scope);
      const variable = children[i].boundVariable;
      if (variable) scope = { variable, outer: scope };
    }
  }
}

/** An element that is only a part of its parent, such as `xsl:when` or `xsl:sort`. The parent compiles it. */
export abstract class Clause extends StyleElement {
  override get isInstruction(): boolean {
    return false;
  }

  /** Its sequence constructor. */
  override compile(): Expression {
    return this.sequenceConstructor();
  }
}

/** A clause that compiles to a sort key component. */
export abstract class SortKeyClause extends Clause {
  abstract sortKey(): SortKey;
}
