import { fail, quote, XsltError } from "../../model/error.ts";
import type { Limits } from "../../model/limits.ts";
import { BoundedCache } from "../../runtime/bounded_cache.ts";
import { backtracker, type Spans } from "./backtracker.ts";
import { translate } from "./translator.ts";

/** The substrings that the groups of a match captured, the whole match first. */
export type Match = readonly (string | undefined)[] & { readonly index: number; readonly indices?: Spans };

/** A stretch of the input: one that matched, with its captured groups, or one between two matches. */
export interface Segment {
  readonly text: string;
  readonly match: Match | undefined;
}

/** A compiled regular expression of the XPath dialect. */
export class Regex {
  /** Whether the flag `q` is set. */
  readonly isLiteral: boolean;
  /** For each capturing group from 1, the group that it is in. The whole match is group 0. */
  readonly parents: readonly number[];
  readonly matchesEmpty: boolean;
  /** A global `RegExp`. Whoever uses it sets `lastIndex` first, so that uses may nest. */
  readonly native: RegExp;
  /** What finds a match, where the groups of `native` cannot be trusted. */
  readonly backtrack: ReturnType<typeof backtracker> | undefined;
  /** Whether `native` at least finds the right matches. */
  private readonly matchesNatively: boolean;
  private nativeWithIndices: RegExp | undefined = undefined;

  constructor(pattern: string, flags: string, deepest: number) {
    if (!/^[smixq]*$/.test(flags)) fail("FORX0001", `The flags ${quote(flags)} are not among s, m, i, x and q`);
    const { source, ignoreCase, parents, tree, hasBackReference } = translate(pattern, flags, deepest);
    this.isLiteral = flags.includes("q");
    this.parents = parents;
    this.backtrack = tree && backtracker(tree, flags.includes("i"));
    this.matchesNatively = !(tree && hasBackReference);
    try {
      this.native = new RegExp(source, ignoreCase ? "giu" : "gu");
      this.matchesEmpty = this.test("");
    } catch (cause) {
      throw new XsltError("XPDY0130", `The regular expression ${quote(pattern)} is too large`, { cause });
    }
  }

  /** Whether some part of the input matches. */
  test(input: string): boolean {
    if (!this.matchesNatively) return this.backtrack!(input, 0) !== undefined;
    this.native.lastIndex = 0;
    return this.native.test(input);
  }

  /** The parts between the matches; none for an empty input. The regular expression must not match an empty string. */
  split(input: string): string[] {
    if (input === "") return [];
    if (!this.matchesNatively) {
      return this.segments(input).reduce((parts, { text, match }) => {
        parts[parts.length - (match ? 0 : 1)] = match ? "" : text;
        return parts;
      }, [""]);
    }
    const parts = input.split(this.native), stride = this.parents.length;
    return stride === 1 ? parts : parts.filter((_, i) => i % stride === 0);
  }

  /**
   * Divides the input into matches and the stretches between them (XSLT 3.0 section 17.1).
   * @param withIndices Whether each match must tell where its groups are.
   */
  segments(input: string, withIndices = false): Segment[] {
    if (input === "") return [];
    const native = withIndices
      ? this.nativeWithIndices ??= new RegExp(this.native, `d${this.native.flags}`)
      : this.native;
    const segments: Segment[] = [];
    let done = 0;
    for (let from = 0;;) {
      const match = this.find(input, from, native);
      if (!match) break;
      const text = match[0]!;
      if (match.index > done) segments.push({ text: input.slice(done, match.index), match: undefined });
      segments.push({ text, match });
      from = done = match.index + text.length;
      // After an empty match, the next character belongs to what does not match.
      if (text === "") from += input.codePointAt(done)! > 0xFFFF ? 2 : 1;
    }
    if (done < input.length) segments.push({ text: input.slice(done), match: undefined });
    return segments;
  }

  private find(input: string, from: number, native: RegExp): Match | null | undefined {
    native.lastIndex = from;
    if (!this.backtrack) return native.exec(input);
    const start = this.matchesNatively ? native.exec(input)?.index : from;
    const indices = start === undefined ? undefined : this.backtrack(input, start);
    return indices &&
      Object.assign(Array.from(indices, (span) => span && input.slice(...span)), { index: indices[0]![0], indices });
  }
}

/** How deeply groups and subtractions may nest by default. Our parser and the engine's both recurse on them. */
const DEEPEST_NESTING = 250;

const compiled = new BoundedCache<Regex>(256);

/** Compiles a regular expression, or raises FORX0001 for bad flags or FORX0002 for a bad pattern. */
export function compileRegex(pattern: string, flags: string, limits?: Limits): Regex {
  const deepest = limits?.nesting ?? DEEPEST_NESTING;
  return compiled.get(`${deepest} ${flags.length}${flags}/${pattern}`, () => new Regex(pattern, flags, deepest));
}
