/** What the harness needs from the runner of a W3C suite. */

export interface RunOptions {
  readonly optimize: boolean;
  /** Whether a stylesheet is run from its export. */
  readonly exports?: boolean;
  /** Whether a stylesheet is compiled with `tracing`, and run with a tracer. */
  readonly tracing?: boolean;
  /** Whether every `xsl:for-each` asks for two threads. */
  readonly threads?: boolean;
  /** One stylesheet in so many is also run as a standalone bundle. */
  readonly standalone?: number;
  /** Called if workers have done any of the work, a tracer has been called, or a bundle has run. */
  readonly onDetour?: () => void;
  /** Forces the resumable form: as in a run that must wait for every resource, or as in a deep recursion. */
  readonly resumes?: string;
  /** The `streamWindow`, which also has the principal source streamed wherever that is safe. */
  readonly window?: number;
  /** Whether the large documents that are absent have stand-ins. */
  readonly standsIn?: boolean;
}

export interface Case {
  /** Unique within the suite, without spaces. */
  readonly name: string;
  /** The file to open when the case fails. */
  readonly file: URL;
  /** Why the case does not apply: a declared dependency that Jute does not meet, or an absent file. */
  readonly notApplicable?: string;
  /** The heading under which the case is counted, if not with the rest. */
  readonly countedApart?: string;
  /** Returns what is wrong, or undefined for a pass. An exception is a failure too. */
  run(options: RunOptions): string | undefined | Promise<string | undefined>;
}

/** Thrown by a case that turns out, as it runs, to need an absent file. */
export class NotApplicable extends Error {}

/** The default export of a runner. `root` is the suite's folder, with a final slash. */
export interface Suite {
  /** The names of the test sets. */
  sets(root: URL): readonly string[];
  /** The cases of a set, in the same order every time. */
  cases(root: URL, set: string): readonly Case[];
}

/** Each suite has a folder of this name among the W3C's files, and its runner in the file of this name here. */
export const SUITE_NAMES = ["xmlconf", "qt3", "xslt30", "xslt40", "xsd", "schematron"];

export async function loadSuite(name: string): Promise<Suite> {
  // Given a URL, Deno does not load every runner ahead of time.
  return (await import(new URL(`${name}.ts`, import.meta.url).href)).default;
}
