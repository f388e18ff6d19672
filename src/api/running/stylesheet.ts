import type { Executable } from "../../invocation/executable.ts";
import { Run } from "../../dynamic_context/run.ts";
import { chunksOf } from "../../dynamic_context/streams/chunk_source.ts";
import { runNow } from "../../dynamic_context/tasks/drivers.ts";
import type { TransformOptions } from "../options.ts";
import type { Origin } from "../exports/origin.ts";
import type { TransformResult } from "./result.ts";
import { runSettings } from "./run_settings.ts";
import type { Source } from "../input/source.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { Chunked, isChunkIterator, transformation } from "./transformation.ts";
import { holdsTypedNode, refuseTypedNode } from "../values/typed_input.ts";

/**
 * @internal Where a stylesheet came from, and how to export or recompile it. Its maker supplies this, so that the code
 * that runs a stylesheet need not import the compiler.
 */
export interface Provenance {
  readonly origin: () => Origin;
  /** Whether it was read from the graph of an export, with no compiling. */
  readonly isLoaded?: boolean;
  /** If it was compiled, the keys of the static parameters that the compiler looked for. */
  readonly staticNames?: readonly string[];
  /** Whether it was compiled, and the same inputs would give the same again. The time, for one, is no input. */
  readonly isRepeatable?: boolean;
  readonly export: () => Uint8Array<ArrayBuffer>;
  /** Compiles it again, for nodes that may have types. */
  readonly typed?: () => Stylesheet;
}

/** A compiled stylesheet or library package. It is immutable: run it any number of times, also after a failure. */
export class Stylesheet {
  #typed: Stylesheet | undefined = undefined;

  /** @internal */
  constructor(/** @internal */ readonly executable: Executable, /** @internal */ readonly provenance: Provenance) {}

  /** Runs the stylesheet. Without a source it starts at a template or function. */
  transform(source?: Source | null, options: TransformOptions = {}): TransformResult {
    return atBoundary(() => {
      const executable = this.executableFor(source, options);
      const { settings, dialect } = executable.compiled;
      const run = new Run(runSettings(options, settings, dialect));
      const input = isChunkIterator(source) ? new Chunked(chunksOf(source, options.baseUri?.toString())) : source;
      const { onOutput } = options;
      const take = onOutput && ((bytes: Uint8Array) => void onOutput(bytes));
      return runNow(run, transformation(executable, run, input, options, take));
    });
  }

  /**
   * @internal The executable to run on this input. A stylesheet without schemas assumes that every node is untyped, so
   * it is compiled again if the input holds a typed node.
   */
  executableFor(source: unknown, options: Omit<TransformOptions, "resolver">): Executable {
    const { executable, provenance } = this;
    const { params, templateParams, tunnelParams, initialFunction } = options;
    if (executable.compiled.schema) return executable;
    if (!holdsTypedNode(source, params, templateParams, tunnelParams, initialFunction)) return executable;
    this.#typed ??= provenance.typed?.() ?? refuseTypedNode("The input");
    return this.#typed.executable;
  }

  /**
   * @internal Whether a run may stream documents or write secondary results, which the command must know beforehand.
   */
  get documentUse(): { readonly streamsDocuments: boolean; readonly writesDocuments: boolean } {
    return this.executable.compiled;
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
    return atBoundary(() => this.provenance.export());
  }
}
