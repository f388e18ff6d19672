import { amongNames } from "../../instructions/components/package.ts";
import { madeBy } from "../../model/recipe.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Declaration } from "../declaration.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { ExposeElement } from "../elements/modules/expose.ts";
import { ItemTypeElement } from "../elements/declarations/item_type.ts";
import { availableElements } from "../elements/table.ts";
import { UsePackageElement } from "../elements/modules/use_package.ts";
import { Modes } from "../packages/modes.ts";
import { OutputDefinitions } from "../packages/output_definitions.ts";
import { SourcePackage } from "../packages/source_package.ts";
import { exposeComponents } from "../packages/visibility.ts";
import { exportableCompiler } from "../scope/target_expression.ts";
import type { CompilationSettings } from "../settings.ts";
import { ModuleLoader, type TopLevel } from "./module_loader.ts";
import { importSchemas } from "./schemas.ts";

/**
 * Compiles one package. Each phase goes on after an error, so that all are reported; but a phase that could only
 * repeat the errors of an earlier one is not begun. The package is usable if `diagnostics` then has no errors.
 */
export function compilePackage(
  outermost: XdmNode,
  uri: string | undefined,
  settings: CompilationSettings,
  diagnostics: Diagnostics,
  topLevel?: TopLevel,
): SourcePackage {
  const compiled = new SourcePackage(
    { ...settings, compilerFor: exportableCompiler },
    madeBy(amongNames, availableElements(settings)),
  );
  const loader = new ModuleLoader(compiled, diagnostics, topLevel);
  const each = <T extends Declaration>(elements: readonly T[], step: (element: T) => void): T[] =>
    elements.filter((element) => diagnostics.attempt(element.location, () => step(element)));
  const declare = (element: Declaration): void => element.declare(element.attributes);

  diagnostics.attempt({ module: uri }, () => loader.loadLevel(outermost, uri));
  compiled.moduleCount = loader.roots.length;
  compiled.isVersion1 = loader.roots.every((root) => root.standard.backwardsCompatible);
  compiled.dialect = loader.roots[0]?.dialect ?? compiled.dialect;
  // Every package has modes and an output definition, even one that mentions none.
  compiled.part(Modes);
  compiled.part(OutputDefinitions);
  for (const root of loader.roots) root.prepare(undefined);
  const uses = loader.declarations.filter((element) => element instanceof UsePackageElement);
  const found = each(uses, (use) => use.findPackage());
  if (found.length < uses.length || diagnostics.errors.some(({ code }) => code === "XTSE0165")) return compiled;
  if (!importSchemas(compiled, loader.declarations, diagnostics)) return compiled;

  // Declarations are taken in ascending precedence, and then in declaration order. Item types go first, since
  // signatures need them.
  const declarations = loader.declarations
    .flatMap((element) => element instanceof UsePackageElement ? [element, ...element.overrides] : [element])
    .sort((a, b) => a.precedence - b.precedence);
  const types = each(declarations.filter((element) => element instanceof ItemTypeElement), declare);
  each(uses, (use) => use.acceptItemTypes());
  const declared = [
    ...types,
    ...each(declarations.filter((element) => !(element instanceof ItemTypeElement)), declare),
  ];
  const accepted = new Set(declared);
  for (const element of declarations) if (!accepted.has(element)) element.noteFailedDeclaration();
  compiled.components.reportConflicts();
  each(uses, (use) => use.linkOverrides());
  each(uses, (use) => use.acceptOthers());

  for (const element of declared) element.prepare();
  exposeComponents(compiled, declarations.filter((element) => element instanceof ExposeElement));
  if (diagnostics.errors.length === 0) each(declared, (element) => element.install());
  if (diagnostics.errors.length > 0) return compiled;
  for (const part of compiled.allParts()) diagnostics.attempt({ module: uri }, () => part.finish?.());
  return compiled;
}
