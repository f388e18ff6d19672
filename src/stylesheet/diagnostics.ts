import { isStackOverflow, juteCode, type Location, XsltError } from "../model/error.ts";

/** How many tolerated mistakes of one code get a warning each. */
const MOST_WARNINGS_PER_CODE = 5;

/** The errors and warnings of one compilation. */
export class Diagnostics {
  readonly errors: XsltError[] = [];
  readonly warnings: XsltError[] = [];
  private readonly warned = new Set<string>();
  /** By code: the messages of the mistakes that were tolerated, and the first that got no warning. */
  private readonly tolerated = new Map<string, { messages: Set<string>; firstSilent?: XsltError }>();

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

  /** Warns of a mistake that the dialect lets pass, unless there have been many of its kind. */
  tolerate(warning: XsltError): void {
    const kind = this.tolerated.get(warning.code) ?? { messages: new Set() };
    this.tolerated.set(warning.code, kind);
    if (kind.messages.add(warning.message).size <= MOST_WARNINGS_PER_CODE) this.warn(warning);
    else kind.firstSilent ??= warning;
  }

  /** For each code that had too many tolerated mistakes to warn of them all, gives one warning that counts the rest. */
  summarizeTolerated(): void {
    for (const [code, { messages, firstSilent: location }] of this.tolerated) {
      if (!location) continue;
      const more = messages.size - MOST_WARNINGS_PER_CODE;
      const advice = `The dialect "standard" lists them all, as errors`;
      const description = `There ${more > 1 ? "are" : "is"} ${more} more of this kind, from here on. ${advice}`;
      this.warn(new XsltError(code, description, { location }));
    }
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
