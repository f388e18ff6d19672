/** The names that the command line gives to parameters, templates, modes and functions. */
import { type Stylesheet, XsltError } from "../../../mod.ts";
import { usageError } from "../command_error.ts";
import { namespacesOf, rootElementOf } from "../reading/root_element.ts";
import { type Flags, splitAssignment } from "./flags.ts";

/** Gives the text of a stylesheet's principal module. It is called only for a name that has a prefix. */
export type ModuleText = () => Uint8Array | string;

export function moduleTextOf(sheet: Stylesheet): ModuleText {
  return () => {
    const { source } = sheet.provenance.origin();
    return source instanceof Uint8Array ? source : source.bytes;
  };
}

/**
 * A name in the library's form. Saxon writes `{uri}local`, and xsltproc takes a prefix from the stylesheet's outermost
 * element.
 */
export function expandedName(name: string, module: ModuleText): string {
  const [, prefix, local] = /^([^{}:]+):(.*)$/.exec(name) ?? [];
  if (prefix === undefined) return name.replace(/^Q?\{\}/, "").replace(/^\{/, "Q{");
  const namespaces = namespacesOf(rootElementOf(module()));
  if (Object.hasOwn(namespaces, prefix)) return `Q{${namespaces[prefix]}}${local}`;
  return usageError(`The stylesheet's outermost element does not declare the prefix of ${name}. Write Q{uri}${local}`);
}

/** The names that these flags give values to. */
export function namesIn(...assignments: (readonly string[])[]): string[] {
  return assignments.flat().flatMap((text) => splitAssignment(text)?.[0] ?? []);
}

/** The names that the command line gives values to, other than with `--static-param`. */
export function parameterNames(flags: Flags): string[] {
  return namesIn(flags.param, flags["xpath1-param"], flags["string-param"], flags["xpath-param"]);
}

/** A warning for each parameter of the command line that no stylesheet of a pipeline declares. */
export function undeclaredParameters(flags: Flags, stages: readonly Stylesheet[]): XsltError[] {
  const summaries = stages.map(({ executable }) => executable.summary);
  const check = (names: readonly string[], declared: readonly string[], kind: string): XsltError[] =>
    [...new Set(names)].flatMap((name) => {
      const key = expandedName(name, moduleTextOf(stages[0]));
      if (declared.includes(key)) return [];
      const hint = stages.map(({ executable }) => executable.hintForParameter(key)).find(Boolean) ?? "";
      const description = `The stylesheet declares no ${kind} ${name}, so its value is not used${hint}`;
      return new XsltError("Q{urn:jute:errors}parameter", description);
    });
  return [
    ...check(parameterNames(flags), summaries.flatMap(({ parameters }) => parameters), "parameter"),
    ...check(namesIn(flags["static-param"]), summaries.flatMap((it) => it.staticParameters), "static parameter"),
  ];
}
