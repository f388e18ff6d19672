/** `fn:transform` (Functions and Operators section 16.3.2). */
import { fail } from "../model/error.ts";
import { MapBuilder, type XdmMap } from "../model/map.ts";
import { baseUriOf } from "../model/node_properties.ts";
import type { Sequence } from "../model/sequence.ts";
import { Optimizer } from "../optimizer/optimizer.ts";
import { Run } from "../runtime/run.ts";
import { fetchModule, type ModuleSource } from "../stylesheet/module_source.ts";
import type { Delivered } from "../stylesheet/results.ts";
import type { CompilationSettings } from "../stylesheet/settings.ts";
import { Executable, type Invocation } from "./executable.ts";
import { TransformRequest } from "./fn_transform_request.ts";

const SOURCES = ["stylesheet", "package"].flatMap((kind) => ["location", "node", "text"].map((as) => `${kind}-${as}`));

/** The principal module and its URI. */
function principalModule(request: TransformRequest, settings: CompilationSettings): [ModuleSource, string | undefined] {
  const option = request.oneOf(...SOURCES, "package-name") ??
    fail("FOXT0002", "fn:transform needs one of the options stylesheet-location, stylesheet-node and stylesheet-text");
  const baseUri = request.uri("stylesheet-base-uri");
  if (option.endsWith("-text")) return [request.string(option)!, baseUri];
  if (option.endsWith("-node")) return [request.node(option)!, baseUri ?? baseUriOf(request.node(option)!)];
  const uri = request.uri(option)!;
  return [fetchModule(uri, settings), uri];
}

const compiledInRun = (): Map<string, Executable> => new Map();

/** Compiles the stylesheet. One that is given by its location or text alone is compiled only once in a run. */
function executableFor(request: TransformRequest, run: Run): Executable {
  const { resolver, limits, onWarning, transform } = run.settings, staticParameters = request.supplied("static-params");
  const settings = { resolver, limits, onWarning, transform, staticParameters, optimizer: new Optimizer() };
  const compile = (): Executable => Executable.compile(...principalModule(request, settings), settings);
  const option = request.oneOf(...SOURCES, "package-name");
  if (!option || option.endsWith("-node") || staticParameters.size > 0 || request.boolean("cache") === false) {
    return compile();
  }
  const source = option.endsWith("-text") ? request.string(option) : request.uri(option);
  const cache = run.store(compiledInRun), key = `${option} ${request.uri("stylesheet-base-uri")} ${source}`;
  if (!cache.has(key)) cache.set(key, compile());
  return cache.get(key)!;
}

function invocationOf(request: TransformRequest, executable: Executable, run: Run): Invocation {
  request.oneOf("source-node", "initial-match-selection");
  request.oneOf("initial-function", "initial-template", "initial-mode");
  const node = request.node("source-node"), source = node && executable.source(node, undefined, run);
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
export function fnTransform(options: Sequence, baseUri: string | undefined, caller: Run): Sequence {
  const request = new TransformRequest(options as XdmMap, baseUri), { settings, now, timezone } = caller;
  request.checkProcessor();
  const executable = executableFor(request, caller), { postProcess } = request;
  const onMessage = request.boolean("enable-messages") === false ? undefined : settings.onMessage;
  const onTrace = request.boolean("enable-trace") === false ? undefined : settings.onTrace;
  const run = new Run({ ...settings, now, timezone, onMessage, onTrace });
  const invocation = invocationOf(request, executable, run), { principal, secondary } = executable.run(run, invocation);

  const results = new MapBuilder();
  const add = (key: string, { serialized, value = [] }: Delivered): void => {
    const result = serialized?.output ?? value;
    results.set(key, postProcess?.call([key, result]) ?? result);
  };
  add(invocation.baseOutputUri ?? "output", principal);
  for (const [uri, delivered] of secondary) add(uri, delivered);
  return results.build();
}
