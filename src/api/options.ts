/** The options of the public functions. */
import type { ForEach } from "../expressions/control/for_each.ts";
import type { TryCatch } from "../expressions/control/try_catch.ts";
import type { TracePoint } from "../dynamic_context/tracing.ts";
import type { DialectName } from "../model/dialect.ts";
import type { XsltError } from "../model/error.ts";
import type { Limits } from "../model/limits.ts";
import type { Optimizer } from "../optimizer/optimizer.ts";
import type { StyleElementClass } from "../stylesheet/style_element.ts";
import type { ChunkResolver } from "../xml/resolver.ts";
import type { ExtensionFunction } from "./values/extension_functions.ts";
import type { ResultDocument } from "./running/result.ts";
import type { Stylesheet } from "./running/stylesheet.ts";
import type { XmlNode } from "./values/xml_node.ts";
import type { XmlDtd } from "./schemas/xml_dtd.ts";
import type { XmlSchema } from "./schemas/xml_schema.ts";
import type { Tracer } from "./tracing/tracer.ts";

/**
 * Values for parameters or variables, by name: `local` or `Q{uri}local`. They are `any` because only then can an object
 * whose type is an interface be given.
 */
// deno-lint-ignore no-explicit-any
export type Params = Readonly<Record<string, any>>;

/** The options of every function that may read a resource. */
export interface ReadOptions {
  /** The URI of the stylesheet or of the source, against which relative URIs in it are resolved. */
  readonly baseUri?: string | URL;
  /** The only way in which anything else is read. A run inherits the resolver of its compilation. */
  readonly resolver?: ChunkResolver;
  /** Bounds on time, input, output and nesting. A run inherits each one from its compilation. */
  readonly limits?: Limits;
  /** Called with each warning. A run inherits the callback of its compilation. */
  readonly onWarning?: (warning: XsltError) => void;
}

/** The options of `compile`. */
export interface CompileOptions extends ReadOptions {
  /**
   * The processor whose behaviour the stylesheet relies on; `"standard"` is XSLT 3.0 to the letter. With no dialect, a
   * stylesheet whose modules all say 1.0 gets the results of XSLT 1.0, and mistakes that libxslt ignores are warnings.
   */
  readonly dialect?: DialectName;
  /** Values for static parameters. */
  readonly staticParams?: Params;
  /** Library packages, in any order: the URIs of their sources, or compiled ones. */
  readonly packages?: readonly (string | URL | Stylesheet)[];
  /**
   * Schemas whose components are in scope, and that `xsl:import-schema` takes a namespace from before it reads anything.
   * A library that will be handed typed nodes needs the option, even as `[]`.
   */
  readonly schemas?: readonly XmlSchema[];
  /** Extension functions by name, `Q{uri}local`; several for a name that has several arities. */
  readonly functions?: Readonly<Record<string, ExtensionFunction | readonly ExtensionFunction[]>>;
  /** Extension instructions by name, `Q{uri}local`. */
  readonly instructions?: Readonly<Record<string, StyleElementClass>>;
  /** Subclasses for the compiler to build in place of its own. */
  readonly expressions?: { readonly TryCatch?: typeof TryCatch; readonly ForEach?: typeof ForEach };
  /** A subclass of `Optimizer` or an instance of one, or `false` for no rewrites. */
  readonly optimizer?: Optimizer | (new () => Optimizer) | false;
  /** Allows the parts of XSLT 4.0 that Jute has in modules that declare another version. */
  readonly xslt40?: boolean;
  /** Checks `xsl:assert` instructions, which by default are skipped. */
  readonly assertions?: boolean;
  /** Compiles the body of a template only when it is first used. Its static errors then end that run. */
  readonly lazy?: boolean;
  /**
   * Whether a construct that is declared streamable, but is not, runs in memory with a warning that gives the reason.
   * True by default; false makes it the error XTSE3430.
   */
  readonly streamingFallback?: boolean;
  /**
   * Makes each template, function, instruction and branch report to the `tracer` of a run, which slows the run.
   * With `"calls"` only templates and functions do.
   */
  readonly tracing?: boolean | "calls";
  /** With `tracing`, called once for each construct that can report, as it is compiled. */
  readonly onTracePoint?: (point: TracePoint) => void;
  /** @internal Replaces `xi:include` elements in stylesheet modules. */
  readonly xincludeModules?: boolean;
  /**
   * @internal The default `lang` of an `xsl:sort` that has no language and no collation, since browsers sort by
   * language.
   */
  readonly sortLanguage?: string;
}

/** What an `xsl:message` instruction produced. */
export interface Message {
  /** Its string value. */
  readonly text: string;
  /** Its content, as a document node. */
  readonly content: XmlNode;
  /** Whether it ends the run. */
  readonly terminate: boolean;
  /** Its `error-code`, in the form of `XsltError.code`. */
  readonly code: string;
  /** The URI of the module that the instruction is in. */
  readonly module: string | undefined;
  /** The line of the instruction. */
  readonly line: number | undefined;
  /** The same as `text`. */
  toString(): string;
}

/** The options of `parseXml`. */
export interface ParseOptions extends ReadOptions {
  /** Lets documents load external DTDs and entities through the resolver. Stylesheet modules always may. */
  readonly externalEntities?: boolean;
  /** Replaces `xi:include` elements in documents with what they name, read through the resolver. */
  readonly xinclude?: boolean;
  /**
   * Validates each document that is parsed against a DTD, from `ownDtd` or `compileDtd`. An invalid one is the error
   * FODC0002, whose `errors` each have a `ValidationError` as their `cause`.
   */
  readonly dtd?: XmlDtd;
  /** @internal Which whitespace-only text documents lose, besides what the stylesheet strips. */
  readonly strip?: "all" | "ignorable" | "none";
  /** @internal Leaves out the attributes that a DTD gives by default. */
  readonly omitsDefaults?: boolean;
  /** @internal Lets the functions that make strings give the control characters of XML 1.1. */
  readonly allowsControls?: boolean;
}

/** The options that a transformation and an XPath evaluation share. */
export interface RunOptions extends ParseOptions {
  /** What a source given as text or bytes is written in; XML by default. */
  readonly sourceFormat?: "xml" | "json";
  /** Validates the source against the schemas that are given or imported; `"lax"` passes over what they do not declare. */
  readonly validation?: "strict" | "lax";
  /** @internal Makes each error that the validation of a result finds a warning. */
  readonly warnsOfInvalidResults?: boolean;
  /** The variables that `fn:environment-variable` can see. There are none by default. */
  readonly environment?: Readonly<Record<string, string>>;
  /** The URIs in a collection, or undefined if there is none such. The default collection has no URI. */
  readonly collections?: (uri: string | undefined) => readonly string[] | undefined;
  /** What `fn:current-dateTime` gives. */
  readonly now?: Date;
  /** The implicit time zone in minutes east of UTC; the system's by default. */
  readonly timezone?: number;
  /** Called for each `fn:trace`. */
  readonly onTrace?: (items: unknown[], label: string | undefined) => void;
}

/** The options of a transformation. */
export interface TransformOptions extends RunOptions {
  /** Values for stylesheet parameters. */
  readonly params?: Params;
  /** The template to start with. With no source and no other entry point it is `xsl:initial-template`. */
  readonly initialTemplate?: string;
  /** The mode to start in: a name, `#default` or `#unnamed`. */
  readonly initialMode?: string;
  /** The public function to start with: its name, or its name and arguments. */
  readonly initialFunction?: string | { readonly name: string; readonly args?: readonly unknown[] };
  /** Parameters for the first template. */
  readonly templateParams?: Params;
  /** Tunnel parameters for the first template. */
  readonly tunnelParams?: Params;
  /** The URI of the principal result, against which those of secondary results are resolved. */
  readonly baseOutputUri?: string | URL;
  /** Overrides `xsl:output`, in its own spelling: `{ method: "xml", "omit-xml-declaration": "yes" }`. */
  readonly output?: Readonly<Record<string, string | boolean | number>>;
  /** Keeps each result as `items` and as a `document`, and serializes it only if asked. */
  readonly raw?: boolean;
  /**
   * About how many bytes of a streamed document are parsed at a time; 65,536 by default. An element that ends within
   * them is built whole. If this option is given, any larger source is streamed where that is safe. With 0, every
   * element is streamed.
   */
  readonly streamWindow?: number;
  /** Called with the bytes of the principal result, piece by piece if a document is streamed. The result is then empty. */
  readonly onOutput?: (bytes: Uint8Array) => void;
  /** Called with each secondary result as it is finished. The result then has no `documents`. */
  readonly onResultDocument?: (uri: string, result: ResultDocument) => void;
  /** Called for each `xsl:message`. Without it, messages are dropped. */
  readonly onMessage?: (message: Message) => void;
  /** Watches the run. The stylesheet must have been compiled with `tracing`. */
  readonly tracer?: Tracer;
}

/** The options of `evaluate`. */
export interface EvaluateOptions
  extends RunOptions, Pick<CompileOptions, "functions" | "expressions" | "optimizer" | "xslt40"> {
  /** As for `compile`. `"libxslt"` evaluates the expression as XPath 1.0. */
  readonly dialect?: DialectName;
  /** Schemas whose components are in scope, and that `validation` uses. */
  readonly schemas?: readonly XmlSchema[];
  /** The variables that the expression can read. */
  readonly variables?: Params;
  /** URIs by prefix, besides xs, fn, math, map, array and err. The prefix "" gives the default element namespace. */
  readonly namespaces?: Readonly<Record<string, string>>;
}
