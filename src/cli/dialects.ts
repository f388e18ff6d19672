/** The arguments of Saxon and xsltproc, rewritten as the command's own so that existing scripts keep working. */
import { usageError } from "./command_error.ts";
import { splitAssignment } from "./flags.ts";
import { statOf, uriOf } from "./paths.ts";

type Rewrite = (value: string | undefined) => string[];

const INITIAL_TEMPLATE = "Q{http://www.w3.org/1999/XSL/Transform}initial-template";

const valued = (flag: string): Rewrite => (value) => [`--${flag}=${value ?? ""}`];
const switched = (flag: string): Rewrite => (value) => value === "off" ? [] : [`--${flag}`];
const listed = (flag: string, separator: RegExp): Rewrite => (value = "") =>
  value.split(separator).flatMap(valued(flag));
const ignored: Rewrite = () => [];

/** Saxon's options, each written `-name` or `-name:value`. */
const SAXON: ReadonlyMap<string, Rewrite> = new Map<string, Rewrite>([
  ["s", valued("source")],
  ["xsl", valued("stylesheet")],
  ["o", valued("output")],
  ["export", valued("export")],
  [
    "it",
    (name = INITIAL_TEMPLATE) => [`--initial-template=${name === "xsl:initial-template" ? INITIAL_TEMPLATE : name}`],
  ],
  ["im", valued("initial-mode")],
  ["json", (file) => ["--json", ...valued("source")(file)]],
  ["xi", switched("xinclude")],
  ["catalog", listed("catalog", /;/)],
  ["lib", listed("package", Deno.build.os === "windows" ? /;/ : /[;:]/)],
  ["threads", valued("jobs")],
  ["t", switched("time")],
  ["nogo", switched("check")],
  ["ea", switched("assertions")],
  ["explain", switched("explain")],
  ["opt", (level) => level === "0" ? ["--no-optimizer"] : []],
  ["warnings", (level) => level === "silent" ? ["--quiet"] : []],
  ["dtd", (value) => value === "off" ? [] : usageError("Jute does not validate, so it takes only -dtd:off")],
  ["a", ignored],
  ["ext", ignored],
  ["l", ignored],
  ["quit", ignored],
  ["versionmsg", ignored],
  ["?", switched("help")],
]);

/** The switches of xsltproc, which takes them with one hyphen or two. */
const XSLTPROC: ReadonlyMap<string, readonly string[]> = new Map([
  ["nonet", []],
  ["catalogs", []],
  ["novalid", ["--no-dtd"]],
  ["noout", ["--no-output"]],
  ["timing", ["--time"]],
  ["xinclude", ["--xinclude"]],
  ["version", ["--version"]],
]);

/** For suggestions. */
export const FOREIGN_FLAGS: readonly string[] = [
  ...[...XSLTPROC.keys(), "stringparam", "maxdepth"].map((name) => `--${name}`),
  ...[...SAXON.keys()].map((name) => `-${name}`),
];

/**
 * The command's own form of an argument of Saxon or xsltproc; undefined if it is neither's. It takes any further
 * arguments that it needs from the front of `rest`.
 */
export function translate(argument: string, rest: string[]): readonly string[] | undefined {
  if (!argument.startsWith("-")) return saxonParameter(argument);
  const name = argument.replace(/^--?/, "");
  const take = (count: number, what: string): string[] =>
    rest.length >= count ? rest.splice(0, count) : usageError(`${argument} needs ${what}`);
  if (name === "stringparam") return [`--string-param=${take(2, "a name and a value").join("=")}`];
  if (name === "param" && rest.length > 0 && !splitAssignment(rest[0])) {
    return [`--xpath-param=${take(2, "NAME=VALUE, or a name and an XPath expression").join("=")}`];
  }
  if (name === "maxdepth" || name === "maxvars") return ignored(take(1, "a number")[0]);
  if (argument === "-output") return valued("output")(take(1, "a file")[0]);
  const [, option, value] = /^-([^:]*)(?::(.*))?$/s.exec(argument)!;
  // Without a colon, -s and -o are the command's own, and their value is the next argument.
  return XSLTPROC.get(name) ?? (argument === "-s" || argument === "-o" ? undefined : SAXON.get(option)?.(value));
}

/** `name=text`, `?name=xpath`, `+name=file` or `!name=value`, unless there is a file of that name. */
function saxonParameter(argument: string): string[] | undefined {
  const sigil = /^[?+!]?/.exec(argument)![0], assignment = splitAssignment(argument.slice(sigil.length));
  if (!assignment || isFile(argument)) return undefined;
  const [name, value] = assignment;
  if (sigil === "+") return [`--xpath-param=${name}=doc("${uriOf(value).replaceAll('"', '""')}")`];
  return [`--${sigil === "?" ? "xpath-param" : sigil === "!" ? "serialize" : "param"}=${name}=${value}`];
}

function isFile(path: string): boolean {
  return Deno.permissions.querySync({ name: "read" }).state === "granted" && statOf(path) !== undefined;
}
