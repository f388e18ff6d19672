import type { Body } from "../expressions/body.ts";
import type { DecimalFormat } from "../model/decimal_format.ts";
import type { ContextItemDeclaration } from "../instructions/template.ts";
import type { QName } from "../model/qname.ts";
import type { CompilationSettings } from "./settings.ts";
import { ComponentTable } from "./packages/component_table.ts";
import { PackageFunctions } from "./function_scope.ts";

/** What one feature keeps about a package, such as its keys or its output definitions. */
export interface PackagePart {
  /** Called when every declaration has been read: the place for checks that span declarations. */
  finish?(): void;
}

/** A package (XSLT 3.5). Its declarations fill it in during its compilation; after that it does not change. */
export class Package {
  name: string | undefined = undefined;
  version = "1";
  /** Whether its principal module is an `xsl:package` element. */
  isExplicit = false;
  /** Whether its outermost element has XSLT 1.0 behaviour. */
  backwardsCompatible = false;
  /** Whether every mode must be declared. */
  declaredModes = false;
  /** The default mode of its outermost element; undefined for the unnamed mode. */
  defaultMode: QName | undefined = undefined;
  globalContextItem: ContextItemDeclaration | undefined = undefined;
  /** Whether whitespace-only children of an element are stripped from source documents; undefined if none are. */
  stripSpace: ((element: QName) => boolean) | undefined = undefined;
  /** By the key of their name; "" for the unnamed one. */
  readonly decimalFormats: Map<string, DecimalFormat> = new Map();
  readonly components: ComponentTable = new ComponentTable();
  /** Every function that its expressions can call. */
  readonly functions: PackageFunctions;
  /** Every template, function and other body, with a heading, for `explain`. */
  readonly bodies: { readonly heading: string; readonly body: () => Body }[] = [];
  private readonly parts = new Map<unknown, PackagePart>();

  /** @param isElementAvailable Answers `fn:element-available`. */
  constructor(readonly settings: CompilationSettings, readonly isElementAvailable: (name: QName) => boolean) {
    this.functions = new PackageFunctions(this);
  }

  /** The package's one instance of a part, made on first use. */
  part<T extends object>(Part: new (owner: Package) => T): T {
    if (!this.parts.has(Part)) this.parts.set(Part, new Part(this));
    return this.parts.get(Part) as T;
  }

  allParts(): Iterable<PackagePart> {
    return this.parts.values();
  }
}
