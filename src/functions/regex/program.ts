/** Compiles a regular expression to the instructions of the backtracker. */
import { type Atom, isGroup, type RegexGroup, type RegexPiece } from "./syntax.ts";

/** What each instruction does with its operands `a` and `b`. */
export const Op = {
  /** Takes from `a` to `b` characters of `set`, as many as it can first. */
  RUN: 0,
  /** Goes on at `a`, and failing that at `b`. */
  SPLIT: 1,
  JUMP: 2,
  /** Puts the position in register `a`. */
  MARK: 3,
  /** Captures group `a`, from the position in register `b`. */
  CAPTURE: 4,
  /** These enclose an optional iteration of a repetition, which fails if it consumes nothing. */
  BEGIN_ITERATION: 5,
  END_ITERATION: 6,
  /** `RESET` sets register `a` to 0, and `COUNT` adds one to it. */
  RESET: 7,
  COUNT: 8,
  /** Skips the next instruction if register `a` is less than `b`. */
  SKIP_IF_LESS: 9,
  /** Tests the position with `set`. */
  ASSERT: 10,
  /** Matches what group `a` captured. */
  BACK_REFERENCE: 11,
  /** Tries the instructions that follow, and goes on at `a` if that gives `b`: 1 for a match and 0 for none. */
  LOOK: 12,
  MATCH: 13,
} as const;

/** A sticky `RegExp` that caches whether each character matches it. */
export class CharacterTest {
  /** For each of the first codes, 1 if it is in the set, 2 if not, and 0 if that is not known. */
  private known = new Uint8Array(256);

  constructor(readonly sticky: RegExp) {}

  has(code: number): boolean {
    const verdict = code < this.known.length ? this.known[code] : 0;
    return verdict === 0 ? this.learn(code) : verdict === 1;
  }

  private learn(code: number): boolean {
    this.sticky.lastIndex = 0;
    const isIn = this.sticky.test(String.fromCodePoint(code));
    if (code > 0xFFFF) return isIn;
    if (code >= this.known.length) this.known = new Uint8Array(2 << Math.log2(code));
    this.known[code] = isIn ? 1 : 2;
    return isIn;
  }
}

export interface RegexInstruction {
  readonly op: number;
  a: number;
  b: number;
  readonly set: CharacterTest | undefined;
  /** Whether it reads backwards, as in a look-behind. */
  readonly isBackward: boolean;
  /** For a choice whose outcome follows from the position alone, its number among those. Otherwise -1. */
  readonly choice: number;
}

/** A counted repetition is written out while the program stays below this size, and otherwise uses a register. */
const LONGEST_UNROLLED = 5000;

function sizeOf(atom: Atom): number {
  if (!isGroup(atom)) return 1;
  return atom.branches.flat().reduce(
    (size, { atom, least, most, isReluctant }) =>
      size + (typeof atom === "string" && !isReluctant ? 1 : copiesOf(least, most) * (sizeOf(atom) + 1)),
    atom.branches.length,
  );
}

const copiesOf = (least: number, most: number): number => most === Infinity ? least + 1 : most;

export class RegexProgram {
  readonly code: RegexInstruction[] = [];
  choices = 0;
  /** The number of registers. The first ones hold the start and the end of each group. */
  declare registers: number;
  private readonly tests = new Map<string, CharacterTest>();
  private isBackward = false;

  /** @param hasState Whether anything but the position decides what matches from a choice on. */
  constructor(root: RegexGroup, groups: number, private readonly flags: string, private hasState: boolean) {
    this.registers = 2 * groups;
    this.atom(root);
    this.emit(Op.MATCH);
  }

  private emit(op: number, a = 0, b = 0, source?: string): RegexInstruction {
    const { tests, isBackward } = this;
    if (source && !tests.has(source)) tests.set(source, new CharacterTest(new RegExp(source, `y${this.flags}`)));
    const isChoice = !this.hasState && (op === Op.SPLIT || (op === Op.RUN && a < b));
    const instruction = {
      op,
      a,
      b,
      set: source ? tests.get(source) : undefined,
      isBackward,
      choice: isChoice ? this.choices++ : -1,
    };
    this.code.push(instruction);
    return instruction;
  }

  private atom(atom: Atom): void {
    if (typeof atom === "string") this.emit(Op.RUN, 1, 1, atom);
    else if (typeof atom === "number") this.emit(Op.BACK_REFERENCE, atom);
    else if (!isGroup(atom)) this.emit(Op.ASSERT, 0, 0, atom.assertion);
    else if (atom.look) this.look(atom, atom.look);
    else if (atom.number === undefined) this.branches(atom);
    else {
      const start = this.emit(Op.MARK, this.registers++).a;
      this.branches(atom);
      this.emit(Op.CAPTURE, atom.number, start);
    }
  }

  private look(group: RegexGroup, kind: string): void {
    const { isBackward, hasState } = this;
    const look = this.emit(Op.LOOK, 0, +kind.endsWith("="));
    Object.assign(this, { isBackward: kind[0] === "<", hasState: true });
    this.branches(group);
    this.emit(Op.MATCH);
    Object.assign(this, { isBackward, hasState });
    look.a = this.code.length;
  }

  private branches({ branches }: RegexGroup): void {
    const { code } = this;
    const jumps: RegexInstruction[] = [];
    branches.forEach((pieces, i) => {
      const split = i < branches.length - 1 ? this.emit(Op.SPLIT, code.length + 1) : undefined;
      for (const piece of this.isBackward ? pieces.toReversed() : pieces) this.piece(piece);
      if (!split) return;
      jumps.push(this.emit(Op.JUMP));
      split.b = code.length;
    });
    for (const jump of jumps) jump.a = code.length;
  }

  private piece(piece: RegexPiece): void {
    const { atom, least, most, isReluctant } = piece;
    const { code } = this;
    if (typeof atom === "string" && (!isReluctant || least === most)) return void this.emit(Op.RUN, least, most, atom);
    const copies = copiesOf(least, most);
    if (copies > 1 && code.length + copies * sizeOf(atom) > LONGEST_UNROLLED) return this.counted(piece);
    for (let i = 0; i < least; i++) this.atom(atom);
    const start = code.length;
    const splits = Array.from({ length: copies - least }, () => this.optionalIteration(atom));
    if (most === Infinity) this.emit(Op.JUMP, start);
    for (const split of splits) this.leaveHere(split, isReluctant);
  }

  /** Writes an optional iteration, and returns the choice that leads to it. */
  private optionalIteration(atom: Atom): RegexInstruction {
    const split = this.emit(Op.SPLIT, this.code.length + 1);
    this.emit(Op.BEGIN_ITERATION);
    this.atom(atom);
    this.emit(Op.END_ITERATION);
    return split;
  }

  private leaveHere(split: RegexInstruction, isReluctant: boolean): void {
    [split.a, split.b] = isReluctant ? [this.code.length, split.a] : [split.a, this.code.length];
  }

  /**
   * Writes a repetition with a counter. The atom is written once, for the required and the optional iterations alike,
   * so that nesting does not double it.
   */
  private counted({ atom, least, most, isReluctant }: RegexPiece): void {
    const { code, hasState } = this;
    const count = this.registers++;
    this.hasState = true;
    this.emit(Op.RESET, count);
    const start = code.length;
    this.emit(Op.SKIP_IF_LESS, count, most);
    const full = this.emit(Op.JUMP);
    this.emit(Op.SKIP_IF_LESS, count, least);
    this.emit(Op.JUMP, code.length + 2);
    this.emit(Op.JUMP, code.length + 3);
    const split = this.emit(Op.SPLIT, code.length + 1);
    this.emit(Op.BEGIN_ITERATION);
    this.atom(atom);
    this.emit(Op.SKIP_IF_LESS, count, least);
    this.emit(Op.END_ITERATION);
    this.emit(Op.COUNT, count);
    this.emit(Op.JUMP, start);
    full.a = code.length;
    this.leaveHere(split, isReluctant);
    this.hasState = hasState;
  }
}
