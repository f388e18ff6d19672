/** `xsl:result-document` (XSLT 25.1), and EXSLT's `exsl:document`. */
import type { Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { resumableString } from "../../expressions/resumable/operands.ts";
import { emit, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { located } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import { longFileUri, resolveUri } from "../../model/names/uri.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";
import { trim } from "../../model/whitespace.ts";
import { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { retryAfterWaits, runNow } from "../../dynamic_context/tasks/drivers.ts";
import type { OutputParameters } from "../../serialize/parameters/parameters.ts";
import { type Producer, ResultSet } from "./result_set.ts";

/** Works out the serialization parameters from the effective values of the attributes that are value templates. */
export type ParameterSource = (values: readonly string[], run: Run) => OutputParameters;

/** Makes a result of the run from its content. */
export class ResultDocumentInstruction extends Instruction {
  declare private readonly href: Operand;
  declare private readonly attributes: readonly Operand[];
  declare private readonly content: Operand;

  constructor(
    href: Expression,
    attributes: readonly Expression[],
    private readonly parametersFor: ParameterSource,
    content: Expression,
  ) {
    super();
    this.href = this.operand(href, ABSORBED);
    this.attributes = attributes.map((attribute) => this.operand(attribute, ABSORBED));
    this.content = this.operand(content, { newState: true, usage: "absorption" });
  }

  protected override inferType(): SequenceType {
    return SequenceType.EMPTY;
  }

  protected override ownDependencies(): number {
    // One of the attributes may name a parameter document.
    return Depends.STATE | Depends.RUN | Depends.EFFECTS | (this.attributes.length > 0 ? Depends.WAITS : 0);
  }

  protected override label(): string {
    return "result-document";
  }

  override elaboratePush(): Pusher {
    const write = this.elaborateWriting();
    return (context) => void runNow(context.run, write(context, undefined));
  }

  override elaborateResumable(): Resumable {
    return this.elaborateWriting();
  }

  /** This is separate from `elaborateResumable`, which is removed from a standalone bundle whose runs cannot pause. */
  private elaborateWriting(): Resumable {
    const strings = [this.href, ...this.attributes].map(resumableString);
    const content = resumable(this.content.expression);
    return (context) => this.resume(strings, content, context);
  }

  private *resume(
    [href, ...attributes]: readonly ((context: Context) => Task<string>)[],
    content: Resumable,
    context: Context,
  ): Task<Sequence> {
    const { run, state } = context;
    const results = ResultSet.of(run);
    const values: string[] = [];
    try {
      const uri = this.uriOf(trim(yield* href(context)), context, results);
      for (const attribute of attributes) values.push(yield* attribute(context));
      const parameters = yield* retryAfterWaits(run, () => this.parametersFor(values, run));
      const inner = context.withState(state.with({ outputUri: uri || undefined, temporary: false }));
      yield* this.write(results, uri, parameters, (out) => content(inner, out));
    } catch (error) {
      throw located(error, this.location);
    }
    return EMPTY;
  }

  /** Without a base output URI, a result is known by its relative reference. */
  protected uriOf(href: string, context: Context, results: ResultSet): string {
    if (context.state.temporary) {
      throw this.error("XTDE1480", "xsl:result-document cannot be used while a variable or function is evaluated");
    }
    return href === ""
      ? results.principalUri
      : longFileUri(resolveUri(href, results.baseOutputUri) ?? href, context.run.dialect);
  }

  protected write(results: ResultSet, uri: string, parameters: OutputParameters, produce: Producer): Task {
    return results.write(uri, parameters, produce);
  }

  override flow(): NodeFlow {
    return {
      operands: new Map([[this.content, { reads: true, retainsSome: "keeps a result document until it ends" }]]),
    };
  }
}

/**
 * XSLT 1.0 has no temporary output state, and stylesheets such as DocBook's write documents from inside variables and
 * write some twice. A reference is relative to the result that is being written.
 */
export class ExsltDocument extends ResultDocumentInstruction {
  protected override label(): string {
    return "exsl:document";
  }

  protected override uriOf(href: string, context: Context, results: ResultSet): string {
    return resolveUri(href, context.state.outputUri ?? results.baseOutputUri) ?? href;
  }

  protected override write(results: ResultSet, uri: string, parameters: OutputParameters, produce: Producer): Task {
    return results.overwrite(uri, parameters, produce);
  }
}

/** Xalan's `redirect:write`. It keeps what it has written, so that a later one can add to it. */
export class RedirectWrite extends ExsltDocument {
  constructor(
    href: Expression,
    parametersFor: ParameterSource,
    content: Expression,
    private readonly appends: boolean,
  ) {
    super(href, [], parametersFor, content);
  }

  protected override label(): string {
    return "redirect:write";
  }

  protected override uriOf(href: string, _: Context, results: ResultSet): string {
    return resolveUri(href, results.baseOutputUri) ?? href;
  }

  protected override *write(results: ResultSet, uri: string, parameters: OutputParameters, produce: Producer): Task {
    const builder = new TreeBuilder(uri).startDocument();
    const { redirected } = results;
    yield* produce(new Receiver(builder));
    const parts = [...this.appends ? redirected.get(uri) ?? [] : [], builder.finish()];
    redirected.set(uri, parts);
    yield* results.overwrite(uri, parameters, (out) => emit(parts, new Context(results.run), out));
  }
}
