import { Executable } from "../../invocation/executable.ts";
import { Package } from "../../instructions/components/package.ts";
import { fail } from "../../model/error.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { Diagnostics } from "../diagnostics.ts";
import { PackageCatalog, type PackageSource } from "../packages/catalog.ts";
import type { CompilationSettings } from "../settings.ts";
import type { TopLevel } from "./module_loader.ts";
import { type ModuleSource, outermostElement } from "./module_source.ts";
import { compilePackage } from "./package_compiler.ts";

/** Compiles a package, with those of the libraries that it uses. Throws the first error, which lists them all. */
export function compileExecutable(
  source: ModuleSource,
  uri: string | undefined,
  settings: CompilationSettings,
  libraries: readonly (Package | PackageSource)[] = [],
  diagnostics: Diagnostics = new Diagnostics(settings.onWarning),
  topLevel?: TopLevel,
): Executable {
  const built: Package[] = [];
  const build = (
    outermost: XdmNode,
    uri: string | undefined,
    diagnostics: Diagnostics,
    topLevel?: TopLevel,
  ): Package => {
    const compiled = compilePackage(outermost, uri, { ...settings, packages }, diagnostics, topLevel);
    diagnostics.summarizeTolerated();
    diagnostics.throwErrors();
    built.push(compiled);
    return compiled;
  };
  const packages: PackageCatalog = new PackageCatalog(({ outermost, uri }) => {
    const library = build(outermost, uri, new Diagnostics((warning) => diagnostics.warn(warning)));
    if (library.globalContextItem?.use !== "required") return library;
    return fail("XTTE0590", `The library package ${library.name} requires a global context item, which it cannot have`);
  }, settings.packages);
  for (const library of libraries) {
    if (library instanceof Package) packages.addCompiled(library);
    else packages.addSource(library);
  }
  let outermost!: XdmNode;
  const isLoaded = diagnostics.attempt({ module: uri }, () => {
    outermost = outermostElement(source, uri, settings);
  });
  if (!isLoaded) diagnostics.throwErrors();
  const compiled = build(outermost, uri, diagnostics, topLevel);
  const all = [
    ...built,
    ...libraries.filter((library) => library instanceof Package && packages.isUsed(library)) as Package[],
  ];
  if (all.every(({ schema }) => !schema) || all.every(({ schema }) => schema)) return new Executable(compiled);
  // Typed nodes pass from one package to another, so all must be ready for them.
  if (built.some(({ schema }) => !schema)) {
    return compileExecutable(outermost, uri, { ...settings, schemas: [] }, libraries, new Diagnostics(), topLevel);
  }
  if (all.every(({ schema }) => !schema?.components.namespaces.size)) return new Executable(compiled);
  const { name } = all.find(({ schema }) => !schema)!;
  return fail(
    "XTSE3000",
    `The package ${name} may be handed typed nodes. Compile it with the option schemas, even as []`,
  );
}
