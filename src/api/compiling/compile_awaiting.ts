import type { XsltError } from "../../model/error.ts";
import type { AsyncOptions } from "../async.ts";
import { ResourceLoader, withoutWaiting } from "../input/loader.ts";
import type { ReadOptions } from "../options.ts";
import { type Arriving, readInput } from "../input/streamed.ts";

/** Runs a compiler with an input and a resolver that may take time. It gets the options that stand in for those. */
export async function compileAwaiting<Input, Compiled>(
  input: Input | Arriving,
  { baseUri, resolver, signal, onWarning }: AsyncOptions<ReadOptions>,
  compile: (source: Input | string | Uint8Array, inputs: ReadOptions) => Compiled,
): Promise<Compiled> {
  const [source, uri] = await readInput(input, signal);
  const held: XsltError[] = [];
  // What is compiled keeps its resolver and its callback, but must not keep what the loader holds.
  let loader: ResourceLoader | undefined = new ResourceLoader(resolver ?? (() => undefined), signal);
  try {
    return await loader.complete(() => {
      held.length = 0;
      return compile(source, {
        baseUri: baseUri ?? uri,
        resolver: resolver && ((...request) => (loader?.resolver ?? withoutWaiting(resolver))(...request)),
        onWarning: (warning) => loader ? held.push(warning) : onWarning?.(warning),
      });
    });
  } finally {
    loader = undefined;
    for (const warning of held) onWarning?.(warning);
  }
}
