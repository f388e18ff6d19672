/** The kinds of compilation that the cache keeps. A run and the process that fills the cache both compile by these. */
import {
  compile,
  compileAsync,
  type CompileOptions,
  compileSchemaAsync,
  compileSchematronAsync,
  loadSchema,
  loadSchematron,
  loadStylesheet,
  type Schematron,
  type Stylesheet,
  type XmlSchema,
  type XsltError,
} from "../../../mod.ts";
import { type CommandResolver, localOnly } from "../reading/reader.ts";

/** What to compile. It is cached only if all of it but `source` and `staticParams` is plain data. */
export interface CompileRequest {
  /** The principal module. It is empty for an XML Schema, which has only `schemaUris`. */
  readonly source: Uint8Array;
  readonly options: Omit<CompileOptions, "resolver" | "onWarning" | "schemas">;
  /** The documents of one XML Schema: the one to compile, or the one that a stylesheet is given. */
  readonly schemaUris?: readonly string[];
  /** Whether the resolver may go to the network. */
  readonly mayWait?: boolean;
}

export interface CompileServices {
  readonly resolver: CommandResolver;
  readonly onWarning: (warning: XsltError) => void;
}

export interface Exportable {
  export(): Uint8Array;
}

export interface Compiler<Compiled extends Exportable> {
  readonly kind: string;
  compile(request: CompileRequest, services: CompileServices): Promise<Compiled>;
  /** Undefined if the export holds only sources. */
  load(exported: Uint8Array, services: CompileServices): Compiled | undefined;
  /** The names of the static parameters that were looked for, and whether the same inputs would give the same again. */
  dependenciesOf?(compiled: Compiled): { readonly staticNames: readonly string[]; readonly isRepeatable: boolean };
}

export const SCHEMAS: Compiler<XmlSchema> = {
  kind: "schema",
  compile: ({ schemaUris = [], options: { limits, dialect } }, services) =>
    compileSchemaAsync(schemaUris, { limits, dialect, ...services }),
  load: (exported, { resolver, onWarning }) => loadSchema(exported, { resolver: localOnly(resolver), onWarning }),
};

export const RULES: Compiler<Schematron> = {
  kind: "rules",
  compile: ({ source, options }, services) => compileSchematronAsync(source, { ...options, ...services }),
  load: (exported, { resolver, onWarning }) => loadSchematron(exported, { resolver: localOnly(resolver), onWarning }),
};

export const STYLESHEETS: Compiler<Stylesheet> = {
  kind: "stylesheet",
  async compile({ source, options, schemaUris = [], mayWait }, services) {
    const { resolver, onWarning } = services;
    // The documents are compiled together, so that one may import another without a location.
    const schemas = schemaUris.length === 0
      ? undefined
      : [await compileSchemaAsync(schemaUris, { limits: options.limits, ...services })];
    return mayWait
      ? await compileAsync(source, { ...options, schemas, resolver, onWarning })
      : compile(source, { ...options, schemas, resolver: localOnly(resolver), onWarning });
  },
  load(exported, { resolver, onWarning }) {
    const sheet = loadStylesheet(exported, { resolver: localOnly(resolver), onWarning, isKept: true });
    return sheet.provenance.isLoaded ? sheet : undefined;
  },
  dependenciesOf: ({ provenance: { staticNames = [], isRepeatable = false } }) => ({ staticNames, isRepeatable }),
};
