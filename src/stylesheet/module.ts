import type { GlobalVariable } from "../instructions/components/global_variable.ts";
import type { QName } from "../model/names/qname.ts";
import type { Component } from "../dynamic_context/component.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { SourcePackage } from "./packages/source_package.ts";

/** A stylesheet level: a module with those that it includes (XSLT 3.11.3). */
export class StylesheetLevel {
  /** Higher wins. Known once the level and all that it imports are loaded, and infinite until then. */
  precedence = Infinity;

  /**
   * @param lowestImported The lowest precedence among the levels that this one imports. They have all those from there
   * up to its own.
   */
  constructor(readonly lowestImported: number, readonly isPrincipal: boolean) {}
}

/** One use of a stylesheet module in a compilation. */
export interface StylesheetModule {
  readonly uri: string | undefined;
  readonly level: StylesheetLevel;
  readonly package: SourcePackage;
  readonly diagnostics: Diagnostics;
  /** Finds a global variable that hides those of the package, as the variables of a Schematron pattern do. */
  readonly findVariable?: (name: QName) => Component<GlobalVariable> | undefined;
}
