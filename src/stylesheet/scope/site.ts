import { Let } from "../../expressions/control/let.ts";
import { ErrorExpression } from "../../expressions/error_expression.ts";
import type { Expression } from "../../expressions/expression.ts";
import type {
  FunctionDefinition,
  FunctionLibrary,
  StaticContext,
  Surroundings,
} from "../../expressions/static_context.ts";
import { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { type DecimalFormat, DEFAULT_DECIMAL_FORMAT } from "../../formatting/decimal_format.ts";
import { definitionOf } from "../../functions/xslt/function_scope.ts";
import { GlobalReference } from "../../instructions/components/global_reference.ts";
import type { GlobalVariable } from "../../instructions/components/global_variable.ts";
import type { UserFunction } from "../../instructions/components/user_function.ts";
import { CurrentItem } from "../../instructions/control/current_item.ts";
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import { CURRENT, ORIGINAL } from "../../model/names/reserved_names.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { ANY_ITEM, ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { NamedItemType } from "../packages/named_item_type.ts";
import type { SourcePackage } from "../packages/source_package.ts";
import type { Scope, StyleElement } from "../style_element.ts";
import { surroundingsOf } from "./surroundings.ts";

const DYNAMIC_EVALUATE = new QName("http://exslt.org/dynamic", "evaluate");
const ONE_ITEM = new SequenceType(ANY_ITEM, ONE);

/** The static context of one expression, value template or pattern in a stylesheet (XSLT 5.3.1). */
export class ElementSite implements StaticContext, FunctionLibrary {
  readonly namespaces: Namespaces;
  readonly defaultElementNamespace: string;
  readonly baseUri: string | undefined;
  readonly defaultCollation: string;
  readonly backwardsCompatible: boolean;
  readonly version4: boolean;
  readonly package: SourcePackage;
  readonly expressions: StaticContext["expressions"];
  readonly limits: StaticContext["limits"];
  private readonly scope: Scope | undefined;
  /** What `current()` reads, once the text has called it. */
  private current: Variable | undefined = undefined;
  private isParsed = false;
  private knownSurroundings: Surroundings | undefined = undefined;

  constructor(readonly element: StyleElement) {
    const { standard } = element;
    this.namespaces = (element.isText ? element.parent! : element).node.namespaces;
    this.defaultElementNamespace = standard.xpathDefaultNamespace;
    this.baseUri = standard.baseUri;
    this.defaultCollation = standard.defaultCollation;
    this.backwardsCompatible = standard.backwardsCompatible;
    this.version4 = standard.version4;
    this.package = element.package;
    this.expressions = element.package.settings.expressions;
    this.limits = element.package.settings.limits;
    this.scope = element.scope;
  }

  get surroundings(): Surroundings {
    return this.knownSurroundings ??= surroundingsOf(this.element, this);
  }

  get functions(): FunctionLibrary {
    return this;
  }

  variable(name: QName): Expression | undefined {
    if (name === CURRENT) return this.current && new VariableReference(this.current);
    for (let scope = this.scope; scope; scope = scope.outer) {
      if (scope.variable.name.key === name.key) return new VariableReference(scope.variable);
    }
    const global = this.element.findComponent<GlobalVariable>("variable", name);
    return global && GlobalReference.to(global);
  }

  *variableNames(): Iterable<QName> {
    for (let scope = this.scope; scope; scope = scope.outer) yield scope.variable.name;
    yield* this.package.components.names("variable");
  }

  decimalFormat(key: string): DecimalFormat | undefined {
    return this.package.decimalFormats.get(key) ?? (key === "" ? DEFAULT_DECIMAL_FORMAT : undefined);
  }

  itemType(name: QName): ItemType | undefined {
    return this.package.components.find<NamedItemType>("item-type", name)?.implementation.resolve();
  }

  find(name: QName, arity?: number): FunctionDefinition | undefined {
    if (name.key === CURRENT.key && !arity) return this.currentFunction();
    // The target expression may call current().
    if (name.key === DYNAMIC_EVALUATE.key && !this.isParsed) this.current ??= new Variable(CURRENT, ONE_ITEM);
    if (name.key !== ORIGINAL.key) {
      return this.package.functions.find(name, arity, this.isParsed) ?? this.unavailable(name);
    }
    const original = this.isParsed ? undefined : this.element.findComponent<UserFunction>("function", name, arity);
    return original && definitionOf(original);
  }

  names(): Iterable<QName> {
    return [CURRENT, ...this.package.functions.names()];
  }

  /** Ends the parsing. Returns the variable that the caller must bind to the current item, if the text reads it. */
  takeCurrent(): Variable | undefined {
    this.isParsed = true;
    return this.current;
  }

  /** Ends the parsing of an expression, and gives `current()` in it the outermost context item. */
  bindCurrent(expression: Expression): Expression {
    const current = this.takeCurrent(), { location } = expression;
    return current ? new Let(current, new CurrentItem().at(location), expression).at(location) : expression;
  }

  /** With XSLT 1.0 behaviour, a call of an unknown extension function fails only if it is made (section 24.1.1). */
  private unavailable(name: QName): FunctionDefinition | undefined {
    if (!this.backwardsCompatible || this.isParsed || name.uri === FN_NAMESPACE) return undefined;
    return {
      name,
      signature: (arity) => ({ parameters: new Array(arity).fill(SequenceType.ANY), result: SequenceType.ANY }),
      call: ({ length }) => new ErrorExpression("XTDE1425", `There is no function ${name} with ${length} arguments`),
    };
  }

  private currentFunction(): FunctionDefinition {
    return {
      name: CURRENT,
      signature: () => ({ parameters: [], result: ONE_ITEM }),
      // A dynamic call sees no current item (section 20.4.1).
      call: (_args, _site, isReferenced) =>
        this.isParsed || isReferenced ? CurrentItem.absent() : this.referToCurrent(),
    };
  }

  private referToCurrent(): VariableReference {
    this.current ??= new Variable(CURRENT, ONE_ITEM);
    return new VariableReference(this.current);
  }
}
