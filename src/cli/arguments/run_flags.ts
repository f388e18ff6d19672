/** The flags that only a run reads, and which a bundle or an export therefore does not hold. */
import type { Stylesheet } from "../../../mod.ts";
import { type Flags, splitAssignment } from "./flags.ts";
import { STANDARD_STREAMS } from "../process/streams.ts";

const RUN_FLAGS = ["serialize", "initial-template", "initial-mode", "initial-function", "now", "strip"] as const;

/** The names that the command line gives values to, other than with `--static-param`, and whether each is static. */
export function parametersIn(flags: Flags, sheet: Stylesheet): { name: string; isStatic: boolean }[] {
  const { staticParameters } = sheet.executable.summary;
  return [...flags.param, ...flags["xpath1-param"], ...flags["string-param"], ...flags["xpath-param"]].map((text) => {
    const [name] = splitAssignment(text)!;
    return { name, isStatic: staticParameters.includes(name.replace(/^Q\{\}/, "")) };
  });
}

/**
 * Warns of the flags and parameters that apply only to a run, and so are not stored.
 * @param holder What is being written, such as "A bundle".
 */
export function warnOfRunFlags(holder: string, flags: Flags, sheet: Stylesheet): void {
  const dropped = [
    ...RUN_FLAGS.filter((name) => flags[name]?.length).map((name) => `--${name}`),
    ...parametersIn(flags, sheet).filter(({ isStatic }) => !isStatic).map(({ name }) => `the parameter ${name}`),
  ];
  if (dropped.length === 0 || flags.quiet) return;
  STANDARD_STREAMS.log(`jute: warning: ${holder} does not hold ${dropped.join(" or ")}. Give that to each run\n`);
}
