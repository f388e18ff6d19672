/** Sees to it that `jute validate` ignores no flag in silence. */
import { XsltError } from "../../../mod.ts";
import { shown } from "../../host/paths.ts";
import { FLAG_GROUPS, FLAGS, type Flags, isGiven, LIMIT_FLAGS, splitAssignment } from "../arguments/flags.ts";
import { usageError } from "../command_error.ts";
import type { RuleCheck, SchemaCheck } from "./schema_compiler.ts";

const USAGE_WARNING = "Q{urn:jute:errors}usage";
const PARAMETER_FLAGS = ["param", "string-param", "xpath-param"] as const;

/** The flags that have an effect on a validation. */
const USED: ReadonlySet<string> = new Set([
  ...Object.keys(FLAG_GROUPS["For jute validate"]),
  ...Object.values(LIMIT_FLAGS),
  ...PARAMETER_FLAGS,
  ...["source", "output", "export", "json", "schema", "validate-dtd", "dialect", "xinclude", "now", "jobs"],
  ...["catalog", "search-path", "no-dtd", "allow-entities", "allow-network", "allow-environment", "no-input-limits"],
  ...["write-only-in", "no-write", "no-mkdir", "trace-reads", "fatal-warnings", "time", "quiet", "no-cache"],
]);

/** Fails if a transformation or an XPath query has a flag that only `jute validate` could honour. */
export function refuseValidationFlags(flags: Flags): void {
  const given = flags.rules.length > 0 ? "rules" : (["root", "phase", "svrl"] as const).find((name) => flags[name]);
  if (given) usageError(`--${given} is for jute validate`);
}

/** A warning for each flag that is only for transformations. Scripts may pass such flags, so they are not errors. */
export function unusedFlags(flags: Flags): XsltError[] {
  return [...FLAGS.keys()].filter((name) => isGiven(flags, name) && !USED.has(name))
    .map((name) => new XsltError(USAGE_WARNING, `jute validate has no use for --${name}`));
}

/**
 * Fails if a flag needs a kind of schema that is not among these, and returns warnings of those that merely do nothing.
 * @param document The document that has named the schemas, if the command line has not.
 */
export function checkFlagsFit(
  flags: Flags,
  checks: readonly SchemaCheck[],
  document?: string,
): XsltError[] {
  const warnings: XsltError[] = [];
  const rules = checks.filter((check) => check.kind === "schematron");
  const has = (kind: SchemaCheck["kind"]): boolean => checks.some((check) => check.kind === kind);
  const hasDtd = has("dtd") || flags["validate-dtd"];
  const none = `${document === undefined ? "the command line" : shown(document)} names none`;
  const warnThat = (description: string): void => void warnings.push(new XsltError(USAGE_WARNING, description));
  for (const name of ["svrl", "phase"] as const) {
    if (flags[name] && rules.length === 0) usageError(`--${name} needs Schematron rules, and ${none}`);
  }
  if (flags.root && !has("xsd") && !hasDtd) usageError(`--root needs an XML Schema or a DTD, and ${none}`);
  if (flags["schema-locations"] && !has("xsd")) warnThat("--schema-locations has no effect without an XML Schema");
  if (flags.xinclude && hasDtd) warnThat("A DTD checks a file as it is written, without what --xinclude puts in");
  const phases = new Set(rules.flatMap(({ schema }) => schema.phases));
  const choices = [...phases, "#ALL", "#DEFAULT", "#ANY"];
  if (flags.phase !== undefined && !choices.includes(flags.phase)) {
    usageError(`The rules have no phase ${flags.phase}. Choose from ${choices.join(", ")}`);
  }
  for (const assignment of PARAMETER_FLAGS.flatMap((name) => flags[name])) {
    const name = splitAssignment(assignment)?.[0] ?? "";
    const isDeclared = rules.some(({ schema }) => schema.parameters.includes(name));
    if (!isDeclared) warnThat(`No Schematron rules have the parameter ${name}, so its value is not used`);
  }
  return warnings;
}

/** The phase for a set of rules. `--phase` applies to the sets that have it, and the others keep their own. */
export function phaseFor({ schema, phase }: RuleCheck, flags: Flags): string | undefined {
  return flags.phase?.startsWith("#") || schema.phases.includes(flags.phase ?? "") ? flags.phase : phase;
}
