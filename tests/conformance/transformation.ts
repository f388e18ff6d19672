/** Running a case of the XSLT catalogs, and offering its results to the assertions. */
import { fnTransform } from "../../src/api/compiling/fn_transform.ts";
import { xpointer } from "../../src/api/input/xpointer.ts";
import type { Executable, Invocation, Results } from "../../src/invocation/executable.ts";
import type { SuppliedParameters } from "../../src/instructions/components/global_variable.ts";
import type { Delivered } from "../../src/instructions/results/result_set.ts";
import { XsltError } from "../../src/model/error.ts";
import { INITIAL_TEMPLATE, UNNAMED_MODE } from "../../src/model/names/reserved_names.ts";
import { head, type Item, type Sequence } from "../../src/model/sequence.ts";
import { XdmNode } from "../../src/model/tree/node.ts";
import { Optimizer } from "../../src/optimizer/optimizer.ts";
import { Run } from "../../src/dynamic_context/run.ts";
import type { RunSettings } from "../../src/dynamic_context/run_settings.ts";
import type { InScopeSchema } from "../../src/validation/xsd/typed_nodes/in_scope.ts";
import type { Schema } from "../../src/validation/xsd/components/schema.ts";
import { rivalsOf } from "../../src/api/tracing/rivals.ts";
import { runTracer } from "../../src/api/tracing/tracer.ts";
import { compileExecutable } from "../../src/stylesheet/loading/compile_executable.ts";
import { fetchModule } from "../../src/stylesheet/loading/module_source.ts";
import { outcomeOf, type Subject } from "./assertions.ts";
import type { CatalogCase, Entry } from "./catalog.ts";
import { Awaited, throughExport, withThreads } from "./detours.ts";
import { asksForXml11 } from "./claims.ts";
import { contentOf, documentOf, schemaOf, settingsFor, uriOf, validationOf } from "./environment.ts";
import { Delays } from "./resuming.ts";
import { standIn } from "./stand_ins.ts";
import type { RunOptions } from "./suite.ts";
import { evaluate, withStandardPrefixes } from "./xpath.ts";

type Delivery = Invocation["delivery"];

/** A verdict must not change with the day on which it is reached. */
export const NOW = Date.UTC(2026, 5, 15, 12);

const isSecondary = (module: Entry) => module.get("role") === "secondary";

export class Transformation implements Subject {
  /** The URIs that the resolver was asked for in vain. */
  readonly notFound: string[] = [];
  /** Whether a worker has evaluated any item. */
  isShared = false;
  private readonly test: Entry;
  private readonly settings: RunSettings;
  private readonly seenMessages: XdmNode[] = [];
  private readonly seenWarnings: XsltError[] = [];
  private executable: Executable | undefined;
  /** Assertions ask for a tree or for its serialization, which are different paths through the engine. */
  private readonly outcomes = new Map<Delivery, Results | XsltError>();

  constructor(private readonly testCase: CatalogCase, private readonly options: RunOptions & { version4: boolean }) {
    this.test = testCase.entry.first("test")!;
    const offered = settingsFor(testCase.environment);
    this.settings = {
      now: NOW,
      allowsControls: asksForXml11(testCase.dependencies),
      ...offered,
      resolver: (uri, kind) => offered.resolver!(uri, kind) ?? this.inPlaceOf(uri),
      xinclude: this.source?.flag("xinclude") ? xpointer(undefined) : undefined,
      transform: fnTransform,
      onMessage: ({ content }) => this.seenMessages.push(content),
      onWarning: (warning) => this.seenWarnings.push(warning),
    };
  }

  value(): Sequence {
    return this.subjectFor((results) => results.principal).value();
  }

  serialized(): string {
    return this.subjectFor((results) => results.principal).serialized();
  }

  get serializes(): boolean {
    return this.all("output")[0]?.flag("serialize") ?? false;
  }

  /** What the stylesheet has in scope, for assertions about types. */
  get schema(): InScopeSchema | undefined {
    return this.executable?.compiled.schema;
  }

  messages(): readonly XdmNode[] {
    outcomeOf(() => this.value());
    return this.seenMessages;
  }

  warnings(): readonly XsltError[] {
    this.value();
    return this.seenWarnings;
  }

  resultDocument(uri: string): Subject | undefined {
    const absolute = new URL(uri, this.baseOutputUri).href;
    if (!this.results(this.unserialized).secondary.has(absolute)) return undefined;
    return this.subjectFor((results) => results.secondary.get(absolute)!);
  }

  /** The elements of a kind in the case's `test` and in its environment. */
  all(kind: string): Entry[] {
    return [...this.test.all(kind), ...this.testCase.environment?.all(kind) ?? []];
  }

  private inPlaceOf(uri: string): string | undefined {
    const file = this.all("source").find((source) => source.get("uri") && uriOf(source) === uri)?.file?.href ?? uri;
    this.notFound.push(file);
    return this.options.standsIn ? standIn(file) : undefined;
  }

  private subjectFor(pick: (results: Results) => Delivered): Subject {
    return {
      value: () => pick(this.results(this.unserialized)).value!,
      serialized: () => pick(this.results("serialized")).serialized!.output,
    };
  }

  private get unserialized(): Delivery {
    return this.all("output")[0]?.flag("tree") === false ? "raw" : "document";
  }

  private get baseOutputUri(): string | undefined {
    const file = this.all("output")[0]?.get("file") ?? `results/${this.testCase.entry.get("name")}.xml`;
    return file === "#absent" ? undefined : new URL(file, this.test.base).href;
  }

  private get source(): Entry | undefined {
    return this.all("source").find((source) => source.get("role") === ".");
  }

  private results(delivery: Delivery): Results {
    if (!this.outcomes.has(delivery)) this.outcomes.set(delivery, outcomeOf(() => this.run(delivery)));
    const outcome = this.outcomes.get(delivery)!;
    if (outcome instanceof XsltError) throw outcome;
    return outcome;
  }

  private compile(): Executable {
    const settings = {
      ...this.settings,
      assertions: !this.testCase.dependencies.some(({ type, satisfied }) => type === "enable_assertions" && !satisfied),
      streamingFallback: this.testCase.dependencies.some(({ value, satisfied }) =>
        value === "streaming-fallback" && satisfied
      ),
      dialect: "standard" as const,
      version4: this.options.version4,
      tracing: this.options.tracing,
      forcedThreads: this.options.threads ? 2 : undefined,
      optimizer: this.options.optimize ? new Optimizer() : undefined,
      staticParameters: this.parameters(true),
      schemas: this.schemas(),
    };
    const libraries = this.all("package").filter(isSecondary).map((library) => {
      const uri = library.file!.href;
      const outermost = fetchModule(uri, settings);
      const name = outermost.attribute("name") ?? library.get("uri");
      return {
        uri,
        outermost,
        name,
        version: outermost.attribute("package-version") ?? library.get("package-version"),
      };
    });
    const uri = this.principalModule();
    const executable = compileExecutable(fetchModule(uri, settings), uri, settings, libraries);
    return this.options.exports ? throughExport(executable) : executable;
  }

  /** The environment's schemas, which a user would give with the stylesheet. The others are only imported by those. */
  private schemas(): Schema[] | undefined {
    const { environment } = this.testCase;
    if (!environment?.first("schema")) return this.all("source").some(validationOf) ? [] : undefined;
    return [schemaOf(environment, (schema) => !isSecondary(schema))];
  }

  private principalModule(): string {
    const module = [...this.test.all(), ...this.testCase.environment?.all() ?? []]
      .find((entry) => (entry.kind === "stylesheet" || entry.kind === "package") && !isSecondary(entry));
    if (module) return module.file!.href;
    const href = evaluate(
      `/processing-instruction(xml-stylesheet)[1] ! replace(., '^.*href=.([^"'']*).*$', '$1', 's')`,
      {
        item: documentOf(this.source!),
      },
    );
    return new URL(String(head(href)), this.source!.file).href;
  }

  /** All that a run of the case needs. */
  prepare(delivery: Delivery): { executable: Executable; run: Run; invocation: Invocation; delays: Delays } {
    const executable = this.executable ??= this.compile();
    const delays = new Delays(this.settings.resolver!);
    const run = new Run({
      ...this.settings,
      resolver: delays.resolver,
      openDocument: (uri) => delays.open(uri),
      streamWindow: this.options.window,
      tracer: this.options.tracing ? runTracer({ enter: this.options.onDetour, choose: rivalsOf }) : undefined,
      validation: validationOf(this.source),
    });
    for (const other of this.all("source").filter((source) => source !== this.source && validationOf(source))) {
      const validating = new Run({ ...this.settings, validation: validationOf(other) });
      run.documents.register(uriOf(other), executable.source(contentOf(other), uriOf(other), validating));
    }
    const [template, mode, initialFunction] = ["template", "mode", "function"].map((it) =>
      this.test.first(`initial-${it}`)
    );
    const source = mode?.get("select") === undefined ? this.unreadSource : undefined;
    const item = source ? undefined : this.contextItem(executable, run);
    const modeName = mode?.get("name");
    const localParameters = (tunnel: boolean) =>
      new Map(
        (template ?? mode)?.all("param").filter((param) => (param.flag("tunnel") ?? false) === tunnel)
          .map((param) => [param.qname!.key, this.select(param)]),
      );
    const invocation = {
      source,
      globalContextItem: item,
      selection: mode?.get("select") === undefined ? item : this.select(mode),
      parameters: this.parameters(false),
      initialTemplate: template && (template.qname ?? INITIAL_TEMPLATE),
      initialMode: modeName === "#unnamed" ? UNNAMED_MODE : modeName === "#default" ? modeName : mode?.qname,
      initialFunction: initialFunction && {
        name: initialFunction.qname!,
        args: initialFunction.all("param").map((param) => this.select(param)),
      },
      templateParameters: localParameters(false),
      tunnelParameters: localParameters(true),
      baseOutputUri: this.baseOutputUri,
      delivery,
    };
    return { executable, run, invocation, delays };
  }

  private run(delivery: Delivery): Results {
    const { executable, run, invocation, delays } = this.prepare(delivery);
    if (!this.options.threads) return delays.run(executable, run, invocation, this.options.resumes);
    const outcome = withThreads(executable, run, invocation, (turns) => this.isShared ||= turns > 0);
    throw new Awaited(outcome.then((results) => this.outcomes.set(delivery, results)));
  }

  /** The principal source, if it is a plain file that the run can read in its own way. */
  private get unreadSource(): Invocation["source"] {
    const { source } = this;
    if (!source?.file || source.get("select") !== undefined || source.get("uri") !== undefined) return undefined;
    return { content: contentOf(source), uri: source.file.href };
  }

  private contextItem(executable: Executable, run: Run): Item | undefined {
    const { source } = this;
    if (!source) return undefined;
    const hasContent = source.file !== undefined || source.first("content") !== undefined;
    // Inline content has the catalog's base URI, but is not the document that stands there.
    const input = !hasContent ? undefined : source.file ? contentOf(source) : documentOf(source);
    const document = input === undefined
      ? undefined
      : executable.source(input, source.file?.href ?? uriOf(source), run);
    if (document && source.get("uri")) run.documents.register(uriOf(source), document);
    const item = source.get("select") === undefined ? document : head(this.select(source, document));
    return !hasContent && item instanceof XdmNode ? executable.source(item, undefined, run) : item;
  }

  private parameters(isStatic: boolean): SuppliedParameters {
    const params = this.all("param").filter((param) => (param.flag("static") ?? false) === isStatic);
    return new Map(params.toReversed().map((param) => [param.qname!.key, () => this.select(param)]));
  }

  private select(entry: Entry, item?: Item): Sequence {
    const namespaces = withStandardPrefixes(entry.node.namespaces);
    return evaluate(entry.get("select")!, { run: new Run(this.settings), item, namespaces, baseUri: entry.base.href });
  }
}
