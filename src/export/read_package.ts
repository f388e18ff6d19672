import { Executable } from "../invocation/executable.ts";
import type { Summary } from "../invocation/summary.ts";
import type { Package, PackageSettings } from "../instructions/components/package.ts";
import type { Symbols } from "./graph_format.ts";
import { GraphReader } from "./graph_reader.ts";

/** Makes a package that this very engine has written ready to run. Each body is read when it is first used. */
export function readPackage(bytes: Uint8Array, symbols: Symbols, settings: PackageSettings): Executable {
  return new Executable(...new GraphReader(bytes, { ...symbols, SETTINGS: settings }).root() as [Package, Summary]);
}
