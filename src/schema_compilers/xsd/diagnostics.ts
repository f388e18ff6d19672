import { juteCode, type Location, XsltError } from "../../model/error.ts";

const MOST_ERRORS = 100;

/** The errors of one compilation of a schema. The code of each is the name of the constraint that is broken. */
export class SchemaDiagnostics {
  private readonly errors = new Map<string, XsltError>();
  private readonly warned = new Set<string>();

  /** @param isStrict Whether the letter of XSD 1.1 holds, so that nothing is let pass. */
  constructor(readonly isStrict: boolean, private readonly onWarning: ((warning: XsltError) => void) | undefined) {}

  /** Gives a warning, unless the same one has been given for the same place. */
  warn(description: string, location: Location): void {
    const warning = new XsltError(juteCode("schema"), description, { location });
    if (this.warned.has(warning.message)) return;
    this.warned.add(warning.message);
    this.onWarning?.(warning);
  }

  add(code: string, description: string, location: Location | undefined): void {
    // A document that is read more than once reports each fault again, so errors are keyed by their messages.
    const error = new XsltError(code, description, { location });
    if (this.errors.set(error.message, error).size === MOST_ERRORS) this.raise();
  }

  /** Ends a phase. If there are errors, throws the first, which lists them all. */
  raise(): void {
    const errors = [...this.errors.values()];
    const modules = errors.map(({ module }) => module);
    errors.sort((a, b) => modules.indexOf(a.module) - modules.indexOf(b.module) || (a.line ?? 0) - (b.line ?? 0));
    if (errors.length > 0) throw errors[0].standFor(errors);
  }
}
