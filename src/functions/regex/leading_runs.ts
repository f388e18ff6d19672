/**
 * Keeps a `RegExp` linear on a pattern that starts with a repetition, such as `([^;]*);` or `\s+$`. The engine tries it
 * from every position of a run of the repeated characters, and reads to the end of the run each time. Yet if it has
 * failed at one of those characters, it fails at the next too, since it could have taken that character as well.
 */
import { type Atom, isGroup, type RegexGroup, type RegexPiece, sourceOf } from "./syntax.ts";

/** On runs shorter than this, the repeated attempts cost less than avoiding them. */
const LONG_RUN = 24;

/** The part of a global `RegExp` that finds one match after another. */
export interface Search {
  lastIndex: number;
  exec(input: string): RegExpExecArray | null;
}

/** The set that an atom stands for, if it always matches one character, as `(.|\n)` does. */
function setOf(atom: Atom): string | undefined {
  if (typeof atom === "string") return atom;
  if (!isGroup(atom) || atom.look) return undefined;
  const sets = atom.branches.map(([piece, next]) =>
    piece?.least === 1 && piece.most === 1 && !next ? setOf(piece.atom) : undefined
  );
  // A look-ahead never backtracks, which matters if the sets overlap.
  return sets.includes(undefined) ? undefined : `(?:(?=${sets.join("|")})[^])`;
}

/**
 * The group in which each leading repetition refuses to start after one of its own characters.
 * @param mayFailLater Whether what follows the group can fail. If nothing can, a run is read only once.
 * @param sets Receives the sets that are repeated.
 */
function guarded(group: RegexGroup, mayFailLater: boolean, sets: string[]): RegexGroup {
  const branches = group.branches.map((pieces): readonly RegexPiece[] => {
    const [first, ...rest] = pieces;
    if (!first) return pieces;
    const mayFail = mayFailLater || rest.some(({ least }) => least > 0);
    const set = first.most === Infinity && mayFail ? setOf(first.atom) : undefined;
    if (set !== undefined) {
      sets.push(set);
      return [{ atom: { assertion: `(?<!${set})` }, least: 1, most: 1, isReluctant: false }, ...pieces];
    }
    if (first.most !== 1 || !isGroup(first.atom) || first.atom.look) return pieces;
    return [{ ...first, atom: guarded(first.atom, mayFail, sets) }, ...rest];
  });
  return { ...group, branches };
}

/** Whether every match starts with a repetition of more than a character, as that of `(\w+ )*;` does. */
function startsWithRepeatedGroup({ branches, look }: RegexGroup): boolean {
  const [first] = branches[0];
  if (look || branches.length > 1 || !first || !isGroup(first.atom)) return false;
  return first.most === Infinity ? setOf(first.atom) === undefined : startsWithRepeatedGroup(first.atom);
}

/** Sets of which every match has a character. */
function neededSets(atom: Atom): string[] {
  const set = setOf(atom);
  if (set !== undefined) return [set];
  if (!isGroup(atom) || atom.look || atom.branches.length > 1) return [];
  return atom.branches[0].flatMap((piece) => piece.least > 0 ? neededSets(piece.atom) : []);
}

/** The search in an input that cannot match. */
export const NO_MATCH: Search = { lastIndex: 0, exec: () => null };

/** Finds the same matches as a pattern's `RegExp`, without starting again inside a run where it has failed. */
class SkippingSearch implements Search {
  lastIndex = 0;

  constructor(private readonly sticky: RegExp, private readonly skipping: RegExp) {}

  exec(input: string): RegExpExecArray | null {
    const { lastIndex, sticky, skipping } = this;
    sticky.lastIndex = skipping.lastIndex = lastIndex;
    // The previous match may have ended inside a run, where nothing has failed yet.
    return (lastIndex > 0 ? sticky.exec(input) : null) ?? skipping.exec(input);
  }
}

/** The repetitions that a pattern starts with. The pattern must have no back-reference. */
export class LeadingRuns {
  private readonly sets: string[] = [];
  declare private readonly guardedRoot: RegexGroup;
  private longRun: RegExp | undefined = undefined;
  private needed: RegExp[] | undefined = undefined;
  /** The searches without and with indices. */
  private readonly searches: (Search | undefined)[] = [undefined, undefined];

  constructor(private readonly root: RegexGroup, private readonly flags: string) {
    this.guardedRoot = guarded(root, false, this.sets);
  }

  /**
   * Whether the input lacks a character that every match has. The runs of a repeated group cannot be skipped, since its
   * iterations may overlap in any way, so this is the test that spares such a pattern the search.
   */
  cannotMatch(input: string): boolean {
    if (input.length < LONG_RUN) return false;
    const { root, flags } = this;
    this.needed ??= [...new Set(startsWithRepeatedGroup(root) ? neededSets(root) : [])]
      .map((set) => new RegExp(set, flags));
    return this.needed.length > 0 && this.needed.some((set) => !set.test(input));
  }

  /** Whether the input has a run that is worth skipping. */
  areLongIn(input: string): boolean {
    if (input.length < LONG_RUN || this.sets.length === 0) return false;
    this.longRun ??= new RegExp(this.sets.map((set) => `${set}{${LONG_RUN}}`).join("|"), this.flags);
    return this.longRun.test(input);
  }

  search(withIndices: boolean): Search {
    const flags = withIndices ? `d${this.flags}` : this.flags;
    return this.searches[+withIndices] ??= new SkippingSearch(
      new RegExp(sourceOf(this.root), `y${flags}`),
      new RegExp(sourceOf(this.guardedRoot), `g${flags}`),
    );
  }
}
