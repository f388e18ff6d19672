/**
 * An export is data, so a function that a compiled stylesheet keeps in a field must say what it stands for. These are
 * the two ways to say it.
 */

/** How a function was made: by a factory from arguments, or, with no factory, as a way to get a value. */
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

/** Marks a function that gives a value which is worked out late. An export holds that value, to be read on first use. */
export function later<T>(get: () => T): () => T {
  return Object.assign(get, { recipe: VALUE });
}

export function recipeOf(made: object): Recipe | undefined {
  return (made as { recipe?: Recipe }).recipe;
}

/** A function that does what the one from `get` does, and has its members, but does not ask for it before it must. */
export function standingFor<Args extends unknown[], R>(get: () => (...args: Args) => R): (...args: Args) => R {
  return new Proxy((...args: Args) => get()(...args), { get: (_, member) => Reflect.get(get(), member) });
}
