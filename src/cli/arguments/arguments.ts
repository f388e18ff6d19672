import { parseArgs } from "@std/cli/parse-args";
import { usageError } from "../command_error.ts";
import { type Flag, FLAGS, type Flags, LIMIT_FLAGS, splitAssignment } from "./flags.ts";
import { FOREIGN_FLAGS, translate } from "./foreign_flags.ts";

/** The library's name for a dialect that is libxslt if every module says 1.0, and is the default otherwise. */
const IMPLIED_LIBXSLT = "libxslt if 1.0";
const CHOICES = { dialect: ["standard", "saxon", "libxslt"], strip: ["all", "ignorable", "none"] };

/**
 * Splits a command line into its flags and its operands.
 * @param startsWithXPath Whether the first operand is an expression, so that `a=b` is not one of Saxon's parameters.
 */
export function readArguments(args: readonly string[], startsWithXPath = false): { flags: Flags; operands: string[] } {
  const rest = [...args];
  const own: string[] = [];
  const operands: string[] = [];
  const implied = new Set<string | undefined>();
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    if (argument === "--") operands.push(...rest.splice(0));
    else if (startsWithXPath && operands.length === 0 && !/^-[-A-Za-z]/.test(argument)) operands.push(argument);
    else {
      const translated = translate(argument, rest);
      implied.add(translated?.implies);
      if (translated) own.push(...translated.flags.map((flag) => longForm(flag, [])));
      else if (argument.startsWith("-") && argument !== "-") own.push(longForm(argument, rest));
      else operands.push(argument);
    }
  }
  const named = (test: (flag: Flag) => unknown): string[] =>
    [...FLAGS].filter(([, flag]) => test(flag)).map(([name]) => name);
  // Switches are looked for directly, since argument parsers differ on whether --no-x means that x is turned off.
  const switches = named((flag) => !flag.value).map((name) => [name, own.includes(`--${name}`)]);
  const values = parseArgs(own.filter((flag) => flag.includes("=")), {
    string: named((flag) => flag.value),
    collect: named((flag) => flag.repeats),
  });
  const flags: Flags = { ...values, ...Object.fromEntries(switches) };
  check(flags, implied.has("saxon"));
  const dialect = flags.dialect ??
    (implied.has("saxon") ? "saxon" : implied.has("xsltproc") ? IMPLIED_LIBXSLT : undefined);
  return { flags: { ...flags, dialect }, operands };
}

/**
 * Rewrites a flag as `--name` or `--name=value`, so that a value is never taken for a flag, whatever it starts with.
 */
function longForm(argument: string, rest: string[]): string {
  const [, written, attached] = /^(-[A-Za-z](?=\d)|[^=]*)(?:=|=?(.+))?$/s.exec(argument)!;
  const [name, flag] =
    [...FLAGS].find(([name, { short }]) => written === `--${name}` || short && written === `-${short}`) ??
      usageError(`Unknown flag ${written}${suggestion(written)}`);
  if (!flag.value) return attached === undefined ? `--${name}` : usageError(`${written} takes no value`);
  const value = argument === written ? rest.shift() : attached;
  return value ? `--${name}=${value}` : usageError(`${written} needs a value: ${flag.value}`);
}

function check(flags: Flags, isSaxonForm: boolean): void {
  for (const name of ["param", "string-param", "xpath-param", "xpath1-param", "static-param", "serialize"] as const) {
    const wrong = flags[name].find((text) => !splitAssignment(text));
    if (wrong !== undefined) usageError(`Expected --${name} ${FLAGS.get(name)!.value}, but found "${wrong}"`);
  }
  const unbound = flags.namespace.find((text) => !/^[^\s:={}]*=/.test(text));
  if (unbound !== undefined) usageError(`Expected --namespace PREFIX=URI, but found "${unbound}"`);
  for (const name of ["jobs", "max-errors", ...Object.values(LIMIT_FLAGS)] as const) {
    const value = flags[name];
    if (value !== undefined && !/^[1-9]\d*$/.test(value)) {
      usageError(`Expected a positive whole number for --${name}, but found "${value}"`);
    }
  }
  for (const name of ["dialect", "strip"] as const) {
    const value = flags[name];
    const choices = CHOICES[name];
    if (value === undefined || choices.includes(value)) continue;
    usageError(`Expected ${choices.join(" or ")} for --${name}, but found "${value}"`);
  }
  const entries = (["initial-template", "initial-mode", "initial-function"] as const).filter((name) => flags[name]);
  if (entries.length > 1) usageError(`Give only one of --${entries.join(" and --")}`);
  if (flags.validate && flags["validate-lax"]) usageError("Give --validate or --validate-lax, not both");
  if (flags["validate-dtd"] && flags["no-dtd"]) usageError("Give --validate-dtd or --no-dtd, not both");
  if (flags["trace-to"] && !flags["trace-rules"] && !isSaxonForm) usageError("--trace-to needs --trace-rules");
  if (flags.arg.length > 0 && !flags["initial-function"]) usageError("--arg needs --initial-function");
}

/** Suggests the flag that shares the most pairs of neighbouring letters with the unknown one. */
function suggestion(written: string): string {
  const pairsOf = (flag: string): string[] => {
    const letters = [...`^${flag.replace(/:.*|-/gs, "").toLowerCase()}$`];
    return letters.slice(1).map((letter, i) => [letters[i], letter].sort().join(""));
  };
  const pairs = pairsOf(written);
  let best: string | undefined;
  let bestScore = 0.5;
  for (const candidate of [...Array.from(FLAGS.keys(), (name) => `--${name}`), ...FOREIGN_FLAGS]) {
    const other = pairsOf(candidate);
    const score = 2 * pairs.filter((pair) => other.includes(pair)).length / (pairs.length + other.length);
    if (score > bestScore) [best, bestScore] = [candidate, score];
  }
  return best ? `. Did you mean ${best}?` : "";
}
