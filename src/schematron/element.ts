import type { Body, BodyOptions } from "../expressions/body.ts";
import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import type { GlobalVariable } from "../instructions/components/global_variable.ts";
import type { XsltError } from "../model/error.ts";
import type { QName } from "../model/names/qname.ts";
import { XdmNode } from "../model/tree/node.ts";
import { baseUriOf } from "../model/tree/node_properties.ts";
import { Attribute } from "../stylesheet/attributes/attribute.ts";
import { Declaration } from "../stylesheet/declaration.ts";
import { buildChildren, buildElement } from "../stylesheet/loading/element_builder.ts";
import type { StylesheetModule } from "../stylesheet/module.ts";
import type { StyleElement } from "../stylesheet/style_element.ts";
import type { Component } from "../dynamic_context/component.ts";
import type { PrefixViews } from "./prefixes.ts";
import { type SchemaNode, SCHEMATRON_NAMESPACE } from "./schema_node.ts";
import { type PatternArguments, substituted } from "./substitution.ts";

/** What an element inherits from the place where it is used, which need not be where it was written. */
export interface Setting {
  readonly views: PrefixViews;
  /** Its `findVariable` knows the variables of the pattern and of the phases. */
  readonly module: StylesheetModule;
  /** Inside an instance of an abstract pattern, the values of the parameters. */
  readonly args?: PatternArguments;
}

/**
 * One use of a Schematron element. It is an element of the package that the schema compiles to, so that its
 * expressions have the static context of XSLT, with the schema's functions, keys and variables.
 */
export class SchematronElement extends Declaration {
  constructor(readonly source: SchemaNode, parent: StyleElement, readonly setting: Setting) {
    const standard = { ...parent.standard, baseUri: baseUriOf(source.node) };
    super({ node: setting.views.nodeOf(source), parent, module: setting.module, standard });
    this.scope = parent.scope;
  }

  /** Another element as it is used inside this one, with the local variables that are in scope now. */
  inner(source: SchemaNode, changes?: Partial<Setting>): SchematronElement {
    return new SchematronElement(source, this, changes ? { ...this.setting, ...changes } : this.setting);
  }

  /** An attribute, with the parameters of an abstract pattern replaced. */
  attribute(key: string): Attribute | undefined {
    const { tree, row } = this.node;
    const found = tree.attribute(row, key);
    return found < 0 ? undefined : substituted(new XdmNode(tree, found), this.setting.args, this);
  }

  /** An attribute that the grammar requires. */
  required(key: string): Attribute {
    const attribute = this.attribute(key);
    if (!attribute) throw this.source.error(`${this.name.lexical} needs the attribute ${key}`);
    return attribute;
  }

  /** Parses an expression as if this element had it. */
  implied(xpath: string): Expression {
    return new Attribute(this, this.name, xpath, this.node).expression();
  }

  /** Compiles an attribute to an expression that is evaluated apart from any rule. */
  bodyOf(key: string, options?: BodyOptions): (() => Body) | undefined {
    const attribute = this.attribute(key);
    return attribute && this.body(`${this.source.kind} ${key}`, () => [attribute.expression(), options]);
  }

  /** Registers a global variable under a name, which need not be its own. */
  declareVariable(name: QName, variable: GlobalVariable): Component<GlobalVariable> {
    return this.declareComponent("variable", name, variable);
  }

  /**
   * Compiles an XSLT instruction that stands in this element.
   * @returns The element too, since it may bind a variable.
   */
  instruction(source: SchemaNode): [Expression, StyleElement | undefined] {
    const { errors } = this.module.diagnostics;
    const errorCount = errors.length;
    const holder = this.inner(this.source);
    holder.standard = { ...holder.standard, extensionNamespaces: new Set([SCHEMATRON_NAMESPACE]) };
    const element = buildElement(this.setting.views.nodeOf(source), holder, this.module);
    if (!element) return [new Literal(), undefined];
    buildChildren(element);
    this.substituteIn(element);
    element.prepare(this.scope);
    if (!element.isInstruction) {
      this.report(source.error(`${element.name.lexical} is not allowed in ${this.name.lexical}`));
    }
    return [errors.length > errorCount ? new Literal() : element.compile().at(element.location), element];
  }

  private substituteIn(element: StyleElement): void {
    const { args } = this.setting;
    if (!args) return;
    element.attributes.all = element.attributes.all.map((attribute) => {
      const written = element.node.attributes().find(({ name }) => name.key === attribute.name.key);
      return written && !attribute.wasRead ? substituted(written, args, element) : attribute;
    });
    for (const child of element.children) this.substituteIn(child);
  }

  /** The mistakes that XSLT 1.0 stylesheets get away with are errors in a schema, whatever its query binding. */
  override tolerate(error: XsltError): boolean {
    this.report(error);
    return false;
  }

  override toleratesUndeclared(name: QName): boolean {
    return this.package.failedNames.has(name.key);
  }

  override withDialectAdvice(error: XsltError): XsltError {
    return error;
  }
}
