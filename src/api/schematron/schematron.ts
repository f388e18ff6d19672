import type { GlobalVariable } from "../../instructions/components/global_variable.ts";
import type { RuleBook } from "../../instructions/schematron/rule_book.ts";
import type { Executable } from "../../invocation/executable.ts";
import { Checker, type CheckRecord } from "../../invocation/schematron/checker.ts";
import { svrlOf } from "../../invocation/schematron/svrl.ts";
import { bytesIfBuffer, isBytes } from "../../model/built_in_objects.ts";
import type { Task } from "../../model/task.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Run } from "../../dynamic_context/run.ts";
import { retryAfterWaits, runAwaiting, runNow } from "../../dynamic_context/tasks/drivers.ts";
import { serializeSequence } from "../../serialize/serialize.ts";
import { stripTypes } from "../../xml/strip_space.ts";
import type { AsyncOptions } from "../async.ts";
import { type AsyncResolver, ResourceLoader } from "../input/loader.ts";
import { readSource, type Source } from "../input/source.ts";
import { type Arriving, contentOf, isArriving, unlessAborted } from "../input/streamed.ts";
import type { TransformOptions } from "../options.ts";
import { runSettings } from "../running/run_settings.ts";
import { suppliedParameters } from "../values/from_javascript.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { Finding } from "./finding.ts";

/** The options of {@linkcode Schematron.validate}. The resolver and the limits are by default those of the compilation. */
export interface SchematronValidateOptions extends
  Pick<
    TransformOptions,
    | "baseUri"
    | "resolver"
    | "limits"
    | "onWarning"
    | "externalEntities"
    | "xinclude"
    | "params"
    | "environment"
    | "collections"
    | "now"
    | "timezone"
    | "onTrace"
    | "onMessage"
  > {
  /** The id of a phase, `#ALL`, `#DEFAULT` or `#ANY`. By default it is the phase of the compilation. */
  readonly phase?: string;
}

/** What {@linkcode Schematron.validate} returns. */
export class SchematronResult {
  /** Whether no finding is an error. */
  declare readonly valid: boolean;
  /** The findings, in the document order of the nodes that the rules fired on. */
  declare readonly findings: readonly Finding[];
  readonly #record: CheckRecord;

  /** @internal */
  constructor(record: CheckRecord) {
    const findings = record.violations.map((violation) => new Finding(violation));
    this.valid = findings.every(({ severity }) => severity !== "error");
    this.findings = findings;
    this.#record = record;
  }

  /** The standard report, in the Schematron Validation Report Language. */
  svrl(): string {
    return atBoundary(() => {
      const { output } = serializeSequence(svrlOf(this.#record), { method: "xml", omitXmlDeclaration: true });
      return `<?xml version="1.0" encoding="UTF-8"?>\n${output}\n`;
    });
  }
}

/** A compiled ISO Schematron schema. It is immutable, and validates any number of documents. */
export class Schematron {
  readonly #checker: Checker;
  /** @internal The resolver of `compileSchematronAsync`, for `validateAsync` to inherit. */
  asyncResolver: AsyncResolver | undefined = undefined;

  /** @internal */
  constructor(
    /** @internal */ readonly executable: Executable,
    private readonly exporter: () => Uint8Array<ArrayBuffer>,
  ) {
    const { compiled } = executable;
    this.#checker = new Checker(compiled, compiled.ruleBook as RuleBook);
  }

  /** The ids of its phases. */
  get phases(): string[] {
    return this.#checker.book.phases.map(({ id }) => id);
  }

  /** The names that the option `params` can give values for: the variables and parameters at its top level. */
  get parameters(): string[] {
    const variables = this.executable.compiled.components.all().filter(({ kind }) => kind === "variable");
    return variables.map(({ implementation }) => implementation as GlobalVariable)
      .filter(({ isParameter }) => isParameter).map(({ name }) => name.key);
  }

  /**
   * Checks a document, given as text or bytes, or a parsed document or element. Throws an `XsltError` if it is not
   * well-formed, or if a rule has a dynamic error.
   */
  validate(xml: Source, options: SchematronValidateOptions = {}): SchematronResult {
    return atBoundary(() => {
      const run = this.#newRun(options);
      return runNow(run, this.#check(copyIfBytes(xml), run, options));
    });
  }

  /** The same as `validate`, with a document that may be streamed and a resolver that may return promises. */
  async validateAsync(
    xml: Source | Arriving,
    options: Omit<AsyncOptions<SchematronValidateOptions>, "workers"> = {},
  ): Promise<SchematronResult> {
    const { signal, resolver = this.asyncResolver } = options;
    const limits = { ...this.executable.compiled.settings.limits, ...options.limits };
    const loader = resolver && new ResourceLoader(resolver, signal, limits);
    const baseUri = options.baseUri ?? (xml instanceof Response && xml.url || undefined);
    const settings = { ...options, baseUri, resolver: loader?.resolver };
    try {
      signal?.throwIfAborted();
      const source = isArriving(xml) ? await contentOf(xml, signal, limits) : copyIfBytes(xml);
      const run = this.#newRun(settings);
      run.waits = loader !== undefined && this.executable.compiled.readsResources;
      return await runAwaiting(run, this.#check(source, run, settings), (promise) => unlessAborted(promise, signal));
    } catch (error) {
      signal?.throwIfAborted();
      return atBoundary(() => {
        throw error;
      });
    }
  }

  /**
   * The rules as bytes, for `loadSchematron`: their optimised form and the sources of all their files. They open in every
   * later version of Jute. The documents that a run reads are not among them.
   */
  export(): Uint8Array<ArrayBuffer> {
    return atBoundary(() => this.exporter());
  }

  #newRun(options: SchematronValidateOptions): Run {
    const { settings, dialect } = this.executable.compiled;
    return new Run(runSettings(options, settings, dialect));
  }

  *#check(xml: Source, run: Run, options: SchematronValidateOptions): Task<SchematronResult> {
    const { executable } = this;
    const admit = (input: string | Uint8Array | XdmNode, uri: string | undefined): XdmNode =>
      // Rules that import no schema take every node to be untyped.
      executable.source(input instanceof XdmNode && !executable.compiled.schema ? stripTypes(input) : input, uri, run);
    const source = isArriving(xml)
      ? undefined
      : yield* retryAfterWaits(run, () => readSource(xml, options, run, admit));
    if (!(source instanceof XdmNode) || source.kind > ELEMENT) {
      throw new TypeError(
        "Expected XML as text or bytes, or a document or an element. For a stream, use validateAsync",
      );
    }
    const parameters = suppliedParameters(options.params, run);
    return new SchematronResult(yield* this.#checker.check(run, source, options.phase, parameters));
  }
}

/** The findings and the report are read after the call, when the caller may have changed its bytes. */
function copyIfBytes(xml: Source): Source {
  const given = bytesIfBuffer(xml);
  return isBytes(given) ? new Uint8Array(given) : given;
}
