/** Runs a compiled package with the engine's own types. The public API and `fn:transform` are built on this layer. */
import { Body } from "../expressions/body.ts";
import { converterFor } from "../expressions/conversion/value_converter.ts";
import { Literal } from "../expressions/literal.ts";
import { resumable } from "../expressions/resumable/resumable.ts";
import { GlobalContext, type SuppliedParameters } from "../instructions/components/global_variable.ts";
import type { Package } from "../instructions/components/package.ts";
import type { UserFunction } from "../instructions/components/user_function.ts";
import { UserFunctionCall } from "../instructions/components/user_function_call.ts";
import { streamedDocument } from "../instructions/control/streamed_source.ts";
import { type Delivered, type ResultForm, ResultSet } from "../instructions/results/result_set.ts";
import { exhaustion, fail } from "../model/error.ts";
import type { Receiver } from "../model/events/receiver.ts";
import type { QName } from "../model/names/qname.ts";
import { INITIAL_TEMPLATE } from "../model/names/reserved_names.ts";
import { head, type Item, type Sequence } from "../model/sequence.ts";
import { didYouMean } from "../model/suggestion.ts";
import type { Task } from "../model/task.ts";
import { ELEMENT } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import { ONE, SequenceType } from "../model/types/sequence_type.ts";
import { type Component, Linkage } from "../dynamic_context/component.ts";
import { Context, NO_FRAME } from "../dynamic_context/context.ts";
import type { Run } from "../dynamic_context/run.ts";
import { StreamedDocument } from "../dynamic_context/streams/streamed_document.ts";
import { retryAfterWaits, runNow } from "../dynamic_context/tasks/drivers.ts";
import { type Parameters, XsltState } from "../dynamic_context/xslt_state.ts";
import type { Validation } from "../validation/xsd/typed_nodes/validation.ts";
import type { OutputParameters } from "../serialize/parameters/parameters.ts";
import { explainStreaming } from "../streaming/explain.ts";
import { isChunk } from "../xml/chunks/joining.ts";
import { parseDocument } from "../xml/parse.ts";
import { stripDocument, stripTypes } from "../xml/strip_space.ts";
import { applyInitialMode, callInitialTemplate, initialMode } from "./entry_points.ts";
import { bySize, canStream, peekAt, type UnreadSource } from "./principal_source.ts";
import { explainProjection, mayProject, projectOrRead } from "./projection.ts";
import { warnOfSourceNamespace } from "./source_namespace.ts";
import { type Summary, summaryOf } from "./summary.ts";

/** How one run is started (XSLT 2.3). */
export interface Invocation {
  /** A document to be both the global context item and the initial match selection. */
  readonly source?: UnreadSource;
  readonly globalContextItem?: Item;
  /** The initial match selection. */
  readonly selection?: Sequence;
  readonly parameters?: SuppliedParameters;
  readonly initialTemplate?: QName;
  /** `UNNAMED_MODE` for the unnamed mode. */
  readonly initialMode?: QName | "#default";
  readonly initialFunction?: { readonly name: QName; readonly args: readonly Sequence[] };
  readonly templateParameters?: Parameters;
  readonly tunnelParameters?: Parameters;
  readonly baseOutputUri?: string;
  readonly delivery: ResultForm;
  /** Serialization parameters that override the stylesheet's. */
  readonly output?: OutputParameters;
  readonly onOutput?: ResultSet["onOutput"];
  readonly onResult?: ResultSet["onResult"];
}

export interface Results {
  readonly principal: Delivered;
  /** The secondary results, by absolute URI. */
  readonly secondary: Map<string, Delivered>;
}

const NO_PARAMETERS: Parameters = new Map();

/** A top-level package, linked with the packages that it uses. */
export class Executable {
  private readonly linkage = new Linkage();
  private readonly state: XsltState = XsltState.INITIAL.with({ linkage: this.linkage });

  constructor(readonly compiled: Package, readonly summary: Summary = summaryOf(compiled)) {}

  /** A source as this stylesheet sees it, with whitespace stripped. `document()` of its URI then gives the same nodes. */
  source(input: string | Uint8Array | XdmNode, uri: string | undefined, run: Run): XdmNode {
    const { stripSpace, stripsTypes } = this.compiled;
    const { settings } = run;
    const validation = this.validationOf(run);
    const options = { baseUri: uri, documentUri: uri, allocate: run.loopSharer?.allocate, ...settings };
    let node: XdmNode;
    if (validation && (!(input instanceof XdmNode) || input.kind <= ELEMENT)) {
      const untyped = input instanceof XdmNode ? input : parseDocument(input, options);
      node = validation.source(untyped, stripsTypes ? undefined : stripSpace);
    } else node = input instanceof XdmNode ? input : parseDocument(input, { ...options, stripSpace });
    if (stripsTypes) node = stripTypes(node);
    if (stripSpace && (validation ? stripsTypes : input instanceof XdmNode)) node = stripDocument(node, stripSpace);
    const { documentUri } = node.tree;
    if (documentUri !== undefined) run.documents.register(documentUri, node.root);
    return node;
  }

  private validationOf({ settings: { validation } }: Run): Validation | undefined {
    if (!validation) return undefined;
    return this.compiled.schema?.validation(validation) ??
      fail("XTTE1512", "There is no schema to validate the source against. Compile with one, or use xsl:import-schema");
  }

  run(run: Run, invocation: Invocation): Results {
    return runNow(run, this.resume(run, invocation));
  }

  /** Runs the transformation as a task, which can pause. */
  *resume(run: Run, invocation: Invocation): Task<Results> {
    const { source, baseOutputUri, parameters } = invocation;
    const globals = GlobalContext.of(run);
    const state = baseOutputUri === undefined ? this.state : this.state.with({ outputUri: baseOutputUri });
    const context = new Context(run, NO_FRAME, state);
    try {
      const { abstract } = this.summary;
      if (abstract) fail("XTSE3080", `The package cannot be run, because its ${abstract} is abstract`);
      if (parameters) globals.parameters = parameters;
      if (!source) return yield* this.produce(invocation, context);
      const read = yield* this.read(source, invocation, context);
      const document = read instanceof StreamedDocument ? read : undefined;
      const node = document ? yield* document.start() : read as XdmNode;
      // Global variables see no more than the start of a streamed document.
      const globalContextItem = new XdmNode(node.tree, node.row);
      return yield* this.produce({ ...invocation, selection: node, globalContextItem }, context, document);
    } catch (error) {
      throw exhaustion(error) ?? error;
    } finally {
      run.documents.close();
    }
  }

  /** Opens a large source for streaming where that is safe, and otherwise projects or parses it. */
  private *read(source: UnreadSource, invocation: Invocation, context: Context): Task<XdmNode | StreamedDocument> {
    const { run } = context;
    const { compiled } = this;
    const { uri } = source;
    const content = yield* bySize(source, run);
    const { initialTemplate, initialFunction, initialMode: name, delivery } = invocation;
    if (isChunk(content)) return yield* retryAfterWaits(run, () => this.source(content, uri, run));
    const opened = mayProject(run) ? yield* peekAt(content, run) : { chunks: content };
    if (!initialTemplate && !initialFunction) {
      const mode = initialMode(compiled, name === "#default" ? undefined : name);
      if (canStream(compiled, mode, delivery, run, opened.outermost)) {
        if (uri !== undefined) run.documents.streamed.add(uri);
        return streamedDocument(
          opened.chunks,
          uri,
          compiled,
          mode.implementation.properties.accumulators,
          context,
          this.validationOf(run),
          compiled.stripsTypes,
        );
      }
    }
    const read = yield* projectOrRead(source, opened, compiled, invocation, context);
    if (read instanceof XdmNode) return read;
    return yield* retryAfterWaits(run, () => this.source(read, uri, run));
  }

  private *produce(invocation: Invocation, context: Context, streamed?: StreamedDocument): Task<Results> {
    const { run } = context;
    const globals = GlobalContext.of(run);
    const results = ResultSet.of(run);
    globals.item = context.item = this.checkGlobalContextItem(invocation.globalContextItem);
    warnOfSourceNamespace(invocation.globalContextItem, this.compiled, run);
    for (const parameter of this.summary.requiredParameters) parameter.suppliedValue(globals.parameters);
    results.delivery = invocation.delivery;
    results.baseOutputUri = invocation.baseOutputUri;
    results.overrides = invocation.output;
    results.onOutput = invocation.onOutput;
    results.onResult = invocation.onResult;
    const produce = (out: Receiver): Task => this.complete(invocation, context, out, streamed);
    return yield* results.produceAll(this.compiled.principalOutput, produce);
  }

  private *complete(invocation: Invocation, context: Context, out: Receiver, streamed?: StreamedDocument): Task {
    yield* this.start(invocation, context, out);
    if (streamed) yield* streamed.finish();
  }

  /** The optimised tree of every template, function and global variable, and how a large source is read. */
  explain(): string {
    const trees = this.compiled.bodies.map(({ heading, body }) => `${heading}\n${body().prepare().explain("  ")}`);
    return trees.join("") + explainStreaming(this.compiled) + explainProjection(this.compiled, this.linkage);
  }

  /** The end of a message about a parameter that is not declared, with the nearest name. */
  hintForParameter(key: string): string {
    const { parameters } = this.summary;
    const namesake = parameters.find((other) => other.endsWith(`}${key}`));
    return namesake ? `. Did you mean "${namesake}"?` : didYouMean(key, parameters);
  }

  private start(invocation: Invocation, context: Context, out: Receiver): Task<unknown> {
    const { initialTemplate, initialMode, initialFunction, selection } = invocation;
    const { templateParameters = NO_PARAMETERS, tunnelParameters = NO_PARAMETERS } = invocation;
    if (initialFunction) {
      const { name, args } = initialFunction;
      return this.callInitialFunction(this.publicFunction(name, args.length), args, context, out);
    }
    if (initialTemplate || (selection === undefined && !initialMode)) {
      const name = initialTemplate ?? INITIAL_TEMPLATE;
      if (!initialTemplate && !this.compiled.components.find("template", name)) {
        fail("XTDE0040", `No source was given, and the stylesheet has no template named ${name} to start at`);
      }
      return callInitialTemplate(this.compiled, name, context, templateParameters, tunnelParameters, out);
    }
    if (selection === undefined) fail("XTDE0044", "An initial mode needs a source to apply templates to");
    const mode = initialMode === "#default" ? undefined : initialMode;
    return applyInitialMode(this.compiled, mode, selection, context, templateParameters, tunnelParameters, out);
  }

  private publicFunction(name: QName, arity: number): Component<UserFunction> {
    const { components } = this.compiled;
    const component = components.find<UserFunction>("function", name, arity);
    if (component?.visibility === "public" || component?.visibility === "final") return component;
    const hint = component
      ? `. Declare it with visibility="public"`
      : didYouMean(name.key, components.names("function").map(({ key }) => key));
    return fail("XTDE0041", `There is no public function ${name}#${arity}${hint}`);
  }

  private callInitialFunction(
    component: Component<UserFunction>,
    args: readonly Sequence[],
    context: Context,
    out: Receiver,
  ): Task<unknown> {
    const call = new UserFunctionCall(component, args.map((value) => new Literal(value)), false);
    // The arguments are checked at run time as they are converted. This body reports no warnings, since type checking
    // would only warn of the same faults.
    return resumable(new Body(call).prepare())(context, out);
  }

  private checkGlobalContextItem(item: Item | undefined): Item | undefined {
    const declared = this.compiled.globalContextItem;
    if (!declared) return item;
    if (item === undefined && declared.use === "required") {
      fail("XTDE3086", "The stylesheet requires a global context item");
    }
    if (item === undefined || declared.use === "absent") return undefined;
    const type = new SequenceType(declared.type, ONE);
    return head(converterFor({ type, subject: "The global context item", code: "XTTE0590" })(item));
  }
}
