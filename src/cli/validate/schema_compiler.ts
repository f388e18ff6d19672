/** Compiles schemas of any kind, from their sources or their exports. */
import {
  compileDtdAsync,
  type DialectName,
  loadSchema,
  loadSchematron,
  type Schematron,
  type XmlDtd,
  type XmlSchema,
  XsltError,
} from "../../../mod.ts";
import { shown } from "../../host/paths.ts";
import { type Flags, limitsFrom } from "../arguments/flags.ts";
import { compileOrLoad } from "../cache/cache.ts";
import { type Compiler, type CompileRequest, type Exportable, RULES, SCHEMAS } from "../cache/compilers.ts";
import { classified, Exit, usageError } from "../command_error.ts";
import { isExport } from "../exports.ts";
import type { CommandResolver, Found } from "../reading/reader.ts";
import { decodeStart } from "../reading/root_element.ts";
import { kindOf, type SchemaKind, SCHEMATRON_NAMESPACE } from "./schema_kind.ts";

/** A schema that the command line or a document names. */
export interface SchemaReference {
  readonly uri: string;
  /** The kind, if it is stated. Otherwise the content tells. */
  readonly kind?: SchemaKind;
  /** The phase that an `xml-model` instruction asks for. */
  readonly phase?: string;
}

/** One check of a document. `uri` names the schema in the report. */
export type SchemaCheck =
  | { readonly kind: "xsd"; readonly uri: string; readonly schema: XmlSchema }
  | { readonly kind: "dtd"; readonly uri: string | undefined; readonly schema: XmlDtd }
  | RuleCheck;

export interface RuleCheck {
  readonly kind: "schematron";
  readonly uri: string;
  readonly schema: Schematron;
  readonly phase?: string;
}

/** A schema with its content. */
type SchemaFile = SchemaReference & Found;

/** Compiles one set of schemas. */
export class SchemaCompiler {
  /** How many of the checks have been loaded from the cache. */
  fromCache = 0;

  /** @param resolver Reads what the schemas refer to. */
  constructor(
    private readonly flags: Flags,
    private readonly resolver: CommandResolver,
    private readonly onWarning: (warning: XsltError) => void,
  ) {}

  /** The checks that some schemas make: the grammars first, and then the rules. All XML Schemas make one. */
  async compile(given: readonly SchemaFile[]): Promise<SchemaCheck[]> {
    const files = given.map((file) => ({ ...file, kind: file.kind ?? kindIn(file) ?? "xsd" }));
    const ofKind = (kind: SchemaKind): SchemaFile[] => files.filter((file) => file.kind === kind);
    files.forEach(refuseRelaxNg);
    const checks: SchemaCheck[] = [];
    const xsds = ofKind("xsd");
    if (xsds.length > 0) checks.push(await compiling(xsds[0], () => this.xsd(xsds, ofKind("schematron").length > 0)));
    for (const file of ofKind("dtd")) checks.push(await compiling(file, () => this.dtd(file)));
    for (const file of ofKind("schematron")) checks.push(await compiling(file, () => this.rules(file)));
    return checks;
  }

  private get settings() {
    return { limits: limitsFrom(this.flags), dialect: this.flags.dialect as DialectName | undefined };
  }

  private get options() {
    return { ...this.settings, resolver: this.resolver, onWarning: this.onWarning };
  }

  private async compileOrLoad<Compiled extends Exportable>(
    compiler: Compiler<Compiled>,
    request: CompileRequest,
    resolver: CommandResolver,
  ): Promise<Compiled> {
    const { flags, onWarning } = this;
    const { compiled, isFromCache } = await compileOrLoad(compiler, request, { resolver, onWarning }, flags);
    if (isFromCache) this.fromCache++;
    return compiled;
  }

  /** @param checksRules Whether some rules are checked too, so that the user needs no hint at embedded ones. */
  private async xsd(files: readonly SchemaFile[], checksRules: boolean): Promise<SchemaCheck> {
    const [{ uri }] = files;
    const exported = files.find(({ content }) => isExport(content));
    if (exported && files.length > 1) {
      usageError(
        `${shown(exported.uri)} is compiled already, and cannot be joined by another XML Schema. Export them as one`,
      );
    }
    if (exported) return { kind: "xsd", uri, schema: loadSchema(exported.content, { limits: this.options.limits }) };
    let holderOfRules: string | undefined;
    const note = (found: Found | undefined): Found | undefined => {
      if (found && hasRules(found)) holderOfRules ??= found.uri;
      return found;
    };
    const resolver: CommandResolver = (...request) => {
      const answer = files.find((file) => file.uri === request[0]) ?? this.resolver(...request);
      return answer instanceof Promise ? answer.then(note) : note(answer);
    };
    const request = { source: new Uint8Array(), options: this.settings, schemaUris: files.map(({ uri }) => uri) };
    const schema = await this.compileOrLoad(SCHEMAS, request, resolver);
    if (holderOfRules !== undefined && !checksRules) {
      const description = `${shown(holderOfRules)} also holds Schematron rules. To check them, add --rules ${
        shown(uri)
      }`;
      this.onWarning(new XsltError("Q{urn:jute:errors}schema", description));
    }
    return { kind: "xsd", uri, schema };
  }

  private async dtd({ uri, content }: SchemaFile): Promise<SchemaCheck> {
    return { kind: "dtd", uri, schema: await compileDtdAsync(content, { ...this.options, baseUri: uri }) };
  }

  private async rules({ uri, content, phase }: SchemaFile): Promise<RuleCheck> {
    const { options } = this;
    const schema = isExport(content) ? loadSchematron(content, { limits: options.limits }) : await this.compileOrLoad(
      RULES,
      { source: content, options: { ...this.settings, baseUri: uri } },
      this.resolver,
    );
    return { kind: "schematron", uri, schema, phase };
  }
}

export function refuseRelaxNg({ uri, kind }: SchemaReference): void {
  if (kind !== "relax ng") return;
  usageError(
    `${shown(uri)} is a RELAX NG grammar, which Jute does not validate against. Use its XSD or DTD form; ` +
      "--rules FILE checks only the Schematron rules in it",
  );
}

function hasRules({ content }: Found): boolean {
  const text = decodeStart(content);
  return text.includes(SCHEMATRON_NAMESPACE) && /<([\w.-]+:)?rule\s/.test(text);
}

/** The kind of a schema. A damaged export is an error in that schema. */
function kindIn({ uri, content }: Found): SchemaKind | undefined {
  try {
    return kindOf(content, uri);
  } catch (error) {
    throw classified(error, Exit.STATIC, uri);
  }
}

function compiling<T>({ uri }: Found, compile: () => Promise<T>): Promise<T> {
  return compile().catch((error) => Promise.reject(classified(error, Exit.STATIC, uri)));
}
