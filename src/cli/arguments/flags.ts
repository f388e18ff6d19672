/** The command's own flags. Parsing, suggestions and `--help` all read this table. */
import type { Limits } from "../../../mod.ts";

export interface Flag {
  /** What its value is called; undefined for a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly repeats?: boolean;
  readonly help: string;
}

export const FLAG_GROUPS = {
  "Input and output": {
    "stylesheet": { value: "FILE", help: "The stylesheet, if it is not the first argument" },
    "source": {
      value: "FILE",
      short: "s",
      repeats: true,
      help: "A source, a folder of sources, or - for standard input",
    },
    "output": { value: "PATH", short: "o", help: "The file for the result, or the folder for a batch" },
    "json": { help: "Read sources as JSON; the default for *.json. For --check, validate and xpath, print JSON" },
    "html-source": { help: "Read sources as HTML" },
    "source-encoding": { value: "NAME", help: "Read sources in this encoding, whatever they declare" },
    "xinclude": { help: "Process XInclude elements" },
    "xinclude-modules": { help: "Process XInclude elements in the stylesheet" },
    "search-path": { value: "FOLDER", repeats: true, help: "Look here, by its name, for a file that is not found" },
    "catalog": { value: "FILE", repeats: true, help: "An XML catalog, before XML_CATALOG_FILES or /etc/xml/catalog" },
    "no-dtd": { help: "Do not read the external DTDs of documents" },
    "no-dtd-defaults": { help: "Leave out the attributes that a DTD gives by default" },
    "strip": { value: "WHICH", help: "Strip all, ignorable or none of the whitespace-only text" },
    "xml11": { help: "Let functions give the control characters of XML 1.1" },
    "dialect": { value: "NAME", help: "standard, saxon or libxslt: whose habits the stylesheet relies on" },
    "package": { value: "FILE", repeats: true, help: "A library package, for xsl:use-package" },
    "plugin": { value: "FILE", repeats: true, help: "A module of extensions, in JavaScript or TypeScript" },
    "then": { value: "FILE", repeats: true, help: "Pass the result to this stylesheet, as a tree" },
    "serialize": { value: "NAME=VALUE", repeats: true, help: "Override an attribute of xsl:output, as in indent=yes" },
    "export": { value: "FILE", help: "Write the compiled stylesheet, for use in its place" },
    "no-output": { help: "Discard the principal result" },
  },
  "Schemas": {
    "schema": {
      value: "FILE",
      repeats: true,
      help: "An XML Schema; for jute validate, also a DTD or Schematron rules",
    },
    "validate": { help: "Validate each source, which gives its nodes their types" },
    "validate-lax": { help: "The same, but pass over what the schemas do not declare" },
    "validate-dtd": { help: "Validate each document that is read against its own DTD" },
    "warn-invalid": { help: "Where a result is not valid, warn and go on" },
  },
  "Parameters and entry points": {
    "param": { value: "NAME=VALUE", short: "p", repeats: true, help: "Text, converted to the type that is needed" },
    "string-param": { value: "NAME=VALUE", repeats: true, help: "An xs:string" },
    "xpath-param": { value: "NAME=XPATH", repeats: true, help: "The value of an XPath expression" },
    "xpath1-param": { value: "NAME=XPATH", repeats: true, help: "The same, as XPath 1.0 for a 1.0 stylesheet" },
    "static-param": { value: "NAME=VALUE", repeats: true, help: "Text, for a static parameter only" },
    "initial-template": { value: "NAME", help: "Start at this template" },
    "initial-mode": { value: "NAME", help: "Start in this mode" },
    "initial-function": { value: "NAME", help: "Start at this public function, named as Q{uri}local" },
    "arg": { value: "XPATH", repeats: true, help: "The next argument of the initial function" },
    "now": { value: "DATETIME", help: "The current time, before SOURCE_DATE_EPOCH or the clock" },
  },
  "Batches": {
    "jobs": { value: "N", short: "j", help: "How many workers to use, for a batch or for saxon:threads" },
    "extension": { value: "EXT", help: "The extension of results; by default that of the output method" },
  },
  "Safety": {
    "allow-entities": {
      value: "FOLDER",
      repeats: true,
      help: "Let documents take DTDs, entities and XIncludes from here",
    },
    "allow-output": { value: "FOLDER", repeats: true, help: "Let secondary results go here" },
    "write-only-in": { value: "FOLDER", help: "Write results here, and nowhere else" },
    "no-write": { help: "Write no files" },
    "no-mkdir": { help: "Make no folders" },
    "allow-network": { help: "Read http: and https: URIs" },
    "allow-environment": { help: "Let environment-variable() see the environment" },
    "max-time": { value: "MS", help: "Limit the time of each transformation" },
    "max-output": { value: "BYTES", help: "Limit the size of the results" },
    "max-source": { value: "BYTES", help: "Limit how much of one document is held in memory" },
    "max-depth": { value: "N", help: "Change the limit on the nesting of elements and JSON" },
    "max-recursion": { value: "N", help: "Change the limit on the calls that are open at once" },
    "max-nesting": { value: "N", help: "Change the limit on the nesting of XPath and regular expressions" },
    "max-expansion": { value: "BYTES", help: "Change the limit on entity expansion and on unpacking" },
    "no-input-limits": { help: "Lift the limits on nesting of elements and on entity expansion" },
  },
  "Development": {
    "check": { help: "Compile the stylesheet, report its errors, and stop" },
    "explain": { help: "Print the optimised stylesheet, and stop" },
    "explain-to": { value: "FILE", help: "Write the optimised stylesheet here, and go on" },
    "profile": { help: "Report the time and calls of each template and function" },
    "profile-to": { value: "FILE", help: "The same, to a file" },
    "trace-rules": { help: "Report each template rule that fires, with its node" },
    "trace-to": { value: "FILE", help: "Write that trace here" },
    "why": { value: "XPATH", help: "Report which rules won for these nodes, and why the others lost" },
    "coverage": { value: "FILE", help: "Write in lcov's format what has run, and report what has not" },
    "trace-reads": { help: "Report each file that is read" },
    "fatal-warnings": { help: "Make every warning an error" },
    "time": { help: "Report how long compiling and transforming take" },
    "watch": { short: "w", help: "Run again whenever a file that was read changes" },
    "quiet": { short: "q", help: "Show no warnings, progress or summary of success" },
    "assertions": { help: "Check xsl:assert instructions" },
    "xslt40": { help: "Allow the supported parts of XSLT 4.0 in any stylesheet" },
    "no-streaming-fallback": { help: "Fail if what is declared streamable is not" },
    "no-cache": { help: "Neither use nor fill the cache of compiled stylesheets and schemas" },
    "no-optimizer": { help: "Apply no rewrites" },
    "help": { short: "h", help: "Show this help" },
    "version": { short: "V", help: "Show the version" },
  },
  "For jute validate": {
    "rules": {
      value: "FILE",
      repeats: true,
      help: "Only the Schematron rules in this file, such as a RELAX NG grammar",
    },
    "root": { value: "NAME", help: "The element that each file must have as its root" },
    "phase": { value: "NAME", help: "The phase of the Schematron rules" },
    "svrl": { help: "Also print the report of the rules in SVRL, or write it to --output" },
    "max-errors": { value: "N", help: "Stop a file after this many errors; 100 by default" },
    "schema-locations": { help: "Follow xsi:schemaLocation for the namespaces that the schema lacks" },
  },
  "For jute xpath": {
    "namespace": { value: "PREFIX=URI", repeats: true, help: "Bind a prefix, or with =URI the default namespace" },
  },
  "For jute bundle": {
    "include": { value: "FILE", repeats: true, help: "Also hold this file or folder, for names that a run computes" },
    "standalone": { help: "Import nothing: hold the part of Jute that the bundle uses" },
    "keep": { value: "FEATURE", repeats: true, help: "With --standalone, also hold this part, such as dom or all" },
    "engine": { value: "SPECIFIER", help: "Where the module imports Jute from" },
  },
} as const satisfies Record<string, Record<string, Flag>>;

type Groups = typeof FLAG_GROUPS;
type AllFlags =
  & Groups["Input and output"]
  & Groups["Schemas"]
  & Groups["Parameters and entry points"]
  & Groups["Batches"]
  & Groups["Safety"]
  & Groups["Development"]
  & Groups["For jute validate"]
  & Groups["For jute xpath"]
  & Groups["For jute bundle"];

/** The value of every flag. It is plain data, so that it can be sent to a worker. */
export type Flags = {
  readonly [Name in keyof AllFlags]: AllFlags[Name] extends { repeats: true } ? readonly string[]
    : AllFlags[Name] extends { value: string } ? string | undefined
    : boolean;
};

export const FLAGS: ReadonlyMap<string, Flag> = new Map(
  Object.values(FLAG_GROUPS).flatMap((group) => Object.entries<Flag>(group)),
);

/** Whether the command line has a flag. */
export function isGiven(flags: Flags, name: string): boolean {
  const value = flags[name as keyof Flags];
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** The flag for each of the library's limits. */
export const LIMIT_FLAGS = {
  milliseconds: "max-time",
  outputBytes: "max-output",
  sourceBytes: "max-source",
  depth: "max-depth",
  nesting: "max-nesting",
  recursion: "max-recursion",
  entityExpansion: "max-expansion",
} as const;

export function limitsFrom(flags: Flags): Limits {
  const given = Object.entries(LIMIT_FLAGS).filter(([, flag]) => flags[flag] !== undefined);
  const lifted = flags["no-input-limits"]
    ? { depth: Number.MAX_SAFE_INTEGER, entityExpansion: Number.MAX_SAFE_INTEGER }
    : {};
  return { ...lifted, ...Object.fromEntries(given.map(([limit, flag]) => [limit, Number(flags[flag])])) };
}

/** The name and value of `NAME=VALUE`. The namespace of a name may hold an equals sign, and may lack its `Q`. */
export function splitAssignment(text: string): [name: string, value: string] | undefined {
  const match = /^(?:Q?(\{[^{}]*\}))?([^={}\s/\\]+)=(.*)$/s.exec(text);
  return match ? [match[1] ? `Q${match[1]}${match[2]}` : match[2], match[3]] : undefined;
}
