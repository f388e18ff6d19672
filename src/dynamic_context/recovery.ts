/** Recovery from the dynamic errors that XSLT 1.0 lets a processor recover from. */
import { juteCode, located, type Location, XsltError } from "../model/error.ts";
import type { Run } from "./run.ts";

/** How many different recoveries a run warns of. */
const MOST_WARNINGS = 10;
const newWarningKeys = (): Set<string> => new Set();

/** The errors for an attribute or a namespace node that its parent cannot take. */
const MISPLACED = ["XTDE0410", "XTDE0420", "XTDE0430", "XTDE0440", "SENR0001"];

/** Gives a warning, once for each place and code, and a last one when there have been too many. */
export function warnOnce(run: Run, { code, description, module, line, column }: XsltError, outcome?: string): void {
  const seen = run.store(newWarningKeys);
  const key = `${code} ${module} ${line} ${column}`;
  if (seen.has(key) || seen.size > MOST_WARNINGS) return;
  seen.add(key);
  run.settings.onWarning?.(
    seen.size > MOST_WARNINGS
      ? new XsltError(
        juteCode("warnings"),
        `The run has recovered in more than ${MOST_WARNINGS} places. No more are shown`,
      )
      : new XsltError(code, outcome ? `${description}. ${outcome}` : description, {
        location: { module, line, column },
      }),
  );
}

/**
 * Makes a caught error a warning, if the run's dialect recovers and no `xsl:try` is waiting for it. Otherwise throws it.
 * @param outcome What happens instead, as a sentence.
 */
export function recover(error: unknown, run: Run, outcome: string): void {
  if (!(error instanceof XsltError) || !run.dialect.recovers || run.tryDepth > 0) throw error;
  warnOnce(run, error, outcome);
}

/** Recovers from an attribute or a namespace node where none may come. Throws any other error. */
export function dropMisplaced(error: unknown, run: Run, location: Location | undefined): void {
  if (!(error instanceof XsltError && MISPLACED.includes(error.code))) throw located(error, location);
  recover(error.locate(location), run, "It is left out");
}
