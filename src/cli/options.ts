/** From flags to the options of the library. */
import {
  type CompileOptions,
  evaluateValue,
  type Limits,
  type Params,
  type Resolver,
  type TransformOptions,
  XdmValue,
  XsltError,
} from "../../mod.ts";
import { folderCollection } from "./collections.ts";
import { CommandError, Exit } from "./command_error.ts";
import { type Flags, LIMIT_FLAGS, splitAssignment } from "./flags.ts";
import { environment } from "./host.ts";
import { folderUri, uriOf } from "./paths.ts";

const assignments = (texts: readonly string[]): [string, string][] => texts.map((text) => splitAssignment(text)!);
/** Saxon writes `{uri}local`. */
const nameFrom = (name: string | undefined): string | undefined => name?.replace(/^\{/, "Q{");

export function limitsFrom(flags: Flags): Limits {
  const given = Object.entries(LIMIT_FLAGS).filter(([, flag]) => flags[flag] !== undefined);
  return Object.fromEntries(given.map(([limit, flag]) => [limit, Number(flags[flag])]));
}

/** The values that the command line gives, evaluated once for all its runs. */
export class Values {
  private readonly params: [string, unknown][];
  /** The XPath parameters that need a context item. As in xsltproc, that is the source. */
  private readonly contextual: [string, string][] = [];
  private readonly args: XdmValue[];

  constructor(private readonly flags: Flags, private readonly resolver: Resolver) {
    this.params = [...untyped(flags.param), ...assignments(flags["string-param"])];
    for (const [name, xpath] of assignments(flags["xpath-param"])) {
      try {
        this.params.push([name, this.evaluate(xpath, `the parameter ${name}`)]);
      } catch (error) {
        if (!(error instanceof CommandError && error.cause instanceof XsltError && error.cause.code === "XPDY0002")) {
          throw error;
        }
        this.contextual.push([name, xpath]);
      }
    }
    this.args = flags.arg.map((xpath) => this.evaluate(xpath, `--arg ${xpath}`));
  }

  /** As in Saxon, an ordinary parameter serves a static one of its name too. */
  compileOptions(): Omit<CompileOptions, "resolver"> {
    const { flags } = this;
    return {
      staticParams: Object.fromEntries([...this.params, ...untyped(flags["static-param"])]),
      packages: flags.package.map(uriOf),
      limits: limitsFrom(flags),
      xslt40: flags.xslt40,
      assertions: flags.assertions || undefined,
      optimizer: flags["no-optimizer"] ? false : undefined,
    };
  }

  /** @param source Gives the parsed source, should a parameter need it. */
  async runOptions(source: () => Promise<object | undefined>): Promise<Omit<TransformOptions, "resolver">> {
    const { flags, args } = this, name = nameFrom(flags["initial-function"]);
    const context = this.contextual.length > 0 ? await source() : undefined;
    const params: Params = Object.fromEntries([
      ...this.params,
      ...this.contextual.map(([name, xpath]) => [name, this.evaluate(xpath, `the parameter ${name}`, context)]),
    ]);
    return {
      params,
      initialTemplate: nameFrom(flags["initial-template"]),
      initialMode: nameFrom(flags["initial-mode"]),
      initialFunction: name === undefined ? undefined : { name, args },
      output: Object.fromEntries(assignments(flags.serialize)),
      environment: flags["allow-environment"] ? environment() : undefined,
      collections: folderCollection,
    };
  }

  private evaluate(xpath: string, subject: string, context?: object): XdmValue {
    const { resolver, flags } = this, baseUri = folderUri(uriOf("."));
    try {
      return evaluateValue(xpath, context, { baseUri, resolver, externalEntities: true, limits: limitsFrom(flags) });
    } catch (error) {
      throw error instanceof XsltError ? new CommandError(Exit.USAGE, subject, error) : error;
    }
  }
}

function untyped(texts: readonly string[]): [string, XdmValue][] {
  return assignments(texts).map(([name, text]) => [name, XdmValue.of("xs:untypedAtomic", text)]);
}
