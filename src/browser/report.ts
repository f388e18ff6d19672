/** Shows failures and warnings on the console, since `XSLTProcessor` throws none. */
import { XsltError } from "../model/error.ts";

/** How much of a line is shown on each side of the fault. */
const MARGIN = 60;

/** The text of a stylesheet as it was compiled, which may be laid out differently from its file. */
export interface Quotable {
  readonly uri: string | undefined;
  readonly text: string;
}

function described({ message, module, line, column = 1, calls }: XsltError, quotable: Quotable | undefined): string {
  const text = line !== undefined && module === quotable?.uri ? quotable?.text.split("\n")[line - 1] : undefined;
  const start = Math.max(0, column - 1 - MARGIN);
  const indent = " ".repeat(column - 1 - start);
  const quoted = text === undefined ? [] : [text.slice(start, column + MARGIN).replaceAll("\t", " "), `${indent}^`];
  const callers = calls.map(({ name, node }) => `  in ${name}${node ? ` on ${node}` : ""}`);
  return [message, ...quoted, ...callers].join("\n");
}

/** Describes each error of a failure: its message, the line at fault, and the templates that were running. */
export function describeFailure(failure: XsltError, quotable?: Quotable): string {
  return failure.errors.map((error) => described(error, quotable)).join("\n");
}

/** Returns the result of an action. If the action throws an `XsltError`, logs it and returns null. */
export function nullIfFailed<T>(action: () => T, quotable: () => Quotable | undefined): T | null {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    console.error(describeFailure(error, quotable()));
    return null;
  }
}
