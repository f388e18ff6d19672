import { PackageFunctions } from "../../functions/xslt/function_scope.ts";
import { Package } from "../../instructions/components/package.ts";
import type { QName } from "../../model/names/qname.ts";
import type { CompilationSettings } from "../settings.ts";
import { DeclaredComponents } from "./declared_components.ts";

/** What one feature keeps about a package, such as its keys or its output definitions. */
export interface PackagePart {
  /** Called when every declaration has been read: the place for checks that span declarations. */
  finish?(): void;
}

/** A package that is compiled from its source: what a run needs, and what the declarations need of each other. */
export class SourcePackage extends Package {
  declare readonly settings: CompilationSettings;
  declare readonly components: DeclaredComponents;
  /** Whether its principal module is an `xsl:package` element. */
  isExplicit = false;
  /** Whether the outermost element of every module has XSLT 1.0 behaviour. False until all are loaded. */
  isVersion1 = false;
  /** How many modules it has. 0 until all are loaded. */
  moduleCount = 0;
  /** The keys of the names whose declarations were refused. A reference to one is no further error. */
  readonly failedNames: Set<string> = new Set();
  /** Whether every mode must be declared. */
  declaredModes = false;
  /** Every function that its expressions can call. */
  readonly functions: PackageFunctions = new PackageFunctions(this);
  private readonly parts = new Map<unknown, PackagePart>();

  constructor(settings: CompilationSettings, isElementAvailable: (name: QName) => boolean) {
    super(settings, new DeclaredComponents(), isElementAvailable);
  }

  /** The package's one instance of a part, made on first use. */
  part<T extends object>(Part: new (owner: SourcePackage) => T): T {
    if (!this.parts.has(Part)) this.parts.set(Part, new Part(this));
    return this.parts.get(Part) as T;
  }

  allParts(): Iterable<PackagePart> {
    return this.parts.values();
  }
}
