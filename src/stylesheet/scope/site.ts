import { Let } from "../../expressions/control/let.ts";
import { ErrorExpression } from "../../expressions/error_expression.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { FunctionDefinition, StaticContext, Surroundings } from "../../expressions/static_context.ts";
import { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { isDynamicFunction } from "../../functions/xslt/dynamic.ts";
import { definitionOf } from "../../functions/xslt/function_scope.ts";
import { currentFunction, PackageSite } from "../../functions/xslt/package_site.ts";
import { GlobalReference } from "../../instructions/components/global_reference.ts";
import type { GlobalVariable } from "../../instructions/components/global_variable.ts";
import type { Package } from "../../instructions/components/package.ts";
import { UndeclaredVariable } from "../../instructions/components/undeclared_variable.ts";
import type { UserFunction } from "../../instructions/components/user_function.ts";
import { CurrentItem } from "../../instructions/control/current_item.ts";
import { type Dialect, dialectFor } from "../../model/dialect.ts";
import { extended, type XsltError } from "../../model/error.ts";
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import { CURRENT, ORIGINAL } from "../../model/names/reserved_names.ts";
import { ANY_ITEM, ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { SourcePackage } from "../packages/source_package.ts";
import type { StyleElement, VariableScope } from "../style_element.ts";
import { foreignExtensionHint } from "./foreign_extensions.ts";
import { surroundingsOf } from "./surroundings.ts";

const NODE_SET = new QName("http://exslt.org/common", "node-set");
const ONE_ITEM = new SequenceType(ANY_ITEM, ONE);

/** The static context of one expression, value template or pattern in a stylesheet (XSLT 5.3.1). */
export class ElementSite extends PackageSite {
  override readonly namespaces: Namespaces;
  override readonly defaultElementNamespace: string;
  override readonly baseUri: string | undefined;
  override readonly defaultCollation: string;
  override readonly backwardsCompatible: boolean;
  override readonly dialect: Dialect;
  override readonly version4: boolean;
  override readonly package: SourcePackage;
  override readonly expressions: StaticContext["expressions"];
  override readonly limits: StaticContext["limits"];
  declare private readonly scope: VariableScope | undefined;
  /** What `current()` reads, once the text has called it. */
  private current: Variable | undefined = undefined;
  private isParsed = false;
  protected override knownSurroundings: Surroundings | undefined = undefined;

  constructor(readonly element: StyleElement) {
    super();
    const { standard } = element;
    this.namespaces = (element.isText ? element.parent! : element).node.namespaces;
    this.defaultElementNamespace = standard.xpathDefaultNamespace;
    this.baseUri = standard.baseUri;
    this.defaultCollation = standard.defaultCollation;
    this.backwardsCompatible = standard.backwardsCompatible;
    this.dialect = element.dialect;
    this.version4 = standard.version4;
    this.package = element.package;
    this.expressions = element.package.settings.expressions;
    this.limits = element.package.settings.limits;
    this.scope = element.scope;
  }

  override get surroundings(): Surroundings {
    return this.knownSurroundings ??= surroundingsOf(this.element);
  }

  override variable(name: QName): Expression | undefined {
    if (name === CURRENT) return this.current && new VariableReference(this.current);
    for (let scope = this.scope; scope; scope = scope.outer) {
      if (scope.variable.name.key === name.key) return new VariableReference(scope.variable);
    }
    const { element } = this;
    const global = element.module.findVariable?.(name) ?? element.findComponent<GlobalVariable>("variable", name);
    return global && GlobalReference.to(global);
  }

  unresolved(error: XsltError, name: QName): Expression | XsltError {
    const { element } = this;
    if (error.code === "XPST0008") {
      const outcome = "That is an error if it is reached, unless a parameter of that name is supplied";
      if (element.toleratesUndeclared(name, error, outcome)) {
        this.package.undeclaredVariables.add(name.key);
        return new UndeclaredVariable(name, error.description);
      }
    } else {
      error = extended(error, foreignExtensionHint(name, element));
      if (element.toleratesUndeclared(name, error)) return new ErrorExpression(error.code, error.description);
    }
    return element.withDialectAdvice(error);
  }

  override *variableNames(): Iterable<QName> {
    for (let scope = this.scope; scope; scope = scope.outer) yield scope.variable.name;
    yield* super.variableNames();
  }

  override find(name: QName, arity?: number): FunctionDefinition | undefined {
    if (this.isParsed) return super.find(name, arity);
    if (name.key === CURRENT.key && !arity) return currentFunction(() => this.referToCurrent());
    // The target expression may call current().
    if (isDynamicFunction(name)) this.current ??= new Variable(CURRENT, ONE_ITEM);
    if (name.key !== ORIGINAL.key) return this.package.functions.find(name, arity) ?? this.unavailable(name);
    const original = this.element.findComponent<UserFunction>("function", name, arity);
    return original && definitionOf(original);
  }

  /** Ends the parsing. Returns the variable that the caller must bind to the current item, if the text reads it. */
  takeCurrent(): Variable | undefined {
    this.isParsed = true;
    return this.current;
  }

  /** Ends the parsing of an expression, and gives `current()` in it the outermost context item. */
  bindCurrent(expression: Expression): Expression {
    const current = this.takeCurrent();
    const { location } = expression;
    return current ? new Let(current, new CurrentItem().at(location), expression).at(location) : expression;
  }

  /** With XSLT 1.0 behaviour, a call of an unknown extension function fails only if it is made (section 24.1.1). */
  private unavailable(name: QName): FunctionDefinition | undefined {
    if (!this.backwardsCompatible || name.uri === FN_NAMESPACE) return undefined;
    // MSXML's node-set function works, but is not reported as available. Otherwise a portable stylesheet would conclude
    // that it runs in MSXML, and call its scripts.
    if (name.key === "Q{urn:schemas-microsoft-com:xslt}node-set") return this.package.functions.find(NODE_SET, 1);
    return {
      name,
      signature: (arity) => ({ parameters: new Array(arity).fill(SequenceType.ANY), result: SequenceType.ANY }),
      call: ({ length }) =>
        new ErrorExpression(
          "XTDE1425",
          `There is no function ${name} with ${length} arguments${foreignExtensionHint(name, this.element)}`,
        ),
    };
  }

  private referToCurrent(): VariableReference {
    this.current ??= new Variable(CURRENT, ONE_ITEM);
    return new VariableReference(this.current);
  }
}

/** The dialect of the expressions that never have XSLT 1.0 behaviour: static ones, and those of `xsl:evaluate`. */
export function dialectWithoutVersion1({ settings: { dialect } }: Package): Dialect {
  return dialectFor(dialectFor(dialect).forcesVersion1 ? undefined : dialect);
}
