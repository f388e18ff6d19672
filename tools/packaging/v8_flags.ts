/** The flags with which the installed command starts V8. */

export const V8_FLAGS: readonly string[] = [
  // Deno stores a module's code as it is before anything has run. With this flag that is all of its functions, and
  // loading them costs less than compiling those that even a small run calls.
  "--no-lazy",
  // In megabytes. Most of what starting and compiling allocate stays alive, so early collections would find nothing,
  // and a larger young generation would only be more memory to touch for the first time.
  "--min-semi-space-size=4",
  "--max-semi-space-size=4",
  "--initial-old-space-size=128",
  // V8's last compiler takes a function only once it has run twenty times as long as usual. A run of a second or less
  // ends before that work pays, and meanwhile shares its cores with it; the compiler before it is not delayed.
  "--invocation-count-for-turbofan=60000",
  // While the command streams it collects garbage itself, sooner than those sizes would.
  "--expose-gc",
];

/** Those of some flags that a Deno takes. V8's flags come and go, and Deno does not start if it is given one it lacks. */
export function acceptedFlags(deno: string, flags: readonly string[]): readonly string[] {
  const accepts = (...some: string[]): boolean =>
    new Deno.Command(deno, { args: ["eval", "--no-config", `--v8-flags=${some}`, "0"] }).outputSync().success;
  return accepts(...flags) ? flags : flags.filter((flag) => accepts(flag));
}
