/** The flags that only a run reads, and which a bundle or an export therefore does not hold. */
import type { Stylesheet } from "../../../mod.ts";
import { usageError } from "../command_error.ts";
import { type Flags, isGiven } from "./flags.ts";
import { expandedName, moduleTextOf, parameterNames } from "./parameter_names.ts";
import { STANDARD_STREAMS } from "../process/streams.ts";

const RUN_FLAGS = [
  "serialize",
  "initial-template",
  "initial-mode",
  "initial-function",
  "now",
  "strip",
  "then",
] as const;
const RUN_ONLY_FLAGS = ["plugin", "then", "trace-rules", "why", "coverage"] as const;

/** Fails if a subcommand that runs no stylesheet has a flag that it could only ignore. */
export function checkNoRunOnlyFlags(command: string, flags: Flags): void {
  const given = RUN_ONLY_FLAGS.find((name) => isGiven(flags, name));
  if (given) usageError(`${command} does not take --${given}`);
}

/** The names that the command line gives values to, other than with `--static-param`, and whether each is static. */
export function parametersIn(flags: Flags, sheet: Stylesheet): { name: string; isStatic: boolean }[] {
  const { staticParameters } = sheet.executable.summary;
  return parameterNames(flags).map((name) => ({
    name,
    isStatic: staticParameters.includes(expandedName(name, moduleTextOf(sheet))),
  }));
}

/**
 * Warns of the flags and parameters that apply only to a run, and so are not stored.
 * @param holder What is being written, such as "A bundle".
 * @param sheet Undefined if it holds no stylesheet, and so no static parameter.
 */
export function warnOfRunFlags(holder: string, flags: Flags, sheet: Stylesheet | undefined): void {
  const parameters = sheet
    ? parametersIn(flags, sheet).filter(({ isStatic }) => !isStatic).map(({ name }) => name)
    : parameterNames(flags);
  const dropped = [
    ...RUN_FLAGS.filter((name) => flags[name]?.length).map((name) => `--${name}`),
    ...parameters.map((name) => `the parameter ${name}`),
  ];
  if (dropped.length === 0 || flags.quiet) return;
  STANDARD_STREAMS.log(`jute: warning: ${holder} does not hold ${dropped.join(" or ")}. Give that to each run\n`);
}
