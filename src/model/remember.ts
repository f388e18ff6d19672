/** Wrappers that spare a pure function from repeating its work. */

/** How many results a remembering function keeps. */
const CAPACITY = 16;

type Key = string | undefined;

/**
 * A function that keeps its last few results, for parsing a picture or a format once although it is an argument.
 * It must always be called with the same number of arguments.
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
 * Wraps a pure function so that it does not repeat its work while its arguments stay the same. A call that keeps one
 * of these prepares a literal argument once, and an argument that comes from a global variable too.
 */
export function rememberLast<A, R, B = void, C = void>(compute: (a: A, b: B, c: C) => R): (a: A, b: B, c: C) => R {
  let last: { a: A; b: B; c: C; result: R } | undefined;
  return (a, b, c) => {
    if (last === undefined || last.a !== a || last.b !== b || last.c !== c) {
      last = { a, b, c, result: compute(a, b, c) };
    }
    // An equal string is compared character by character, and the very same one at once.
    last.a = a;
    return last.result;
  };
}
