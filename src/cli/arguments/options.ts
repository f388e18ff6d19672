/** Turns the command's flags into the options of the library. */
import {
  type CompileOptions,
  type DialectName,
  evaluateValue,
  ownDtd,
  type ParseOptions,
  type Resolver,
  type Stylesheet,
  type TransformOptions,
  XdmValue,
  XsltError,
} from "../../../mod.ts";
import { clockFrom } from "./clock.ts";
import { folderCollection } from "../reading/collections.ts";
import { localOnly, type ResourceReader } from "../reading/reader.ts";
import { CommandError, Exit, usageError } from "../command_error.ts";
import { type Flags, limitsFrom, splitAssignment } from "./flags.ts";
import { expandedName, type ModuleText, moduleTextOf } from "./parameter_names.ts";
import { environment } from "../process/streams.ts";
import { folderUri, uriOf } from "../../host/paths.ts";

const assignments = (texts: readonly string[]): [string, string][] => texts.map((text) => splitAssignment(text)!);

/** Values by name, with each name in the library's form. */
function byExpandedName(values: Iterable<readonly [string, unknown]>, module?: ModuleText): Record<string, unknown> {
  return Object.fromEntries(Array.from(values, ([name, value]) => [module ? expandedName(name, module) : name, value]));
}

/** The options for parsing documents that the flags give. */
export function parseOptionsFrom(flags: Flags): Omit<ParseOptions, "resolver"> {
  return {
    externalEntities: true,
    xinclude: flags.xinclude,
    dtd: flags["validate-dtd"] ? ownDtd() : undefined,
    limits: limitsFrom(flags),
    strip: flags.strip as ParseOptions["strip"],
    omitsDefaults: flags["no-dtd-defaults"],
    allowsControls: flags.xml11,
  };
}

/** The values that the command line gives, evaluated once for all its runs. */
export class ArgumentValues {
  private readonly params: [string, unknown][];
  /** The XPath parameters that need a context item. As in xsltproc, that is the source. */
  private readonly contextual: [string, string][] = [];
  private readonly resolver: Resolver;
  private readonly collections: TransformOptions["collections"];
  private readonly args: XdmValue[];
  private readonly clock: ReturnType<typeof clockFrom>;

  constructor(private readonly flags: Flags, reader: ResourceReader) {
    this.resolver = localOnly(reader.forRun(undefined));
    this.collections = (uri) => folderCollection(uri, reader.archives);
    this.params = [...untyped(flags.param), ...assignments(flags["string-param"])];
    this.clock = clockFrom(flags);
    for (const [name, xpath] of assignments(flags["xpath-param"])) {
      try {
        this.params.push([name, this.evaluate(xpath, `the parameter ${name}`)]);
      } catch (error) {
        if (!needsContext(error)) throw error;
        this.contextual.push([name, xpath]);
      }
    }
    for (const [name, xpath] of assignments(flags["xpath1-param"])) {
      try {
        this.params.push([name, this.evaluate(xpath, name)]);
      } catch (error) {
        // A parameter that fails here cannot be used as a static one. Each run evaluates it again, and reports the
        // error.
        if (!(error instanceof CommandError)) throw error;
      }
    }
    this.args = flags.arg.map((xpath) => this.evaluate(xpath, `--arg ${xpath}`));
  }

  /**
   * The options for compiling. As in Saxon, an ordinary parameter also gives its value to a static one of the same
   * name.
   */
  compileOptions(module?: ModuleText): Omit<CompileOptions, "resolver"> {
    const { flags } = this;
    return {
      staticParams: byExpandedName([...this.params, ...untyped(flags["static-param"])], module),
      packages: flags.package.map(uriOf),
      limits: limitsFrom(flags),
      dialect: flags.dialect as DialectName | undefined,
      xincludeModules: flags["xinclude-modules"] || undefined,
      xslt40: flags.xslt40,
      assertions: flags.assertions || undefined,
      streamingFallback: flags["no-streaming-fallback"] ? false : undefined,
      optimizer: flags["no-optimizer"] ? false : undefined,
    };
  }

  /**
   * The options that all the stages of one run share.
   * @param source Gives the parsed source, if a parameter needs it as its context item.
   */
  async runOptions(
    sheet: Stylesheet,
    source: () => Promise<object | undefined>,
  ): Promise<Omit<TransformOptions, "resolver">> {
    const { flags } = this;
    const params: Record<string, unknown> = Object.fromEntries(this.params);
    let context: Promise<object | undefined> | undefined;
    const bind = async ([name, xpath]: [string, string], dialect?: DialectName): Promise<void> => {
      const subject = `the parameter ${name}`;
      try {
        params[name] = this.evaluate(xpath, subject, undefined, dialect);
      } catch (error) {
        if (!needsContext(error)) throw error;
        params[name] = this.evaluate(xpath, subject, await (context ??= source()), dialect);
      }
    };
    for (const assignment of this.contextual) await bind(assignment);
    const dialect = sheet.executable.compiled.dialect.xslt1Values ? "libxslt" : undefined;
    for (const assignment of assignments(flags["xpath1-param"])) await bind(assignment, dialect);
    return {
      ...this.clock,
      params: byExpandedName(Object.entries(params), moduleTextOf(sheet)),
      output: Object.fromEntries(assignments(flags.serialize)),
      environment: flags["allow-environment"] ? environment() : undefined,
      collections: this.collections,
      warnsOfInvalidResults: flags["warn-invalid"],
    };
  }

  /** The options for a check by Schematron rules, whose parameters are evaluated once for all documents. */
  ruleOptions(): Pick<TransformOptions, "params" | "now" | "timezone" | "environment" | "collections"> {
    const [name] = this.contextual[0] ?? [];
    if (name !== undefined) {
      usageError(`The parameter ${name} needs a context item, which jute validate does not give it`);
    }
    return {
      ...this.clock,
      params: Object.fromEntries(this.params),
      environment: this.flags["allow-environment"] ? environment() : undefined,
      collections: this.collections,
    };
  }

  /** The options that say how the first stage of a run starts. */
  entryOptions(sheet: Stylesheet): Omit<TransformOptions, "resolver"> {
    const { flags, args } = this;
    const nameFrom = (name: string | undefined) => name && expandedName(name, moduleTextOf(sheet));
    const name = nameFrom(flags["initial-function"]);
    return {
      initialTemplate: nameFrom(flags["initial-template"]),
      initialMode: nameFrom(flags["initial-mode"]),
      initialFunction: name === undefined ? undefined : { name, args },
      validation: flags.validate ? "strict" : flags["validate-lax"] ? "lax" : undefined,
    };
  }

  private evaluate(xpath: string, subject: string, context?: object, dialect?: DialectName): XdmValue {
    const { resolver, flags } = this;
    const baseUri = folderUri(uriOf("."));
    try {
      return evaluateValue(xpath, context, {
        ...parseOptionsFrom(flags),
        ...this.clock,
        xinclude: false,
        baseUri,
        resolver,
        collections: this.collections,
        dialect,
      });
    } catch (error) {
      throw error instanceof XsltError ? new CommandError(Exit.USAGE, subject, error) : error;
    }
  }
}

function needsContext(error: unknown): boolean {
  return error instanceof CommandError && error.cause instanceof XsltError && error.cause.code === "XPDY0002";
}

function untyped(texts: readonly string[]): [string, XdmValue][] {
  return assignments(texts).map(([name, text]) => [name, XdmValue.of("xs:untypedAtomic", text)]);
}
