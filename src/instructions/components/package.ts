import type { Body } from "../../expressions/body.ts";
import type { FunctionLibrary, StaticContext, TargetCompiler } from "../../expressions/static_context.ts";
import type { DecimalFormat } from "../../model/decimal_format.ts";
import { type Dialect, dialectFor, type DialectName } from "../../model/dialect.ts";
import type { Location } from "../../model/error.ts";
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Component } from "../../dynamic_context/component.ts";
import type { PackageScope, RunTimeCompiler } from "../../dynamic_context/run.ts";
import type { RunSettings } from "../../dynamic_context/run_settings.ts";
import type { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import type { OutputParameters } from "../../serialize/parameters/parameters.ts";
import type { Mode } from "../rules/mode.ts";
import type { RuleBook } from "../schematron/rule_book.ts";
import type { Accumulator } from "./accumulator.ts";
import type { ComponentTable } from "./component_table.ts";
import type { Key } from "./key.ts";
import type { ContextItemDeclaration } from "./template.ts";

/** What the caller gave a compilation that its runs need too. */
export interface PackageSettings
  extends Pick<RunSettings, "resolver" | "limits" | "onWarning">, Partial<RunTimeCompiler> {
  readonly extensionFunctions?: FunctionLibrary;
  /** Makes the compiler for a call of `dyn:evaluate`, which supplies these local variables. */
  readonly compilerFor?: (site: StaticContext, locals: readonly QName[]) => TargetCompiler;
  readonly dialect?: DialectName;
  /** Whether constructs report to the run's tracer; with "calls", only templates and functions do. */
  readonly tracing?: boolean | "calls";
}

/** A compiled package (XSLT 3.5): all that a run needs of it. Once its compilation is over it does not change. */
export class Package implements PackageScope {
  name: string | undefined = undefined;
  version = "1";
  /** Whether its outermost element has XSLT 1.0 behaviour. */
  backwardsCompatible = false;
  /** The dialect of its outermost element. It is final once all its modules are loaded. */
  declare dialect: Dialect;
  /** The default mode of its outermost element; undefined for the unnamed mode. */
  defaultMode: QName | undefined = undefined;
  globalContextItem: ContextItemDeclaration | undefined = undefined;
  stripSpace: ((element: QName) => boolean) | undefined = undefined;
  /** Undefined if none of the nodes that it meets has a type. */
  schema: InScopeSchema | undefined = undefined;
  /** Whether it has `input-type-annotations="strip"`. */
  stripsTypes = false;
  /** Whether any of its code, or of the packages that it uses, may read a resource. */
  readsResources = false;
  /** The most threads that any of that code asks for; Infinity if it computes the number. */
  threads = 1;
  /** Whether any of that code may stream a document, and whether any may make a secondary result. */
  streamsDocuments = false;
  writesDocuments = false;
  /** The serialization parameters of the implicit principal result. */
  principalOutput: OutputParameters = {};
  /** The rules, if it was compiled from a Schematron schema. */
  declare ruleBook?: RuleBook;
  /** The URI of the stylesheet that `saxon:next-in-chain` names for that result. Only the command follows it. */
  nextInChain: string | undefined = undefined;

  // The keys of these maps are the keys of names, and "" for an unnamed declaration.
  readonly decimalFormats: Map<string, DecimalFormat> = new Map();
  outputDefinitions: ReadonlyMap<string, OutputParameters> = new Map();
  readonly keys: Map<string, Key> = new Map();
  readonly accumulators: Map<string, Accumulator> = new Map();
  /** The modes that a run can be asked to start in. The entry is undefined for a mode whose visibility forbids that. */
  readonly initialModes: Map<string, Component<Mode> | undefined> = new Map();
  /** For the name of each element in no namespace that a template rule matches, where the first such rule is. */
  readonly unqualifiedRules: Map<string, Location> = new Map();
  /** The namespaces that its template rules have in scope or name, each with the first such rule. */
  readonly mentionedNamespaces: Map<string, Location> = new Map();
  /** The keys of the variables that a 1.0 stylesheet reads but does not declare. A supplied parameter serves as one. */
  readonly undeclaredVariables: Set<string> = new Set();
  /** Every template, function and other body, with a heading, for `explain`. */
  readonly bodies: { readonly heading: string; readonly body: () => Body }[] = [];

  /** The posture and sweep of all that is declared streamable, as lines for `explain`. */
  readonly streamability: string[] = [];

  /** @param isElementAvailable Answers `fn:element-available`. */
  constructor(
    readonly settings: PackageSettings,
    readonly components: ComponentTable,
    readonly isElementAvailable: (name: QName) => boolean,
  ) {
    this.dialect = dialectFor(settings.dialect);
  }
}

/** Makes the test of whether a name is listed: by its local part if it is in the XSLT namespace, and else by its key. */
export function amongNames(keys: readonly string[]): (name: QName) => boolean {
  return ({ uri, local, key }) => uri !== "" && keys.includes(uri === XSLT_NAMESPACE ? local : key);
}
