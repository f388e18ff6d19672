import type { Executable, Invocation } from "../execution/executable.ts";
import type { Origin } from "./origin.ts";
import type { UserFunction } from "../instructions/components/user_function.ts";
import { UNNAMED_MODE } from "../model/names/reserved_names.ts";
import { count, head } from "../model/sequence.ts";
import { Run } from "../runtime/run.ts";
import type { Parameters } from "../runtime/xslt_state.ts";
import { outputParameters } from "../serialize/parameters.ts";
import { domCopiesOf, fromValue, nameFrom, suppliedParameters } from "./from_javascript.ts";
import type { Params, TransformOptions } from "./options.ts";
import { TransformResult } from "./result.ts";
import { runSettings } from "./run_settings.ts";
import { readSource, type Source } from "./source.ts";
import { atBoundary } from "./to_javascript.ts";

/** @internal What whoever made a stylesheet knows about it, so that the running side need not. */
export interface Past {
  readonly origin: () => Origin;
  readonly export: () => Uint8Array<ArrayBuffer>;
}

/** A compiled stylesheet or library package. It is immutable: run it any number of times, also after a failure. */
export class Stylesheet {
  /** @internal */
  constructor(/** @internal */ readonly executable: Executable, /** @internal */ readonly past: Past) {}

  /** Runs the stylesheet. Without a source it starts at a template or function. */
  transform(source?: Source | null, options: TransformOptions = {}): TransformResult {
    return atBoundary(() => {
      const { executable } = this,
        run = new Run(runSettings(options, executable.compiled.settings, executable.compiled.dialect));
      const selection = readSource(source, options, run, (input, uri) => executable.source(input, uri, run));
      const { initialTemplate, initialMode, output } = options;
      const { principal, secondary } = executable.run(run, {
        selection,
        globalContextItem: selection !== undefined && count(selection) === 1 ? head(selection) : undefined,
        parameters: suppliedParameters(options.params, run),
        initialTemplate: initialTemplate === undefined ? undefined : nameFrom(initialTemplate),
        initialMode: initialMode === undefined || initialMode === "#default"
          ? initialMode
          : initialMode === "#unnamed"
          ? UNNAMED_MODE
          : nameFrom(initialMode),
        initialFunction: this.#initialFunction(options, run),
        templateParameters: parametersFrom(options.templateParams, run),
        tunnelParameters: parametersFrom(options.tunnelParams, run),
        baseOutputUri: options.baseOutputUri?.toString(),
        delivery: options.raw ? "raw" : "serialized",
        output: output &&
          outputParameters(Object.fromEntries(Object.entries(output).map(([name, value]) => [name, String(value)]))),
      });
      return new TransformResult(principal, secondary);
    });
  }

  /** The optimised tree of each template, function and global variable, with static types and line numbers. */
  explain(): string {
    return atBoundary(() => this.executable.explain());
  }

  /**
   * The stylesheet as bytes, for `loadStylesheet`: its optimised form, with its packages and the sources of all its modules.
   * They open in every later version of Jute. The documents that a run reads are not among them.
   */
  export(): Uint8Array<ArrayBuffer> {
    return atBoundary(() => this.past.export());
  }

  #initialFunction({ initialFunction }: TransformOptions, run: Run): Invocation["initialFunction"] {
    if (initialFunction === undefined) return undefined;
    const { name: text, args = [] } = typeof initialFunction === "string" ? { name: initialFunction } : initialFunction;
    const name = nameFrom(text),
      found = this.executable.compiled.components.find<UserFunction>("function", name, args.length);
    const types = found?.implementation.signature.parameters;
    return { name, args: args.map((value, i) => fromValue(value, types?.[i], domCopiesOf(run))) };
  }
}

function parametersFrom(params: Params | undefined, run: Run): Parameters | undefined {
  const supplied = suppliedParameters(params, run);
  return supplied && new Map([...supplied].map(([key, supply]) => [key, supply(undefined)]));
}
