/** `let`, at each level of a schema. */
import { block } from "../expressions/control/block.ts";
import { Choose } from "../expressions/control/choose.ts";
import { DeclaredType } from "../expressions/conversion/declared_type.ts";
import { ErrorExpression } from "../expressions/error_expression.ts";
import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { GlobalReference } from "../instructions/components/global_reference.ts";
import { GlobalVariable } from "../instructions/components/global_variable.ts";
import { InPhase } from "../instructions/schematron/in_phase.ts";
import { SCHEMATRON_ERROR } from "../invocation/schematron/phases.ts";
import { groupedBy } from "../model/collections/grouped.ts";
import { JUTE_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { ELEMENT, TEXT } from "../model/tree/columns.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import { isWhitespace } from "../model/whitespace.ts";
import type { Component } from "../dynamic_context/component.ts";
import type { StylesheetModule } from "../stylesheet/module.ts";
import { elementLike, fixedText } from "./constructors.ts";
import type { SchematronElement } from "./element.ts";
import type { SchemaNode } from "./schema_node.ts";

/** A copy of the content of an element, without the text that is only whitespace. Nothing in it is an instruction. */
function copiedContent(element: XdmNode): Expression[] {
  return element.children().flatMap((child) => {
    if (child.kind === ELEMENT) return elementLike(child, copiedContent(child));
    return child.kind === TEXT && !isWhitespace(child.stringValue) ? fixedText(child.stringValue) : [];
  });
}

/** A `let`, or a `param` of the schema. */
export class LetDeclaration {
  declare readonly name: QName;
  declare readonly type: SequenceType | undefined;

  constructor(readonly element: SchematronElement) {
    this.name = element.required("name").qname();
    this.type = element.attribute("as")?.sequenceType();
  }

  /** The value, with the variables that `place` has in scope. */
  compile(place: SchematronElement = this.element): Expression {
    const { name, type } = this;
    const { source, location } = place;
    const content = copiedContent(source.node);
    const select = place.attribute("value");
    if (select && content.length > 0) throw source.error(`${place.name.lexical} cannot have both a value and content`);
    const value = (select?.expression() ?? (content.length > 0 ? block(content) : new Literal())).at(location);
    const subject = `The value of $${name}`;
    return type ? new DeclaredType(value, { type, code: "XTTE0570", subject }).at(location) : value;
  }
}

/** The variables that some children of one element declare. Two of one name are an error. */
export function letsIn(children: readonly SchemaNode[], owner: SchematronElement): LetDeclaration[] {
  const declared = new Map<string, LetDeclaration>();
  for (const child of children) {
    const element = owner.inner(child);
    owner.module.diagnostics.attempt(element.location, () => {
      const declaration = new LetDeclaration(element);
      const { name } = declaration;
      const earlier = declared.get(name.key)?.element.location;
      if (earlier) throw child.error(`$${name} is already declared at line ${earlier.line}, in the same place`, "name");
      declared.set(name.key, declaration);
    });
  }
  return [...declared.values()];
}

/**
 * The variables of the schema, of its phases, or of one pattern. All are global variables of the package. One whose name
 * is still free is registered under it, so that the other patterns and XSLT's functions can read it too, as they can
 * with the processors that translate a schema to XSLT.
 */
export class GlobalScope {
  /** The module for the elements that have these variables in scope. */
  declare readonly module: StylesheetModule;
  private readonly variables = new Map<string, Component<GlobalVariable>>();
  private readonly pending: (() => void)[] = [];

  constructor(private readonly outer: StylesheetModule) {
    this.module = this.without(undefined);
  }

  /** Declares the variables of the schema, which the caller may give values for, or those of a pattern. */
  declare(declarations: readonly LetDeclaration[], areParameters = false): void {
    for (const declaration of declarations) {
      const { name, type, element } = declaration;
      const variable = new GlobalVariable(name, type, areParameters, element.location);
      this.add(variable, element, () => this.valueOf(declaration));
    }
  }

  /** Declares one variable for each name that any phase declares, whose value is that of the active phase. */
  declareForPhases(declarations: readonly (readonly [phase: string, LetDeclaration])[]): void {
    for (const rivals of groupedBy(declarations, ([, { name }]) => name.key).values()) {
      const [[, { name, element }]] = rivals;
      const hidden = element.findComponent<GlobalVariable>("variable", name);
      const phases = rivals.map(([phase]) => phase).join(" or ");
      this.add(new GlobalVariable(name, undefined, false, element.location), element, () =>
        new Choose(
          rivals.map(([phase, declaration]) => ({ test: new InPhase(phase), action: this.valueOf(declaration) })),
          hidden ? GlobalReference.to(hidden) : new ErrorExpression(
            SCHEMATRON_ERROR,
            `$${name} has a value only in the phase ${phases}. Choose that phase`,
          ),
        ));
    }
  }

  /** Compiles the values, once every variable of the schema is declared. */
  compile(): void {
    for (const step of this.pending) step();
  }

  private add(variable: GlobalVariable, element: SchematronElement, compile: () => Expression): void {
    const { name } = variable;
    const { components } = element.package;
    const isFree = variable.isParameter || !components.find("variable", name);
    const listedName = isFree ? name : new QName(JUTE_NAMESPACE, `${name.local}.${components.all().length}`);
    this.variables.set(name.key, element.declareVariable(listedName, variable));
    this.pending.push(() =>
      element.module.diagnostics.attempt(element.location, () => {
        variable.body = element.body(`let $${name}`, () => [compile()]);
      })
    );
  }

  /** In its own value, the name of a variable means the one that it hides. */
  private valueOf(declaration: LetDeclaration): Expression {
    const { element, name } = declaration;
    return declaration.compile(element.inner(element.source, { module: this.without(name) }));
  }

  private without(excluded: QName | undefined): StylesheetModule {
    const { outer, variables } = this;
    const findVariable = (name: QName): Component<GlobalVariable> | undefined =>
      (name.key === excluded?.key ? undefined : variables.get(name.key)) ?? outer.findVariable?.(name);
    return { ...outer, findVariable };
  }
}
