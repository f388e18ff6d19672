/** How a worker gets the settings of a run: the data is copied whole, and each host callback has a stand-in. */
import type { Run } from "../dynamic_context/run.ts";
import type { HostCallbacks, RunData, RunSettings } from "../dynamic_context/run_settings.ts";
import { workerError } from "./thread.ts";
import { deferToMainThread } from "./thread_forms.ts";

/** `T` with `never` in the place of each function, so that only a type without functions is assignable to it. */
type PlainData<T> = T extends (...args: never[]) => unknown ? never
  : T extends object ? { readonly [K in keyof T]: PlainData<T[K]> }
  : T;

/** The settings of a run, in a form that can be posted to a worker. */
export interface PortableSettings {
  readonly data: PlainData<RunData>;
  /** The names of the callbacks that the host has given. */
  readonly callbacks: readonly (keyof HostCallbacks)[];
}

/** What a worker uses in the place of each callback. Each hands the item that reaches it back to the main thread. */
const STAND_INS: Required<HostCallbacks> = {
  // What a resolver throws becomes an error that `xsl:try` can catch, unless it is an error that none can.
  resolver: () => {
    throw workerError("Only the main thread reads resources");
  },
  openDocument: deferToMainThread,
  xinclude: deferToMainThread,
  observe: deferToMainThread,
  environment: /* @__PURE__ */ new Proxy({}, {
    get: deferToMainThread,
    has: deferToMainThread,
    ownKeys: deferToMainThread,
    getOwnPropertyDescriptor: deferToMainThread,
  }),
  collections: deferToMainThread,
  onMessage: deferToMainThread,
  onTrace: deferToMainThread,
  onWarning: deferToMainThread,
  tracer: { enter: deferToMainThread, leave: deferToMainThread, choose: deferToMainThread },
  transform: deferToMainThread,
};

function isCallback(name: string): name is keyof HostCallbacks {
  return Object.hasOwn(STAND_INS, name);
}

/** On the main thread, splits the settings of a run for its workers. */
export function portableSettings({ settings, budget, now, timezone }: Run): PortableSettings {
  const given: RunData = Object.fromEntries(Object.entries(settings).filter(([name]) => !isCallback(name)));
  // The run has fixed these for itself where the caller left them open, and all threads must agree on them.
  const data: RunData = { ...given, limits: { ...budget.limits }, now, timezone };
  return { data, callbacks: Object.keys(settings).filter(isCallback).filter((name) => settings[name] !== undefined) };
}

/**
 * In a worker, puts the settings together again. A callback that the host has not given is absent here too.
 * @param replacements The callbacks for which the worker has something better than the usual stand-in.
 */
export function workerSettings({ data, callbacks }: PortableSettings, replacements: HostCallbacks): RunSettings {
  return { ...data, ...Object.fromEntries(callbacks.map((name) => [name, replacements[name] ?? STAND_INS[name]])) };
}
