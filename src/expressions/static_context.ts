import type { DecimalFormat } from "../model/decimal_format.ts";
import type { Dialect } from "../model/dialect.ts";
import type { XsltError } from "../model/error.ts";
import type { Signature } from "../model/function_item.ts";
import type { Limits } from "../model/limits.ts";
import type { Namespaces } from "../model/names/namespaces.ts";
import type { QName } from "../model/names/qname.ts";
import type { Sequence } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { ItemType } from "../model/types/item_type.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { PackageScope } from "../dynamic_context/run.ts";
import type { InScopeSchema } from "../validation/xsd/typed_nodes/in_scope.ts";
import type { ForEach } from "./control/for_each.ts";
import type { TryCatch } from "./control/try_catch.ts";
import type { Expression } from "./expression.ts";

/** A function that an expression can name: built in, a constructor, from the stylesheet, or from the caller. */
export interface FunctionDefinition {
  readonly name: QName;
  /** The signature of the form with this many parameters. */
  signature(arity: number): Signature;
  /**
   * A static call, not yet type-checked.
   * @param isReferenced Whether the call is the body of a function item, made by a reference or partial application.
   */
  call(args: readonly Expression[], site: StaticContext, isReferenced?: boolean): Expression;
}

/** The functions that are in scope. */
export interface FunctionLibrary {
  /** The function with this name and arity; with no arity, any function of that name. */
  find(name: QName, arity?: number): FunctionDefinition | undefined;
  /** Every name, for suggestions. */
  names(): Iterable<QName>;
}

/** Subclasses for the compiler to build in place of its own classes. */
export interface ExpressionClasses {
  /** Built for `xsl:try`. */
  readonly TryCatch?: new (tryExpression: Expression) => TryCatch;
  /** Built for `xsl:for-each` and `!`. */
  readonly ForEach?: new (select: Expression, action: Expression, separator?: Expression) => ForEach;
}

/** What the functions that XSLT adds know about the place of their call in a stylesheet. */
export interface Surroundings {
  /** The document of the module, unless the module is only an element. */
  readonly module: XdmNode | undefined;
  /** Whether the call is inside `xsl:for-each-group`. */
  readonly isInGrouping: boolean;
  /** Inside `xsl:merge-action`, the names of the merge sources. */
  readonly mergeSources: readonly string[] | undefined;
}

/** An XPath expression that was compiled during a run. */
export interface TargetExpression {
  /** The variables that it reads and that its caller must supply. */
  readonly variables: readonly QName[];
  /** Evaluates it with those variables' values, and with the focus and state of the context. */
  evaluate(context: Context, values: readonly Sequence[]): Sequence;
  /** The resumable form of `evaluate`. */
  resume?(context: Context, values: readonly Sequence[]): Task<Sequence>;
}

/** Compiles a target expression; what is undefined comes from the instruction. Throws the static errors. */
export type TargetCompiler = (
  text: string,
  namespaces?: Namespaces,
  baseUri?: string,
  isSchemaAware?: boolean,
) => TargetExpression;

/** The static context (XPath 3.1 section 2.1.1). Immutable, so a call that needs it at run time may keep it. */
export interface StaticContext {
  readonly namespaces: Namespaces;
  /** The namespace of unprefixed element and type names, or "". */
  readonly defaultElementNamespace: string;
  readonly baseUri: string | undefined;
  /** The URI of the default collation. */
  readonly defaultCollation: string;
  /** Whether XPath 1.0 compatibility mode is on. */
  readonly backwardsCompatible: boolean;
  readonly dialect: Dialect;
  /** Whether the parts of XPath 4.0 that Jute has are allowed. */
  readonly version4: boolean;
  readonly functions: FunctionLibrary;
  /** The XSLT package that the expression is in, for the functions that XSLT adds. */
  readonly package?: PackageScope;
  /** Undefined where no node has a type. */
  readonly schema?: InScopeSchema;
  readonly surroundings?: Surroundings;
  readonly expressions?: ExpressionClasses;
  readonly limits?: Limits;

  /** A new reference to a variable that is declared outside the expression, if there is one of this name. */
  variable(name: QName): Expression | undefined;
  /** For a variable or function that is not there: an expression to stand for it, or the error to report. */
  unresolved?(error: XsltError, name: QName): Expression | XsltError;
  /** The names of the variables that are declared outside the expression, for suggestions. */
  variableNames(): Iterable<QName>;
  /** The decimal format whose name has this key; the key "" gives the unnamed one. */
  decimalFormat(key: string): DecimalFormat | undefined;
  /** The type that `xsl:item-type` gives this name. */
  itemType(name: QName): ItemType | undefined;
}
