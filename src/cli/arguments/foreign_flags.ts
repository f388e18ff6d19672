/** The arguments of Saxon and xsltproc, rewritten as the command's own so that existing scripts keep working. */
import { usageError } from "../command_error.ts";
import { splitAssignment } from "./flags.ts";
import { statOf, uriOf } from "../../host/paths.ts";
import { fileSystem, hostProcess } from "../../host/host.ts";

/**
 * Turns a flag of another command into flags of this one. It is given the flag's value, and the flag as it was written.
 */
type Rewrite = (value: string | undefined, written: string) => readonly string[];

const INITIAL_TEMPLATE = "Q{http://www.w3.org/1999/XSL/Transform}initial-template";

const becomes = (...flags: string[]): Rewrite => () => flags;
const valued = (flag: string) => (value: string | undefined): string[] => [`--${flag}=${value ?? ""}`];
const switched = (flag: string): Rewrite => (value) => value === "off" ? [] : [`--${flag}`];
const listed = (flag: string, separator: RegExp): Rewrite => (value = "") =>
  value.split(separator).filter(Boolean).flatMap(valued(flag));
const ignored = becomes();
const refused = (reason: string): Rewrite => (_, written) => usageError(`Jute cannot honour ${written}: ${reason}`);
/** Accepts a flag, with no effect, if its value matches `values`. Any other value goes to `otherwise`. */
const only = (values: RegExp, otherwise: Rewrite): Rewrite => (value = "", written) =>
  values.test(value) ? [] : otherwise(value, written);
const oneOf = (choices: Record<string, string[]>): Rewrite => (value = "", written) =>
  Object.hasOwn(choices, value)
    ? choices[value]
    : usageError(`Expected ${Object.keys(choices).join(" or ")} in ${written}`);
const each = (names: string, rewrite: Rewrite): [string, Rewrite][] => names.split(" ").map((name) => [name, rewrite]);

const NO_JAVA = refused("it names a Java class. The library takes a resolver, functions and callbacks in their place");
/** Scripts name these classes to get XML catalogs and an ordinary parser, which Jute has. */
const USUAL_CLASSES = /^org\.apache\.(?:xml\.resolver|xerces)\.|^org\.xmlresolver\./;

/** Saxon's options, each written `-name` or `-name:value`. */
const SAXON: ReadonlyMap<string, Rewrite> = new Map<string, Rewrite>([
  ["s", valued("source")],
  ["xsl", valued("stylesheet")],
  ["o", valued("output")],
  [
    "it",
    (name = INITIAL_TEMPLATE) => [`--initial-template=${name === "xsl:initial-template" ? INITIAL_TEMPLATE : name}`],
  ],
  ["im", valued("initial-mode")],
  ["json", (file) => ["--json", ...valued("source")(file)]],
  ["xi", switched("xinclude")],
  ["catalog", listed("catalog", /;/)],
  ["lib", listed("package", fileSystem.isWindows ? /;/ : /[;:]/)],
  ["threads", valued("jobs")],
  ["t", switched("time")],
  ["nogo", switched("check")],
  ["ea", switched("assertions")],
  ["explain", (file) => file === undefined ? ["--explain"] : valued("explain-to")(file)],
  ["TP", (file) => file === undefined ? ["--profile"] : valued("profile-to")(file)],
  ["opt", (level) => level === "0" ? ["--no-optimizer"] : []],
  ["warnings", (level) => level === "silent" ? ["--quiet"] : level === "fatal" ? ["--fatal-warnings"] : []],
  ["strip", valued("strip")],
  ["expand", oneOf({ on: [], off: ["--no-dtd-defaults"] })],
  ["now", valued("now")],
  ["xmlversion", oneOf({ "1.0": [], "1.1": ["--xml11"] })],
  ["?", switched("help")],
  ["dtd", (mode = "on", written) => oneOf({ on: ["--validate-dtd"], off: [] })(mode, written)],
  ["p", only(/^off$/, refused("it reads no options from the query of a document's URI"))],
  ["xsdversion", only(/^1\.1$/, refused("it has XSD 1.1 only"))],
  ["config", refused("it reads no configuration file. Give the settings as flags")],
  ["export", valued("export")],
  ["T", (listener, written) => listener === undefined ? ["--trace-rules"] : NO_JAVA(listener, written)],
  ["Tout", valued("trace-to")],
  ["TPxsl", refused("its profile is text, which no stylesheet formats. Leave the flag out")],
  ["ns", refused("a name's namespace is set in the stylesheet, by xpath-default-namespace")],
  ["stublib", refused("it has no stub libraries. Give the functions with --plugin")],
  ["xsd", listed("schema", /;/)],
  ["val", (mode = "strict", written) => oneOf({ strict: ["--validate"], lax: ["--validate-lax"] })(mode, written)],
  ["outval", oneOf({ fatal: [], recover: ["--warn-invalid"] })],
  ...each("r x y", only(USUAL_CLASSES, NO_JAVA)),
  ...each("cr init m or", NO_JAVA),
  ...each("a diag ext jit l license quit relocate repeat sa scmin target", ignored),
  ...each("TB TJ Tlevel traceout tree u versionmsg xsiloc", ignored),
]);

/** Saxon's features, written `--name:value`, whose every value is harmless. */
const HARMLESS_FEATURES =
  /^(?:suppressXsltNamespaceCheck|linenumbering|generateByteCode|version-warning|licenseFileLocation|allow-multithreading)$/;
const saxonFeature = (name: string): Rewrite =>
  HARMLESS_FEATURES.test(name) ? ignored : refused(
    `it has none of Saxon's features. ${
      name === "allow-external-functions" ? "It calls only those of --plugin" : "See jute --help"
    }`,
  );

/** The flags that only xsltproc has, which it takes with one hyphen or two: what their value is, and their rewrite. */
const XSLTPROC = new Map<string, readonly [value: string | undefined, Rewrite]>([
  ["path", ["a list of folders", listed("search-path", fileSystem.isWindows ? /[;\s]/ : /[:\s]/)]],
  ["encoding", ["an encoding", valued("source-encoding")]],
  ["writesubtree", ["a folder", valued("write-only-in")]],
  ["maxparserdepth", ["a number", valued("max-depth")]],
  ["maxdepth", ["a number", ignored]],
  ["maxvars", ["a number", ignored]],
  ["seed-rand", ["a number", refused("math:random takes no seed. Use random:random-sequence, which does")]],
  ...[
    ["html", becomes("--html-source")],
    ["novalid", becomes("--no-dtd")],
    ["nodtdattr", becomes("--no-dtd-defaults")],
    ["noout", becomes("--no-output")],
    ["nowrite", becomes("--no-write")],
    ["nomkdir", becomes("--no-mkdir")],
    ["huge", becomes("--no-input-limits")],
    ["timing", becomes("--time")],
    ["load-trace", becomes("--trace-reads")],
    ["norman", becomes("--profile")],
    ["xincludestyle", becomes("--xinclude-modules")],
    ["debug", refused("it has no dump of the result tree. Use --serialize indent=yes")],
    ["dumpextensions", refused("docs/migrating.md lists its extensions")],
    ...each("nonet catalogs repeat verbose v", ignored),
  ].map(([name, rewrite]) => [name, [undefined, rewrite]] as [string, [undefined, Rewrite]]),
]);

/** The command's own switches, which xsltproc has too and takes with one hyphen. */
const SHARED = ["-xinclude", "-version", "-profile"];

/** The flags of Saxon and xsltproc, which are among those suggested for a misspelt one. */
export const FOREIGN_FLAGS: readonly string[] = [
  ...[...XSLTPROC.keys(), "stringparam"].map((name) => `--${name}`),
  ...[...SAXON.keys()].map((name) => `-${name}`),
];

/** An argument of another command in the command's own terms, and the dialect that it implies. */
export interface FlagTranslation {
  readonly flags: readonly string[];
  readonly implies?: "saxon" | "xsltproc";
}

/** Translates an argument of Saxon or xsltproc, and takes any further ones that it needs from the front of `rest`. */
export function translate(argument: string, rest: string[]): FlagTranslation | undefined {
  if (!argument.startsWith("-")) return saxonParameter(argument);
  const name = argument.replace(/^--?/, "");
  const implies = "xsltproc";
  const take = (count: number, what: string): string =>
    rest.length >= count ? rest.splice(0, count).join("=") : usageError(`${argument} needs ${what}`);
  if (name === "stringparam") return { flags: [`--string-param=${take(2, "a name and a value")}`], implies };
  if (name === "param" && rest.length > 0 && !splitAssignment(rest[0])) {
    return { flags: [`--xpath1-param=${take(2, "NAME=VALUE, or a name and an XPath expression")}`], implies };
  }
  if (argument === "-output") return { flags: valued("output")(take(1, "a file")) };
  if (SHARED.includes(argument)) return { flags: [`-${argument}`] };
  const [what, rewrite] = XSLTPROC.get(name) ?? [];
  if (rewrite) return { flags: rewrite(what && take(1, what), argument), implies };
  // Without a colon, -s, -o and -p are the command's own, and their value is the next argument.
  if (/^-[sop]$/.test(argument)) return undefined;
  const feature = /^--([\w-]+):/.exec(argument)?.[1];
  if (feature !== undefined) return { flags: saxonFeature(feature)(undefined, argument) };
  const [, option, value] = /^-([^:]*)(?::(.*))?$/s.exec(argument)!;
  const flags = SAXON.get(option)?.(value, argument);
  return flags && { flags, implies: option === "s" || option === "xsl" ? "saxon" : undefined };
}

/**
 * Translates Saxon's `name=text`, `?name=xpath`, `+name=file` or `!name=value`, unless there is a file of that name.
 */
function saxonParameter(argument: string): FlagTranslation | undefined {
  const sigil = /^[?+!]/.test(argument) ? argument[0] : "";
  const assignment = splitAssignment(argument.slice(sigil.length));
  if (!assignment || isFile(argument)) return undefined;
  const [name, value] = assignment;
  if (sigil === "+") return { flags: [`--xpath-param=${name}=${documentsAt(value)}`] };
  if (sigil === "!") return { flags: [`--serialize=${name.replace(/^saxon:/, "Q{http://saxon.sf.net/}")}=${value}`] };
  return { flags: [`--${sigil === "?" ? "xpath-param" : "param"}=${name}=${value}`] };
}

/** An expression for the document in a file, or for those in a folder. */
function documentsAt(path: string): string {
  const isFolder = isFile(path) && statOf(path)?.isDirectory;
  return `${isFolder ? "collection" : "doc"}("${uriOf(path).replaceAll('"', '""')}")`;
}

function isFile(path: string): boolean {
  return hostProcess.isGranted("read") && statOf(path) !== undefined;
}
