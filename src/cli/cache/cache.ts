/**
 * Keeps the exports of costly stylesheets and schemas in the user's cache folder. A run that has had to compile leaves
 * what it read as an order, and starts another process to make the entry, since exporting takes longer than compiling.
 * Whatever goes wrong with the cache, the run compiles as if there were none.
 */
import { packagedEngine, XsltError } from "../../../mod.ts";
import { hostProcess } from "../../host/host.ts";
import type { Flags } from "../arguments/flags.ts";
import type { Compiler, CompileRequest, CompileServices, Exportable } from "./compilers.ts";
import { type CacheEntry, type Manifest, readEntry, type StoredWarning, writeEntry } from "./entry.ts";
import { CacheFolder, nameOf } from "./folder.ts";
import { Inputs, storedValue } from "./inputs.ts";

/** The first argument of the process that fills the cache. The URL of the folder and the name of an order follow it. */
export const FILL_CACHE = "--fill-cache";

/** Sources of fewer bytes than this, all together, compile about as fast as an entry is checked and loaded. */
const LEAST_COSTLY = 8192;

/** What is in the key of an entry. */
export interface CacheKey extends Omit<CompileRequest, "source"> {
  readonly kind: string;
  readonly engine: string | undefined;
  /** Static expressions and constants are computed in the local time zone, and with the host's Unicode tables. */
  readonly host: readonly [version: string, timezone: number];
}

/** The compilations of this thread that are worth an entry. */
const orders: { readonly folder: CacheFolder; readonly order: CacheEntry }[] = [];

function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The folder to use, if there is to be a cache. A command with limited permissions leaves the user's folders alone. */
function folderFor(flags: Flags): CacheFolder | undefined {
  if (flags["no-cache"] || packagedEngine() === undefined || hostProcess.variable("JUTE_NO_CACHE")) return undefined;
  const permissions = ["read", "write", "run", "env", "sys"] as const;
  return permissions.every((permission) => hostProcess.isGranted(permission)) ? CacheFolder.ofUser() : undefined;
}

/** Undefined if an option is not data, such as the functions of a plug-in. */
function keyOf(kind: string, { source: _, options, ...rest }: CompileRequest): string | undefined {
  const host = [hostProcess.version, new Date().getTimezoneOffset()] as const;
  const plainOptions = { ...options, staticParams: undefined };
  const key: CacheKey = { kind, engine: packagedEngine(), host, ...rest, options: plainOptions };
  let isData = true;
  const json = JSON.stringify(key, (_, value) => {
    isData &&= value !== Object(value) || Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
    return isData ? value : undefined;
  });
  return isData ? json : undefined;
}

function staticValue({ options: { staticParams = {} } }: CompileRequest, name: string): unknown {
  const given = staticParams as Readonly<Record<string, unknown>>;
  return Object.hasOwn(given, name) ? given[name] : undefined;
}

function hasSameStaticParams(request: CompileRequest, { staticParams }: Manifest): boolean {
  return staticParams.every(([name, value]) =>
    JSON.stringify(storedValue(staticValue(request, name))) === JSON.stringify(value)
  );
}

/** Loads what a request compiles to from the cache, or else compiles it. Either way its warnings are reported. */
export async function compileOrLoad<Compiled extends Exportable>(
  compiler: Compiler<Compiled>,
  request: CompileRequest,
  services: CompileServices,
  flags: Flags,
): Promise<{ compiled: Compiled; isFromCache: boolean }> {
  const folder = quietly(() => folderFor(flags));
  const key = folder && keyOf(compiler.kind, request);
  if (!folder || !key) return { compiled: await compiler.compile(request, services), isFromCache: false };

  const inputs = new Inputs(request.source, services.resolver);
  const entry = quietly(() => readEntry(folder.read(nameOf(key), "entry") ?? new Uint8Array()));
  // Warnings that are fatal are left to the compiler, which reports them all as its errors.
  const isFatal = flags["fatal-warnings"] && entry !== undefined && entry.manifest.warnings.length > 0;
  if (entry?.manifest.key === key && !isFatal && hasSameStaticParams(request, entry.manifest)) {
    const compiled = quietly(() => inputs.areSameAs(entry) ? compiler.load(entry.exported, services) : undefined);
    for (const warning of compiled ? entry.manifest.warnings : []) {
      services.onWarning(new XsltError(warning.code, warning.description, { location: warning }));
    }
    if (compiled) return { compiled, isFromCache: true };
  }

  const warnings: StoredWarning[] = [];
  // Runs inherit these two, and what they read or warn of is no part of the compilation.
  let isCompiling = true;
  const compiled = await compiler.compile(request, {
    resolver: (...asked) => (isCompiling ? inputs.recording : services.resolver)(...asked),
    onWarning(warning) {
      const { code, description, module, line, column } = warning;
      if (isCompiling) warnings.push({ code, description, module, line, column });
      services.onWarning(warning);
    },
  });
  isCompiling = false;

  const { staticNames = [], isRepeatable = true } = compiler.dependenciesOf?.(compiled) ?? {};
  const staticParams = staticNames.flatMap((name) => {
    const value = storedValue(staticValue(request, name));
    return value === undefined ? [] : [[name, value] as const];
  });
  const { reads, contents } = inputs;
  const isCostly = contents.reduce((sum, { length }) => sum + length, 0) >= LEAST_COSTLY;
  const isStorable = isRepeatable && !inputs.isRemote && staticParams.length === staticNames.length;
  // Under --watch the sources are about to change.
  const mayWrite = !flags["no-write"] && !flags["no-mkdir"] && flags["write-only-in"] === undefined && !flags.watch;
  if (isCostly && isStorable && mayWrite && !isFatal) {
    const manifest = { key, staticParams, reads, warnings };
    orders.push({ folder, order: { exported: new Uint8Array(), manifest, contents } });
  }
  return { compiled, isFromCache: false };
}

/**
 * Starts a process for each compilation that is worth an entry. Call it when the results have been written.
 * @param command The URL of the command's module.
 */
export function startFillingCache(command: string): void {
  for (const { folder, order } of orders.splice(0)) {
    const name = nameOf(order.manifest.key);
    quietly(() =>
      folder.placeOrder(name, () => writeEntry(order)) &&
      hostProcess.startInBackground(command, [FILL_CACHE, folder.url.href, name], folder.url)
    );
  }
}
