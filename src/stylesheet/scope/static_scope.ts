import { Body } from "../../expressions/body.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import type { FunctionDefinition } from "../../expressions/static_context.ts";
import { deepEqual } from "../../functions/sequences/deep_equal.ts";
import { StaticFunctions } from "../../functions/xslt/function_scope.ts";
import { effectiveBoolean } from "../../model/accessors.ts";
import { CODEPOINT_COLLATION, CODEPOINT_COLLATION_URI } from "../../model/atomic/collation.ts";
import type { Dialect } from "../../model/dialect.ts";
import { located, type XsltError } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import type { QName } from "../../model/names/qname.ts";
import { head, type Sequence, toArray } from "../../model/sequence.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { Context } from "../../dynamic_context/context.ts";
import { Run } from "../../dynamic_context/run.ts";
import { parseXPath } from "../../xpath/parse.ts";
import type { Attribute } from "../attributes/attribute.ts";
import { parseValueTemplate } from "../attributes/value_template.ts";
import type { SourcePackage } from "../packages/source_package.ts";
import type { StyleElement } from "../style_element.ts";
import { dialectWithoutVersion1, ElementSite } from "./site.ts";

interface StaticVariable {
  readonly name: QName;
  readonly value: Sequence;
  readonly element: StyleElement;
}

/** The static context of a static expression (XSLT 9.7). */
class StaticSite extends ElementSite {
  override readonly backwardsCompatible = false;
  override readonly dialect: Dialect = dialectWithoutVersion1(this.package);
  override readonly defaultCollation: string = CODEPOINT_COLLATION_URI;

  constructor(element: StyleElement, private readonly statics: StaticScope) {
    super(element);
  }

  override variable(name: QName): Expression | undefined {
    const variable = this.statics.variables.get(name.key);
    return variable && new Literal(variable.value);
  }

  override unresolved(error: XsltError): XsltError {
    return error;
  }

  override variableNames(): Iterable<QName> {
    return [...this.statics.variables.values()].map(({ name }) => name);
  }

  override find(name: QName, arity?: number): FunctionDefinition | undefined {
    return this.statics.functions.find(name, arity);
  }

  override names(): Iterable<QName> {
    return this.statics.functions.names();
  }
}

/** The static variables of a package so far, and the evaluation of static expressions while its modules load. */
export class StaticScope {
  readonly variables: Map<string, StaticVariable> = new Map();
  declare readonly functions: StaticFunctions;
  private run: Run | undefined = undefined;

  constructor(private readonly owner: SourcePackage) {
    this.functions = new StaticFunctions(owner);
  }

  /** The value of an attribute that holds a static expression. */
  evaluate(attribute: Attribute, element: StyleElement): Sequence {
    return this.valueOf(parseXPath(attribute.value, new StaticSite(element, this), attribute.locator), attribute);
  }

  /** Whether a `use-when` attribute includes its element. */
  test(attribute: Attribute, element: StyleElement): boolean {
    return effectiveBoolean(this.evaluate(attribute, element));
  }

  /** The value that a shadow attribute stands for. */
  expand(attribute: Attribute, element: StyleElement): string {
    const template = parseValueTemplate(attribute.value, new StaticSite(element, this), attribute.locator);
    return String(head(this.valueOf(template, attribute)));
  }

  /** Brings a variable into scope, unless one of the same name has higher precedence. */
  declare(name: QName, value: Sequence, element: StyleElement): void {
    const earlier = this.variables.get(name.key);
    const level = earlier?.element.module.level;
    // A level that is still loading imports the present one. One that has finished has lower precedence.
    if (level && level !== element.module.level && level.precedence === Infinity) return;
    this.variables.set(name.key, { name, value, element });
    if (!earlier || level === element.module.level) return;
    if (earlier.element.name.key !== element.name.key || !areIdentical(earlier.value, value)) {
      throw element.error(
        "XTSE3450",
        `The static variable $${name} differs from an imported one that was in scope before it`,
      );
    }
  }

  private valueOf(expression: Expression, attribute: Attribute): Sequence {
    const { resolver, limits, transform, onUnrepeatable } = this.owner.settings;
    try {
      const body = new Body(expression);
      const evaluate = body.prepare().elaborateSequence();
      this.run ??= new Run({ resolver, limits, transform });
      const value = evaluate(new Context(this.run, body.newFrame()));
      if (this.run.hasReadTime || (body.expression.dependencies & Depends.EFFECTS) !== 0) onUnrepeatable?.();
      return value;
    } catch (error) {
      throw located(error, attribute.location);
    }
  }
}

function areIdentical(a: Sequence, b: Sequence): boolean {
  const isFunction = (item: unknown): boolean => item instanceof FunctionItem && item.kind === Kinds.FUNCTION;
  return ![...toArray(a), ...toArray(b)].some(isFunction) && deepEqual(a, b, CODEPOINT_COLLATION, 0);
}
