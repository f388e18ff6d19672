import { isStackOverflow, juteCode, type Location, XsltError } from "../model/error.ts";

/** The errors and warnings of one compilation. */
export class Diagnostics {
  readonly errors: XsltError[] = [];
  readonly warnings: XsltError[] = [];
  private readonly warned = new Set<string>();

  constructor(private readonly onWarning?: (warning: XsltError) => void) {}

  report(error: XsltError): void {
    if (!this.errors.some(({ message }) => message === error.message)) this.errors.push(error);
  }

  /** Gives a warning, unless one with the same `topic` has been given. */
  warn(warning: XsltError, topic: string = warning.message): void {
    if (this.warned.has(topic)) return;
    this.warned.add(topic);
    this.warnings.push(warning);
    this.onWarning?.(warning);
  }

  /** Runs a step and reports what it throws, so that the compilation can go on. Returns whether it threw nothing. */
  attempt(location: Location | undefined, step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      this.reportThrown(error, location);
      return false;
    }
  }

  /** Reports a caught exception if it is the stylesheet's fault, and otherwise throws it on. */
  reportThrown(error: unknown, location: Location | undefined): void {
    if (isStackOverflow(error)) error = new XsltError(juteCode("recursion"), "The stylesheet is nested too deeply");
    if (!(error instanceof XsltError)) throw error;
    for (const each of error.errors) this.report(each.locate(location));
  }

  /** Throws the first error, which lists them all, if there are any. */
  throwErrors(): void {
    const [first] = this.errors;
    if (first) throw first.standFor([...this.errors]);
  }
}
