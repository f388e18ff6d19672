/** `fn:transform` (Functions and Operators section 16.3.2). */
import { Executable, type Invocation } from "../../invocation/executable.ts";
import type { Package } from "../../instructions/components/package.ts";
import type { Delivered } from "../../instructions/results/result_set.ts";
import { MapBuilder, type XdmMap } from "../../model/collections/map.ts";
import { fail, quote } from "../../model/error.ts";
import { type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import { Optimizer } from "../../optimizer/optimizer.ts";
import { BoundedCache } from "../../dynamic_context/bounded_cache.ts";
import { Run } from "../../dynamic_context/run.ts";
import type { RunSettings } from "../../dynamic_context/run_settings.ts";
import { retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import { compileExecutable } from "../../stylesheet/loading/compile_executable.ts";
import { fetchModule, type ModuleSource } from "../../stylesheet/loading/module_source.ts";
import { parseVersionRange } from "../../stylesheet/packages/version.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { stripTypes } from "../../xml/strip_space.ts";
import { TransformRequest } from "./fn_transform_request.ts";
import { KeptCompilation } from "./kept_compilation.ts";

/** The static context of the call. */
type Site = Parameters<NonNullable<RunSettings["transform"]>>[1];

const SOURCES = ["stylesheet", "package"].flatMap((kind) => ["location", "node", "text"].map((as) => `${kind}-${as}`));

/**
 * Finds the package that `package-name` names, among the library packages that the calling stylesheet was compiled
 * with.
 */
function namedPackage(name: string, request: TransformRequest, { packages }: CompilationSettings): Package {
  const versions = request.string("package-version") ?? "*";
  const inRange = parseVersionRange(versions) ?? fail("FOXT0002", `${quote(versions)} is not a range of versions`);
  return packages?.find(name, inRange) ?? fail("FOXT0002", `There is no package ${name}`);
}

/** The principal module that an option gives, and its URI. */
function principalModule(
  request: TransformRequest,
  option: string,
  settings: CompilationSettings,
): [ModuleSource, string | undefined] {
  const baseUri = request.uri("stylesheet-base-uri");
  const text = option.endsWith("-text") ? request.string(option) : undefined;
  if (text !== undefined) return [text, baseUri];
  const node = option.endsWith("-node") ? request.node(option) : undefined;
  if (node) return [node, baseUri ?? baseUriOf(node)];
  const uri = request.uri(option)!;
  return [fetchModule(uri, settings), uri];
}

const compiledInRun = (): BoundedCache<Executable> => new BoundedCache(32);
/** By the package that makes the call. */
const compiledEarlier = new WeakMap<object, BoundedCache<KeptCompilation>>();

/**
 * Compiles the requested stylesheet with the extensions of the calling one. A stylesheet that is given by location or
 * text alone is cached for the rest of the run, and for later ones while its modules stay the same.
 */
function executableFor(request: TransformRequest, site: Site, run: Run): Executable {
  const { resolver, limits, onWarning, transform } = run.settings;
  const inherited = { optimizer: new Optimizer(), ...(site.package as Package | undefined)?.settings };
  const staticParameters = request.supplied("static-params");
  const assertions = request.boolean("enable-assertions") ?? false;
  // If the calling stylesheet may hold typed nodes it may pass them on, so the called one must be compiled for them.
  const schemas = (inherited as CompilationSettings).schemas ?? (site.schema && []);
  const settings = {
    ...inherited,
    schemas,
    resolver,
    limits,
    onWarning,
    transform,
    staticParameters,
    assertions,
    ...request.wantsStreaming && { streamingFallback: false },
  };
  const option = request.oneOf(...SOURCES, "package-name") ??
    fail("FOXT0002", "fn:transform needs one of the options stylesheet-location, stylesheet-node and stylesheet-text");
  const packageName = request.string("package-name");
  if (packageName !== undefined) return new Executable(namedPackage(packageName, request, settings));
  const compile = (settings: CompilationSettings): Executable =>
    compileExecutable(...principalModule(request, option, settings), settings);
  if (option.endsWith("-node") || staticParameters.size > 0 || request.boolean("cache") === false) {
    return compile(settings);
  }
  const source = option.endsWith("-text") ? request.string(option) : request.uri(option);
  const key = `${assertions} ${request.wantsStreaming} ${request.uri("stylesheet-base-uri")} ${option} ${source}`;
  return run.store(compiledInRun).get(key, () => {
    if (!site.package) return compile(settings);
    const earlier = compiledEarlier.get(site.package) ?? new BoundedCache(32);
    compiledEarlier.set(site.package, earlier);
    return earlier.get(key, () => new KeptCompilation()).executable(settings, compile);
  });
}

function invocationOf(request: TransformRequest, executable: Executable, run: Run): Invocation {
  request.oneOf("source-node", "initial-match-selection");
  request.oneOf("initial-function", "initial-template", "initial-mode");
  const node = request.node("source-node");
  const source = node && executable.source(node, undefined, run);
  const initialFunction = request.name("initial-function");
  return {
    globalContextItem: request.item("global-context-item") ?? source?.root,
    selection: source ?? request.value("initial-match-selection"),
    parameters: request.supplied("stylesheet-params"),
    initialTemplate: request.name("initial-template"),
    initialMode: request.name("initial-mode"),
    initialFunction: initialFunction && { name: initialFunction, args: request.functionArguments },
    templateParameters: request.parameters("template-params"),
    tunnelParameters: request.parameters("tunnel-params"),
    baseOutputUri: request.uri("base-output-uri"),
    delivery: request.delivery,
    output: request.serializationParameters,
  };
}

/** Runs a transformation for a call in `caller`, with that run's resolver, limits and clock. */
export function* fnTransform(options: Sequence, site: Site, caller: Run): Task<Sequence> {
  const request = new TransformRequest(options as XdmMap, site.baseUri);
  const { settings, now, timezone } = caller;
  request.checkProcessor();
  const executable = yield* retryAfterWaits(caller, () => executableFor(request, site, caller));
  const { postProcess } = request;
  const onMessage = request.boolean("enable-messages") === false ? undefined : settings.onMessage;
  const onTrace = request.boolean("enable-trace") === false ? undefined : settings.onTrace;
  const run = new Run(
    { ...settings, dialect: executable.compiled.dialect, now, timezone, onMessage, onTrace, validation: undefined },
    caller.budget,
  );
  run.waits = caller.waits;
  // A nested transformation holds far more than a function call does, so it counts as many calls towards the recursion
  // limit.
  run.depth = caller.depth + 64;
  const invocation = invocationOf(request, executable, run);
  const { principal, secondary } = yield* executable.resume(run, invocation);

  const results = new MapBuilder();
  const add = (key: string, { serialized, value = [] }: Delivered): void => {
    const result = serialized?.output ??
      (site.schema || !executable.compiled.schema
        ? value
        : toArray(value).map((it) => it instanceof XdmNode ? stripTypes(it) : it));
    results.set(key, postProcess?.call([key, result]) ?? result);
  };
  if (!principal.isAbsent) add(invocation.baseOutputUri ?? "output", principal);
  for (const [uri, delivered] of secondary) add(uri, delivered);
  return results.build();
}
