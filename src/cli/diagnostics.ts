import { type Location, type Severity, ValidationError, XsltError } from "../../mod.ts";
import { CommandError, Exit } from "./command_error.ts";
import { LIMIT_FLAGS } from "./arguments/flags.ts";
import type { ExcerptFinder } from "./reading/large_file.ts";
import { placeOf, printable } from "./debugging/places.ts";
import { isNotGranted } from "../host/errors.ts";

/** How many characters of a long line are shown on each side of the caret. */
const CONTEXT = 70;
/** The size in bytes above which a file is not decoded just to quote one line of it. */
const LARGEST_QUOTED = 1 << 27;
const MOST_CALLS = 10;
const STYLES = { error: "1;31", warning: "1;33", info: "1;36", place: "1", aside: "2" };

type Remark = Location & Pick<XsltError, "code" | "description">;

/** Puts errors and warnings into words for a person, each with the line that it is about. */
export class DiagnosticPrinter {
  private readonly lines = new Map<Uint8Array, string[]>();

  constructor(
    private readonly color: boolean,
    private readonly contentOf: (uri: string) => Uint8Array | undefined = () => undefined,
    private readonly quoterOf?: (uri: string) => ExcerptFinder | undefined,
  ) {}

  warning(warning: XsltError): string {
    return this.located("warning", warning);
  }

  /** Describes whatever was thrown. Only a fault in Jute itself shows a JavaScript stack. */
  failure(thrown: unknown): { text: string; exitCode: number } {
    const exitCode = thrown instanceof CommandError ? thrown.exitCode : Exit.USAGE;
    const plain = (message: string): string => `jute: ${this.paint("error", "error")}: ${printable(message)}\n`;
    if (thrown instanceof CommandError && thrown.cause instanceof XsltError) {
      const { errors } = thrown.cause;
      const texts = errors.map((error) => this.located("error", error, thrown.message));
      return { text: texts.join("") + (errors.length > 1 ? `${errors.length} errors\n` : ""), exitCode };
    }
    if (thrown instanceof CommandError || isNotGranted(thrown)) {
      return { text: plain(thrown.message), exitCode };
    }
    const details = thrown instanceof Error ? thrown.stack : thrown;
    return { text: plain(`This is a fault in Jute. Please report it.\n${details}`), exitCode: Exit.INTERNAL };
  }

  /**
   * Describes anything that has a place: a heading, the line with a caret, and some further lines.
   * @param subject What it is about, which is shown if it has no location.
   */
  remark(severity: Severity, remark: Remark, asides: readonly string[], subject: string): string {
    const code = remark.code.replace("Q{urn:jute:errors}", "jute:");
    const place = placeOf(remark) || subject;
    const heading = `${this.paint("place", `${place}:`)} ${this.paint(severity, `${severity} ${printable(code)}`)}`;
    const lines = asides.map((line) => this.paint("aside", `  ${printable(line)}`));
    return [`${heading}: ${printable(descriptionOf(remark))}`, ...this.excerpt(severity, remark), ...lines, ""].join(
      "\n",
    );
  }

  private located(severity: "error" | "warning", error: XsltError, subject = "jute"): string {
    const { code, description, source } = error;
    // An error that is about no place in the stylesheet, such as that no rule matches, is shown at the source's node.
    const location = error.module === undefined && source?.line !== undefined ? source : error;
    const { module, line, column } = location;
    // The root of the file that the heading names would tell nothing more.
    const isTelling = source && location !== source && (error.module !== undefined || source.path !== "/");
    const inHand = isTelling ? [`at ${source.path} (${placeOf(source) || "in no file"})`] : [];
    const asides = error instanceof ValidationError ? [`at ${error.path}`] : [...inHand, ...this.calls(error)];
    return this.remark(severity, { code, description, module, line, column }, asides, subject);
  }

  private excerpt(severity: Severity, { module, line, column }: Location): string[] {
    const found = module !== undefined && line !== undefined ? this.lineAt(module, line, column ?? 1) : undefined;
    if (!found) return [];
    const [text, offset] = found;
    const characters = [...text.slice(0, 2 * (offset + CONTEXT + 1))];
    const from = Math.max(0, offset - CONTEXT);
    const to = offset + CONTEXT;
    const before = (from > 0 ? "..." : "") + characters.slice(from, offset).join("");
    const after = characters.slice(offset, to).join("") + (to < characters.length ? "..." : "");
    const gutter = (label: string): string => this.paint("aside", ` ${label.padStart(String(line).length)} | `);
    const quoted = gutter(String(line)) + printable(before + after);
    return column === undefined ? [quoted] : [quoted, gutter("") + blanks(before) + this.paint(severity, "^")];
  }

  /** A line, or the part of it around a column, with the number of its characters before that column. */
  private lineAt(uri: string, line: number, column: number): [text: string, offset: number] | undefined {
    const quoter = this.quoterOf?.(uri);
    const parts = quoter?.around(line, column, CONTEXT + 4);
    if (quoter) return parts && [parts.join(""), [...parts[0]].length];
    const bytes = this.contentOf(uri);
    if (!bytes || bytes.length > LARGEST_QUOTED) return undefined;
    const lines = this.lines.get(bytes) ?? decode(bytes).split(/\r\n?|\n/);
    this.lines.set(bytes, lines);
    const text = lines[line - 1];
    return text === undefined ? undefined : [text, column - 1];
  }

  /** The chain of calls, with a run of the same call shown once. */
  private calls({ calls }: XsltError): string[] {
    // The stylesheet that jute xpath makes is in no file, and the user has not written it.
    const distinct = calls.filter((call, i) =>
      call.module !== undefined && (call.name !== calls[i - 1]?.name || call.line !== calls[i - 1].line)
    );
    const lines = distinct.slice(0, MOST_CALLS).map((call) => {
      const { node } = call;
      const place = placeOf({ module: call.module, line: call.line });
      return `in ${call.name}${place && ` (${place})`}${node ? `, processing ${node}` : ""}`;
    });
    return distinct.length > MOST_CALLS ? [...lines, "and more"] : lines;
  }

  private paint(style: keyof typeof STYLES, text: string): string {
    return this.color ? `\x1B[${STYLES[style]}m${text}\x1B[0m` : text;
  }
}

/** The description of an error, with the command's flags beside the library's options. */
export function descriptionOf({ description }: Pick<XsltError, "description">): string {
  return description
    .replace(/the option limits\.(\w+)/, (all, limit: keyof typeof LIMIT_FLAGS) => `--${LIMIT_FLAGS[limit]} (${all})`)
    .replace(
      / in the (?:option "(functions|instructions)"|(functions|instructions|expressions) option)$/,
      (_, quoted, plain) => ` among the ${quoted ?? plain} of a --plugin`,
    );
}

/** Whitespace as wide as a text is on a terminal. */
function blanks(text: string): string {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;
  return text.replace(/\p{Mn}/gu, "").replace(wide, "  ").replace(/[^\t]/gu, " ");
}

/** Decodes a file as well as it can and never fails, since the error to be quoted may be about the file's encoding. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xFF || first === 0x3C && second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xFE || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(
    new TextDecoder().decode(bytes.subarray(0, 200)),
  );
  try {
    return new TextDecoder(declared?.[1]).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}
