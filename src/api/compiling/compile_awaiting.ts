import type { XsltError } from "../../model/error.ts";
import type { AsyncOptions } from "../async.ts";
import { ResourceLoader, withoutWaiting } from "../input/loader.ts";
import type { ReadOptions } from "../options.ts";
import { type Arriving, readInput } from "../input/streamed.ts";

/**
 * Runs a synchronous compiler on an input and a resolver that may be asynchronous. `compile` is given the content of
 * the input, and synchronous options to use in place of the caller's.
 */
export async function compileAwaiting<Input, Compiled>(
  input: Input | Arriving,
  { baseUri, resolver, signal, onWarning }: AsyncOptions<ReadOptions>,
  compile: (source: Input | string | Uint8Array, inputs: ReadOptions) => Compiled,
): Promise<Compiled> {
  const [source, uri] = await readInput(input, signal);
  const held: XsltError[] = [];
  // The compiled result keeps its resolver and its warning callback. This variable is cleared at the end, so that they
  // do not keep the loaded resources in memory.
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
