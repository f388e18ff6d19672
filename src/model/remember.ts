/** Wrappers that memoize a pure function. */

/** How many results a function from `remembering` keeps. */
const CAPACITY = 16;

type Key = string | undefined;

/**
 * Wraps a function so that it keeps its last few results. With it, a picture or a format that is passed as an argument
 * is parsed only once. The wrapper must always be called with the same number of arguments.
 */
export function remembering<Keys extends Key[], T>(compute: (...keys: Keys) => T): (...keys: Keys) => T {
  const entries: { keys: Keys; value: T }[] = [];
  return (...keys) => {
    search: for (const entry of entries) {
      for (let i = 0; i < keys.length; i++) if (entry.keys[i] !== keys[i]) continue search;
      return entry.value;
    }
    const value = compute(...keys);
    if (entries.unshift({ keys, value }) > CAPACITY) entries.pop();
    return value;
  };
}

/**
 * Wraps a pure function so that it does not repeat its work while its arguments stay the same. A function call that
 * keeps such a wrapper prepares an argument only once if it is a literal or comes from a global variable.
 */
export function rememberLast<A, R, B = void, C = void>(compute: (a: A, b: B, c: C) => R): (a: A, b: B, c: C) => R {
  let last: { a: A; b: B; c: C; result: R } | undefined;
  return (a, b, c) => {
    if (last === undefined || last.a !== a || last.b !== b || last.c !== c) {
      last = { a, b, c, result: compute(a, b, c) };
    }
    // Keep the latest string: an equal string is compared character by character, but an identical one at once.
    last.a = a;
    return last.result;
  };
}
