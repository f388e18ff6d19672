/**
 * An export is data, so a function that a compiled stylesheet keeps in a field must record how to make it again.
 * `madeBy` and `later` are the two ways to record that.
 */

/** How a function was made: by calling `factory` with `args`. With no factory, the function just returns a value. */
export interface Recipe {
  readonly factory?: (...args: never[]) => unknown;
  readonly args?: readonly unknown[];
}

const VALUE: Recipe = {};

/** Calls a factory of functions, which `export/symbols.ts` must list, and notes how the result can be made again. */
export function madeBy<Args extends unknown[], Made extends (...args: never[]) => unknown>(
  factory: (...args: Args) => Made,
  ...args: Args
): Made {
  return Object.assign(factory(...args), { recipe: { factory, args } });
}

/** Marks a function that returns a lazily computed value. An export stores the value, and reads it on first use. */
export function later<T>(get: () => T): () => T {
  return Object.assign(get, { recipe: VALUE });
}

export function recipeOf(made: object): Recipe | undefined {
  return (made as { recipe?: Recipe }).recipe;
}

/** A lazy proxy for the function that `get` returns. It calls `get` only when it is called or a property is read. */
export function lazyProxy<Args extends unknown[], R>(get: () => (...args: Args) => R): (...args: Args) => R {
  return new Proxy((...args: Args) => get()(...args), { get: (_, member) => Reflect.get(get(), member) });
}
