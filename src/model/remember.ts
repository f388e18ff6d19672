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
