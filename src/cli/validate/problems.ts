/** The one form in which the command reports errors and findings, whatever kind of schema they come from. */
import type { Finding, Severity, ValidationError } from "../../../mod.ts";
import { shown } from "../../host/paths.ts";

export interface Problem
  extends
    Partial<Pick<ValidationError, "code" | "module" | "line" | "column" | "path" | "found" | "expected">>,
    Partial<Pick<Finding, "kind" | "test" | "flag" | "role" | "diagnostics" | "properties">> {
  readonly severity: Severity;
  readonly description: string;
  /** The URI of the schema that found it. Undefined for a document's own DTD, and for what no schema found. */
  readonly schema?: string;
}

export function fromError(error: Error, severity: Severity, schema?: string): Problem {
  const { code, description = error.message, module, line, column, path, found, expected } = error as Partial<
    ValidationError
  >;
  return { code, severity, description, module, line, column, path, found, expected, schema };
}

/** A finding's `id` is its code. */
export function fromFinding(finding: Finding, schema: string): Problem {
  const { id, ...rest } = finding;
  return { code: id, ...rest, schema };
}

/** A problem as the `--json` report gives it. */
export function reported({ module, schema, ...rest }: Problem): object {
  return { ...rest, file: module && shown(module), schema: schema && shown(schema) };
}

/** The lines that follow a problem's excerpt. */
export function asidesOf({ path, diagnostics = [] }: Problem): string[] {
  return [...path === undefined ? [] : [`at ${path}`], ...diagnostics.map(({ text }) => text)];
}
