/**
 * Names the fields of an object in a way that the compiler checks, so that renaming a field cannot leave its old name
 * behind. `keyof` would not do, because it omits private fields, whereas `it["name"]` may read one.
 */

export type Fields = Record<string, unknown>;

/** Chooses fields by reading them, as in `(it) => [it.root, it["memos"]]`. It must do nothing else with `it`. */
export type FieldSelector<T> = (it: T) => readonly unknown[];

/** Pairs fields with new values for them, as in `(it) => [[it["frameSize"], 0]]`. */
export type FieldChanges<T> = (it: T) => readonly (readonly [field: unknown, value: unknown])[];

/** An object whose every field holds its own name. */
const NAMES: unknown = /* @__PURE__ */ new Proxy({}, { get: (_, name) => name });

export function fieldNames<T>(select: FieldSelector<T>): readonly string[] {
  return select(NAMES as T) as readonly string[];
}

/** Copies the fields of an object, except for the chosen ones. */
export function without<T extends object>(value: T, select: FieldSelector<T>): Fields {
  const names = fieldNames(select);
  return Object.fromEntries(Object.entries(value).filter(([name]) => !names.includes(name)));
}

/** The changed fields alone, to be spread over a copy of an object. */
export function changedFields<T>(changes: FieldChanges<T>): Fields {
  return Object.fromEntries(changes(NAMES as T));
}

/** Copies the fields of an object, with other values in some of them. */
export function withChanges<T extends object>(value: T, changes: FieldChanges<T>): Fields {
  return { ...value, ...changedFields(changes) };
}
