/** The part of `@std/cli/parse-args` that the command uses, over `minimist`, from which that module descends. */
import minimist from "minimist";

export interface ParseOptions {
  "--"?: boolean;
  alias?: Readonly<Record<string, string | readonly string[]>>;
  boolean?: boolean | string | readonly string[];
  string?: string | readonly string[];
  /** The options that may be repeated, whose value is always an array. Of any other, the last value counts. */
  collect?: string | readonly string[];
  default?: Readonly<Record<string, unknown>>;
  stopEarly?: boolean;
  /** Called with each undeclared option, and with each positional argument and no `key`. False drops it. */
  unknown?: (argument: string, key?: string) => unknown;
}

// deno-lint-ignore no-explicit-any -- As in the original, the type of a value follows from the options.
export type Args = { _: (string | number)[] } & Record<string, any>;

export function parseArgs(args: readonly string[], options: ParseOptions = {}): Args {
  const { unknown, collect = [], alias = {} } = options;
  const parsed: Args = minimist([...args], {
    ...options,
    unknown: unknown && ((argument: string) => unknown(argument, /^--?([^=]+)/.exec(argument)?.[1])),
  });
  const collected = [collect].flat();
  for (const names of Object.entries(alias).map((entry) => entry.flat())) {
    if (names.some((name) => collected.includes(name))) collected.push(...names);
  }
  for (const [key, value] of Object.entries(parsed)) {
    if (Array.isArray(value) && key !== "_" && key !== "--" && !collected.includes(key)) parsed[key] = value.at(-1);
  }
  for (const key of collected) parsed[key] = [parsed[key] ?? []].flat();
  return parsed;
}
