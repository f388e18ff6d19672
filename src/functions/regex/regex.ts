import { fail, quote } from "../../model/error.ts";
import type { Limits } from "../../model/limits.ts";
import { BoundedCache } from "../../dynamic_context/bounded_cache.ts";
import type { Budget } from "../../dynamic_context/budget.ts";
import { Backtracker, type Compiled, type Spans } from "./backtracker.ts";
import { LeadingRuns, NO_MATCH, type Search } from "./leading_runs.ts";
import { RegexProgram } from "./program.ts";
import { fixedTextOf, sourceOf } from "./syntax.ts";
import { DEEPEST_NESTING, type RegexTranslation, translate } from "./translator.ts";
import { WorstCase } from "./worst_case.ts";

/** The substrings that the groups of a match captured, the whole match first. */
export type Match = readonly (string | undefined)[] & { readonly index: number; readonly indices?: Spans };

/** A stretch of the input: one that matched, with its captured groups, or one between two matches. */
export interface MatchSegment {
  readonly text: string;
  readonly match: Match | undefined;
}

/**
 * A compiled regular expression of the XPath dialect. It runs as a `RegExp` where that is sure to be right and quick,
 * and otherwise on the backtracker, which keeps to the time limit of the `budget` that a method is given.
 */
export class Regex {
  /** Whether the flag `q` is set. */
  declare readonly isLiteral: boolean;
  /** For each capturing group from 1, the group that it is in. The whole match is group 0. */
  declare readonly parents: readonly number[];
  declare private readonly translation: RegexTranslation;
  declare private readonly flags: string;
  /** The one text that matches, if there is one. Searching for that is several times quicker than starting a `RegExp`. */
  declare private readonly fixedText: string | undefined;
  declare private readonly worstCase: WorstCase;
  declare private readonly leadingRuns: LeadingRuns | undefined;
  /** Global `RegExp`s, without and with indices. Whoever uses one sets `lastIndex` first, so that uses may nest. */
  private readonly natives: (RegExp | undefined)[] = [undefined, undefined];
  private compiled: Compiled | undefined = undefined;
  private acceptsEmpty: boolean | undefined = undefined;

  constructor(private readonly pattern: string, private readonly givenFlags: string, deepest: number) {
    this.translation = translate(pattern, givenFlags, deepest);
    this.isLiteral = givenFlags.includes("q");
    this.parents = this.translation.parents;
    this.flags = this.translation.ignoreCase ? "iu" : "u";
    this.fixedText = this.translation.ignoreCase ? undefined : fixedTextOf(this.translation.root);
    this.worstCase = new WorstCase(this.translation.root, this.flags);
    this.leadingRuns = this.translation.hasBackReference
      ? undefined
      : new LeadingRuns(this.translation.root, this.flags);
  }

  matchesEmpty(): boolean {
    return this.acceptsEmpty ??= this.test("");
  }

  /** Whether some part of the input matches. */
  test(input: string, budget?: Budget): boolean {
    return this.hasFixedText(input, budget) ?? this.natively(input, budget, false, testNatively, undefined) ??
      this.backtracker(input, budget).find(0) !== undefined;
  }

  /** The parts between the matches; none for an empty input. The regular expression must not match an empty string. */
  split(input: string, budget?: Budget): string[] {
    if (input === "") return [];
    const hasText = this.hasFixedText(input, budget);
    if (hasText !== undefined) return hasText ? input.split(this.fixedText!) : [input];
    const native = this.natively(input, budget, false, splitNatively, this.parents.length);
    if (native) return native;
    const backtracker = this.backtracker(input, budget);
    return partsBetween(input, (from) => backtracker.find(from)?.[0]);
  }

  /** The result of JavaScript's `replace`, or undefined if the `segments` are needed. */
  replaceNatively(input: string, template: string, budget?: Budget): string | undefined {
    if (this.hasFixedText(input, budget) === false) return input;
    return this.natively(input, budget, true, replaceNatively, template);
  }

  /**
   * Divides the input into matches and the stretches between them (XSLT 3.0 section 17.1).
   * @param withIndices Whether each match must tell where its groups are.
   */
  segments(input: string, budget?: Budget, withIndices = false): MatchSegment[] {
    if (input === "") return [];
    const native = this.natively(input, budget, true, divideNatively, undefined, withIndices);
    if (native) return native;
    const backtracker = this.backtracker(input, budget);
    return divide(input, (from) => {
      const indices = backtracker.find(from);
      return indices &&
        Object.assign(indices.map((span) => span && input.slice(span[0], span[1])), { index: indices[0]![0], indices });
    });
  }

  /** A search that does without a `RegExp`. */
  backtracker(input: string, budget?: Budget): Backtracker {
    const { pattern, translation: { root, hasBackReference }, parents: { length: groups } } = this;
    const ignoreCase = this.givenFlags.includes("i");
    this.compiled ??= {
      pattern,
      groups,
      ignoreCase,
      program: new RegexProgram(root, groups, this.flags, hasBackReference),
    };
    return new Backtracker(this.compiled, input, budget);
  }

  /** Whether the input has a match, if only one text matches. */
  private hasFixedText(input: string, budget: Budget | undefined): boolean | undefined {
    if (this.fixedText === undefined) return undefined;
    budget?.spend(input.length);
    return input.includes(this.fixedText);
  }

  /**
   * Runs an action on the JavaScript `RegExp`. Returns undefined if that may be wrong or slow, or if the engine gives
   * up.
   */
  private natively<Argument, Result>(
    input: string,
    budget: Budget | undefined,
    needsGroups: boolean,
    action: (search: Search, input: string, argument: Argument) => Result | undefined,
    argument: Argument,
    withIndices = false,
  ): Result | undefined {
    const { translation, worstCase } = this;
    if (!translation.capturesNatively && (needsGroups || translation.hasBackReference)) return undefined;
    budget?.spend(input.length);
    try {
      if (this.leadingRuns?.cannotMatch(input)) return action(NO_MATCH, input, argument);
      if (input.length > worstCase.safeLength && !worstCase.allows(input)) return undefined;
      if (this.leadingRuns?.areLongIn(input)) return action(this.leadingRuns.search(withIndices), input, argument);
      const native = this.natives[+withIndices] ??= new RegExp(
        sourceOf(translation.root),
        `${withIndices ? "d" : ""}g${this.flags}`,
      );
      return action(native, input, argument);
    } catch {
      // The pattern is too large for the engine, or a stack is full. If it is the call stack, the backtracker will
      // overflow it again.
      return undefined;
    }
  }
}

function testNatively(search: Search, input: string): boolean {
  search.lastIndex = 0;
  return search instanceof RegExp ? search.test(input) : search.exec(input) !== null;
}

function splitNatively(search: Search, input: string, stride: number): string[] {
  if (search instanceof RegExp) {
    const parts = input.split(search);
    return stride === 1 ? parts : parts.filter((_, i) => i % stride === 0);
  }
  return partsBetween(input, (from) => {
    search.lastIndex = from;
    const match = search.exec(input);
    return match ? [match.index, match.index + match[0].length] : undefined;
  });
}

function replaceNatively(search: Search, input: string, template: string): string | undefined {
  return search instanceof RegExp ? input.replace(search, template) : undefined;
}

function divideNatively(search: Search, input: string): MatchSegment[] {
  return divide(input, (from) => {
    search.lastIndex = from;
    return search.exec(input);
  });
}

function partsBetween(input: string, find: (from: number) => Spans[number]): string[] {
  const parts: string[] = [];
  for (let done = 0;;) {
    const span = find(done);
    parts.push(input.slice(done, span?.[0]));
    if (!span) return parts;
    done = span[1];
  }
}

function divide(input: string, find: (from: number) => Match | null | undefined): MatchSegment[] {
  const segments: MatchSegment[] = [];
  let done = 0;
  for (let from = 0;;) {
    const match = find(from);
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

const compiled = new BoundedCache<Regex>(256);

/** Compiles a regular expression, or raises FORX0001 for bad flags or FORX0002 for a bad pattern. */
export function compileRegex(pattern: string, flags: string, limits?: Limits): Regex {
  if (!/^[smixq]*(?:;j)?$/.test(flags)) {
    fail("FORX0001", `The flags ${quote(flags)} are not among s, m, i, x and q, with or without ";j" after them`);
  }
  const inline = flags.endsWith("j") && !flags.includes("q") && /^\(\?([ims]+)\)/.exec(pattern);
  if (inline) return compileRegex(pattern.slice(inline[0].length), inline[1] + flags, limits);
  const deepest = limits?.nesting ?? DEEPEST_NESTING;
  return compiled.get(`${deepest} ${flags.length}${flags}/${pattern}`, () => new Regex(pattern, flags, deepest));
}
