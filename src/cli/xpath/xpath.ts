/** `jute xpath EXPRESSION FILE...` */
import { compile, compileXPath, evaluateValue, parseXml, type Stylesheet, XsltError } from "../../../mod.ts";
import { hostProcess } from "../../host/host.ts";
import { folderUri, shown, uriOf } from "../../host/paths.ts";
import { FLAG_GROUPS, FLAGS, type Flags, isGiven, limitsFrom } from "../arguments/flags.ts";
import { parameterNames } from "../arguments/parameter_names.ts";
import { classified, CommandError, Exit, usageError } from "../command_error.ts";
import { DiagnosticPrinter } from "../diagnostics.ts";
import { print, STANDARD_STREAMS, usesColor } from "../process/streams.ts";
import type { Input } from "../reading/input.ts";
import { ResourceReader, standardInputUri } from "../reading/reader.ts";
import { decodeStart, namespacesOf, rootElementOf } from "../reading/root_element.ts";
import { sourcesIn } from "../running/plan.ts";
import { type Extensions, loadPlugins } from "../running/plugins.ts";
import { Session } from "../running/session.ts";
import { type Query, stylesheetFor } from "./query.ts";

/** What messages call the expression. */
const EXPRESSION = "expression";

/** The flags that have an effect here. The others are about a stylesheet or its results, and are refused. */
const USED: ReadonlySet<string> = new Set([
  ...Object.keys({ ...FLAG_GROUPS["For jute xpath"], ...FLAG_GROUPS["Safety"] }),
  ...["source", "json", "html-source", "source-encoding", "xinclude", "search-path", "catalog", "no-dtd", "strip"],
  ...["no-dtd-defaults", "xml11", "plugin", "param", "string-param", "xpath-param", "now", "xslt40"],
  ...["trace-reads", "fatal-warnings", "time", "quiet", "no-cache"],
]);

/** Prints the value of an expression for each file. Returns the exit code of the first failure, or else EMPTY or OK. */
export async function xpath(flags: Flags, [expression, ...files]: readonly string[]): Promise<number> {
  if (expression === undefined) usageError("Give an expression: jute xpath EXPRESSION FILE...");
  const unsuited = [...FLAGS.keys()].find((name) => !USED.has(name) && isGiven(flags, name));
  if (unsuited) usageError(`jute xpath does not take --${unsuited}`);
  const operands = [...flags.source, ...files].map(uriOf);
  const named = operands.flatMap((uri) => sourcesIn(uri, ".xml"));
  const sources = named.length > 0 ? named : [readsStandardInput(expression) ? standardInputUri() : undefined];
  const reader = new ResourceReader(flags, STANDARD_STREAMS);
  const queries = new Queries(expression, flags, reader, await loadPlugins(flags, reader));
  const namesFiles = named.some((uri, i) => i > 0 || uri !== operands[i]);
  const exitCodes: number[] = [];
  for (const [i, source] of sources.entries()) {
    const name = namesFiles && source !== undefined ? shown(source) : undefined;
    if (flags.json && name !== undefined) print(`${i === 0 ? "{" : ",\n"}${JSON.stringify(name)}: `);
    exitCodes.push(await queries.answer(source, name));
  }
  if (flags.json) print(namesFiles ? "}\n" : "\n");
  return exitCodes.find((code) => code !== Exit.OK && code !== Exit.EMPTY) ?? Math.min(...new Set(exitCodes));
}

/** Whether to read a source when none is named. An expression that can do without one does not wait for it. */
function readsStandardInput(expression: string): boolean {
  if (hostProcess.stdin.isTerminal()) return false;
  try {
    evaluateValue(expression);
    return false;
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return STANDARD_STREAMS.input().head.length > 0;
  }
}

/** What an input is written in, by its name or else by how it starts. */
function formatOf({ uri, head }: Input): "xml" | "json" | "html" {
  const start = decodeStart(head.subarray(0, 2000)).trimStart();
  if (/\.json(\.gz)?$/i.test(uri) || /^[[{]/.test(start)) return "json";
  const looksLikeHtml = /\.html?(\.gz)?$/i.test(uri) || /^(<!--.*?-->\s*)*<!doctype\s+html\s*>/is.test(start);
  return looksLikeHtml ? "html" : "xml";
}

/**
 * The namespaces of an XML source's outermost element. If there is none to be found, the source's fault is reported,
 * and not that the expression's prefixes are unbound.
 */
function rootNamespacesOf({ uri, head, isWhole }: Input): Query["namespaces"] {
  try {
    const options = { baseUri: uri, resolver: () => "", externalEntities: true };
    const parsed = () => isWhole ? parseXml(head, options).children.find(({ kind }) => kind === "element") : undefined;
    return namespacesOf(rootElementOf(head) ?? parsed());
  } catch (error) {
    throw classified(error, Exit.INPUT, uri);
  }
}

/** Evaluates one expression on one source after another. */
class Queries {
  /** The compiled query for each set of namespaces and kind of source. */
  private readonly compiled = new Map<string, Stylesheet>();
  private readonly diagnostics: DiagnosticPrinter;

  constructor(
    private readonly expression: string,
    private readonly flags: Flags,
    private readonly reader: ResourceReader,
    private readonly extensions: Extensions,
  ) {
    const text = new TextEncoder().encode(expression);
    this.diagnostics = new DiagnosticPrinter(usesColor(), (uri) => uri === EXPRESSION ? text : reader.quotable(uri));
  }

  /**
   * Prints the value for one source, and returns the exit code. In JSON that is an array, even after a failure.
   * @param name What to put in front of each line.
   */
  async answer(source: string | undefined, name: string | undefined): Promise<number> {
    const { flags, reader } = this;
    let isEmpty = true;
    const output = (bytes: Uint8Array): boolean => {
      // In JSON each item has a comma before it, which the first must lose.
      const rest = flags.json && isEmpty ? bytes.subarray(1) : bytes;
      isEmpty &&= bytes.length === 0;
      return STANDARD_STREAMS.output(rest);
    };
    if (flags.json) print("[");
    try {
      const input = source === undefined ? undefined : await reader.open(source, "source");
      const format = flags["html-source"] ? "html" : input && formatOf(input);
      const before = flags.json ? ",\n  " : name === undefined ? "" : `${name}:`;
      const strings = [...flags["string-param"], `Q{urn:jute}before=${before}`];
      const own = { ...flags, json: format === "json", "html-source": format === "html", "string-param": strings };
      const session = new Session(own, { ...STANDARD_STREAMS, output }, usesColor(), reader);
      const ofRoot = input && format === "xml" ? rootNamespacesOf(input) : {};
      const sheet = this.stylesheet(ofRoot, format === "json");
      session.stylesheets.provide(EXPRESSION, Promise.resolve(sheet));
      const { exitCode, error = "" } = await session.perform({ source, folder: folderUri(uriOf(".")) }, EXPRESSION);
      STANDARD_STREAMS.log(error);
      return exitCode === Exit.OK && isEmpty ? Exit.EMPTY : exitCode;
    } catch (error) {
      const { text, exitCode } = this.diagnostics.failure(error);
      STANDARD_STREAMS.log(text);
      return exitCode;
    } finally {
      reader.close(source);
      if (flags.json) print(isEmpty ? "]" : "\n]");
    }
  }

  private stylesheet(ofRoot: Query["namespaces"], isSourceJson: boolean): Stylesheet {
    const { expression, flags } = this;
    const given = flags.namespace.map((text) => text.split(/=(.*)/s, 2));
    const namespaces = { ...ofRoot, ...Object.fromEntries(given) };
    const key = JSON.stringify([namespaces, isSourceJson]);
    const known = this.compiled.get(key);
    if (known) return known;
    const variables = [...new Set(parameterNames(flags))];
    const options = { ...this.extensions, limits: limitsFrom(flags), xslt40: flags.xslt40 };
    const baseUri = folderUri(uriOf("."));
    const query = { xpath: expression, namespaces, variables, baseUri, isSourceJson, asJson: flags.json };
    try {
      // Compiled alone, the expression gets errors that point into it and not into the stylesheet around it.
      compileXPath(expression, { ...options, namespaces, variables });
      const sheet = compile(stylesheetFor(query), options);
      this.compiled.set(key, sheet);
      return sheet;
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      const location = { module: EXPRESSION, line: error.line, column: error.column };
      throw new CommandError(Exit.STATIC, EXPRESSION, new XsltError(error.code, error.description, { location }));
    }
  }
}
