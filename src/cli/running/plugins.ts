/** Loads the modules that `--plugin` names. */
import * as jute from "../../../mod.ts";
import { isNotGranted } from "../../host/errors.ts";
import { fileUrl, shown, statOf, uriOf } from "../../host/paths.ts";
import type { Flags } from "../arguments/flags.ts";
import { CommandError, Exit, usageError } from "../command_error.ts";
import { type ResourceReader, stampOf } from "../reading/reader.ts";

/** What plug-ins add to a compilation. */
export type Extensions = Pick<jute.CompileOptions, "functions" | "instructions" | "expressions" | "optimizer">;

const TABLES = ["functions", "instructions", "expressions"] as const;
const MEMBERS: readonly string[] = [...TABLES, "optimizer"];

/** Loads all the plug-ins, and puts together what they add. */
export async function loadPlugins(flags: Flags, reader: ResourceReader): Promise<Extensions> {
  const all: { -readonly [Member in keyof Extensions]: Extensions[Member] } = {};
  /** The plug-in that has given each thing, since a second one must not replace it in silence. */
  const givers = new Map<string, string>();
  for (const uri of new Set(flags.plugin.map(uriOf))) {
    const claim = (what: string): void => {
      const rival = givers.get(what);
      if (rival) usageError(`The plug-ins ${shown(rival)} and ${shown(uri)} both give ${what}`);
      givers.set(what, uri);
    };
    const plugin = await loadPlugin(uri, flags, reader);
    for (const table of TABLES) {
      Object.keys(plugin[table] ?? {}).forEach(claim);
      if (plugin[table]) Object.assign(all, { [table]: { ...all[table], ...plugin[table] } });
    }
    if (plugin.optimizer === undefined) continue;
    if (flags["no-optimizer"]) usageError(`${shown(uri)} gives an optimizer, which --no-optimizer would turn off`);
    claim("an optimizer");
    all.optimizer = plugin.optimizer;
  }
  return all;
}

async function loadPlugin(uri: string, flags: Flags, reader: ResourceReader): Promise<Extensions> {
  const url = fileUrl(uri) ?? usageError(`A plug-in must be a local file, which ${uri} is not`);
  const fault = (reason: string): CommandError => new CommandError(Exit.INPUT, `The plug-in ${shown(uri)} ${reason}`);
  reader.watch(uri);
  if (!statOf(url)?.isFile) throw fault("was not found");
  // A host loads a module only once, so a file that has changed needs a URL of its own.
  if (flags.watch) url.search = stampOf(uri);
  let plugin: unknown;
  try {
    const exported = (await import(url.href)).default;
    plugin = typeof exported === "function" ? await exported(jute) : exported;
  } catch (error) {
    if (isNotGranted(error)) throw error;
    throw fault(`cannot be loaded: ${Object(error).message ?? error}${adviceOn(error)}`);
  }
  const expected = `an object with any of ${MEMBERS.join(", ")}`;
  if (typeof plugin !== "object" || plugin === null) {
    throw fault(`must have as its default export ${expected}, or a function that returns one`);
  }
  const unknown = Object.keys(plugin).find((name) => !MEMBERS.includes(name));
  if (unknown !== undefined) throw fault(`has "${unknown}", but must be ${expected}`);
  checkClasses(plugin, fault);
  return plugin;
}

function adviceOn(error: unknown): string {
  const { code, message } = Object(error);
  if (code === "ERR_UNKNOWN_FILE_EXTENSION") return ". This version of Node runs only JavaScript";
  return /@jute\/xslt/.test(message) ? `\nExport a function, which is given the command's own "@jute/xslt"` : "";
}

/** Fails for a class that extends another copy of the library, which the running engine could not use. */
function checkClasses({ instructions = {}, expressions = {} }: Extensions, fault: (reason: string) => Error): void {
  const check = (name: string, Class: unknown, Base: abstract new (...args: never[]) => unknown): void => {
    if (Object(Class).prototype instanceof Base) return;
    throw fault(`gives for ${name} no subclass of the command's own class. Export a function, which is given those`);
  };
  for (const [name, Class] of Object.entries(instructions)) check(name, Class, jute.StyleElement);
  for (const [name, Class] of Object.entries(expressions)) {
    if (name !== "TryCatch" && name !== "ForEach") throw fault(`has "${name}", but can replace TryCatch and ForEach`);
    check(name, Class, name === "TryCatch" ? jute.TryCatch : jute.ForEach);
  }
}

/** An exception that the code of a plug-in has thrown, as the failure of the job and not as a fault in Jute. */
export function blamingPlugins(error: unknown, flags: Flags): unknown {
  if (!(error instanceof Error) || error instanceof CommandError) return error;
  const culprit = flags.plugin.map(uriOf).find((uri) => error.stack?.includes(uri));
  return culprit ? new CommandError(Exit.DYNAMIC, `The plug-in ${shown(culprit)} has failed.\n${error.stack}`) : error;
}
