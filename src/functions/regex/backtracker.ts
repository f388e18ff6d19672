/**
 * Matches what a `RegExp` could take too long over, or would get wrong. JavaScript forgets what the groups inside a
 * repetition captured each time that it repeats, where XPath keeps the last substring of each: `(?:(\d+)h|(\d+)m)+` has
 * both groups after "1h30m". And its flag `i` cannot apply to a back-reference while it spares `\p{Lu}`.
 *
 * No choice is tried twice at one position, so the time is linear in the input. That does not hold where more than the
 * position decides: with back-references, look-around and very large counts. Those choices are counted.
 */
import { quote } from "../../model/error.ts";
import { limitError } from "../../model/limits.ts";
import type { Budget } from "../../dynamic_context/budget.ts";
import { literal } from "./character_sets.ts";
import { Op, type RegexInstruction, type RegexProgram } from "./program.ts";
import { Visits } from "./visits.ts";

/** Where each group last matched, by its number. */
export type Spans = readonly (readonly [from: number, to: number] | undefined)[];

/** How many unmemoized choices a search with no time limit may make. A search in quadratic time is given some room. */
const mostUnmemoizedChoices = (length: number): number =>
  10_000_000 + 100 * length + Math.min(2 * length ** 2, 500_000_000);
const STEPS_PER_REPORT = 4096;

/**
 * The flags of a visit: to a choice, to a choice in an iteration that has consumed nothing yet, and to the middle of a
 * run.
 */
const ENTERED = 1;
const ENTERED_EMPTY = 2;
const PASSED = 4;

/** Stands on the stack in the place of an instruction, to mark an entry that holds a register's former value. */
const UNDO = -1;

/** A pattern as the backtracker needs it. */
export interface Compiled {
  readonly pattern: string;
  readonly program: RegexProgram;
  readonly groups: number;
  readonly ignoreCase: boolean;
}

/** The search for the matches in one input, from left to right. */
export class Backtracker {
  declare private readonly registers: number[];
  declare private readonly visits: Visits;
  /**
   * The alternatives that are still to be tried, three numbers each. The first is twice the index of the instruction,
   * plus 1 in an iteration that has consumed nothing. The second is the position. The third is the last position to
   * try, if a run has characters to give back. An entry may also be `UNDO`, a register and its former value.
   */
  private stack = new Int32Array(15);
  private top = 0;
  private steps = 0;
  private unmemoizedChoices = 0;
  private readonly variants: RegExp[] = [];

  constructor(private readonly compiled: Compiled, private readonly input: string, private readonly budget?: Budget) {
    this.registers = new Array(compiled.program.registers).fill(-1);
    this.visits = new Visits(compiled.program.choices, input.length);
  }

  /** The first match at or after an offset, which must not be before the end of the last match. */
  find(from: number): Spans | undefined {
    const { input, registers, visits } = this;
    const [, first] = this.compiled.program.code;
    const needed = first.op === Op.RUN && first.a > 0 ? first.set : undefined;
    const last = first.op === Op.ASSERT && first.set!.sticky.source === "^" ? 0 : input.length;
    for (; from <= last; from += input.codePointAt(from)! > 0xFFFF ? 2 : 1) {
      if (needed && !needed.has(input.codePointAt(from) ?? 0)) continue;
      visits.release(from);
      if (!this.matches(0, from)) continue;
      const spans: Spans[number][] = [];
      for (let i = 0; i < 2 * this.compiled.groups; i += 2) {
        spans.push(registers[i] < 0 ? undefined : [registers[i], registers[i + 1]]);
      }
      // The choices visited beyond the end of the match failed and would fail again, so only those at its end are
      // forgotten.
      visits.forget(registers[1]);
      registers.fill(-1);
      this.top = 0;
      return spans;
    }
    return undefined;
  }

  /** Runs the instructions from `next` on. A failure leaves the stack and the registers as they were. */
  private matches(next: number, position: number): boolean {
    const { input, registers } = this;
    const { code } = this.compiled.program;
    const bottom = this.top;
    let isEmptyIteration = false;
    for (;;) {
      if (++this.steps > STEPS_PER_REPORT) this.report();
      const instruction = code[next++];
      const { a, b } = instruction;
      switch (instruction.op) {
        case Op.RUN: {
          const least = this.advance(instruction, position, a, true);
          if (least < 0) break;
          isEmptyIteration &&= a === 0;
          position = least;
          if (a === b) continue;
          if (this.repeats(instruction, position, isEmptyIteration)) break;
          position = this.advance(instruction, least, b - a, false);
          if (position === least) continue;
          this.push(2 * next + +isEmptyIteration, this.back(position, least), least);
          isEmptyIteration = false;
          continue;
        }
        case Op.SPLIT:
          if (this.repeats(instruction, position, isEmptyIteration)) break;
          this.push(2 * b + +isEmptyIteration, position, position);
          next = a;
          continue;
        case Op.JUMP:
          next = a;
          continue;
        case Op.MARK:
          this.set(a, position);
          continue;
        case Op.CAPTURE:
          this.set(2 * a, Math.min(registers[b], position));
          this.set(2 * a + 1, Math.max(registers[b], position));
          continue;
        case Op.BEGIN_ITERATION:
          isEmptyIteration = true;
          continue;
        case Op.END_ITERATION:
          if (isEmptyIteration) break;
          continue;
        case Op.RESET:
        case Op.COUNT:
          this.unmemoizedChoices++;
          this.set(a, instruction.op === Op.RESET ? 0 : registers[a] + 1);
          continue;
        case Op.SKIP_IF_LESS:
          if (registers[a] < b) next++;
          continue;
        case Op.ASSERT:
          instruction.set!.sticky.lastIndex = position;
          if (instruction.set!.sticky.test(input)) continue;
          break;
        case Op.BACK_REFERENCE: {
          const end = this.matchBackReference(instruction, position);
          if (end < 0) break;
          isEmptyIteration &&= end === position;
          position = end;
          continue;
        }
        case Op.LOOK:
          if (+this.matchesLookAround(next, position) !== b) break;
          next = a;
          continue;
        default:
          return true;
      }
      const { stack } = this;
      for (; this.top > bottom && stack[this.top - 3] === UNDO; this.top -= 3) {
        registers[stack[this.top - 2]] = stack[this.top - 1];
      }
      if (this.top === bottom) return false;
      const way = stack[this.top - 3];
      const least = stack[this.top - 1];
      next = way >> 1;
      position = stack[this.top - 2];
      isEmptyIteration = position === least && (way & 1) === 1;
      if (position === least) this.top -= 3;
      else stack[this.top - 2] = this.back(position, least);
    }
  }

  /** Records a visit to a choice, and returns whether it has been made at this position before. */
  private repeats({ choice }: RegexInstruction, position: number, isEmptyIteration: boolean): boolean {
    if (choice < 0 || this.visits.isFull) this.unmemoizedChoices++;
    return choice >= 0 && this.visits.repeats(choice, position, isEmptyIteration ? ENTERED_EMPTY : ENTERED);
  }

  /**
   * Consumes up to `most` characters of a run, and returns the position after them; -1 if there are fewer and all are
   * required.
   */
  private advance(run: RegexInstruction, position: number, most: number, isRequired: boolean): number {
    const { input } = this;
    const { isBackward, choice } = run;
    const set = run.set!;
    const end = isBackward ? 0 : input.length;
    const marks = most === Infinity && choice >= 0;
    let taken = 0;
    for (; taken < most && position !== end; taken++) {
      const start = isBackward ? this.back(position, 0) : position;
      const code = input.codePointAt(start)!;
      const after = isBackward ? start : start + (code > 0xFFFF ? 2 : 1);
      if (!set.has(code) || (marks && this.visits.repeats(choice, after, PASSED))) break;
      position = after;
    }
    this.steps += taken;
    if (choice < 0 && !isRequired) this.unmemoizedChoices += taken;
    return isRequired && taken < most ? -1 : position;
  }

  /** The position that is one code point nearer to `towards`. */
  private back(position: number, towards: number): number {
    const isPair = this.input.codePointAt(towards < position ? position - 2 : position)! > 0xFFFF;
    return position + (towards < position ? -1 : 1) * (isPair ? 2 : 1);
  }

  /** The position after a back-reference, or -1. A group that has captured nothing stands for an empty string. */
  private matchBackReference({ a, isBackward }: RegexInstruction, position: number): number {
    const { input, registers } = this;
    const text = input.slice(registers[2 * a], registers[2 * a + 1]);
    const start = isBackward ? position - text.length : position;
    const end = isBackward ? start : start + text.length;
    if (start < 0 || start + text.length > input.length) return -1;
    for (let i = 0; i < text.length; i += text.codePointAt(i)! > 0xFFFF ? 2 : 1) {
      const wanted = text.codePointAt(i)!;
      const found = input.codePointAt(start + i)!;
      this.steps++;
      if (
        wanted !== found && !(this.compiled.ignoreCase && this.caseVariants(wanted).test(String.fromCodePoint(found)))
      ) {
        return -1;
      }
    }
    return end;
  }

  private caseVariants(code: number): RegExp {
    return this.variants[code] ??= new RegExp(literal(String.fromCodePoint(code)), "iu");
  }

  /**
   * Whether a look-around matches. Its untried alternatives are dropped from the stack, but what it captured can still
   * be undone.
   */
  private matchesLookAround(next: number, position: number): boolean {
    let kept = this.top;
    if (!this.matches(next, position)) return false;
    for (let i = kept; i < this.top; i += 3) {
      if (this.stack[i] !== UNDO) continue;
      this.stack.copyWithin(kept, i, i + 3);
      kept += 3;
    }
    this.top = kept;
    return true;
  }

  private set(register: number, value: number): void {
    this.push(UNDO, register, this.registers[register]);
    this.registers[register] = value;
  }

  private push(way: number, first: number, second: number): void {
    if (this.top === this.stack.length) {
      const larger = new Int32Array(4 * this.top);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[this.top++] = way;
    this.stack[this.top++] = first;
    this.stack[this.top++] = second;
  }

  private report(): void {
    this.budget?.spend(this.steps);
    this.steps = 0;
    const isTimed = this.budget?.limits.milliseconds !== undefined;
    if (isTimed || this.unmemoizedChoices <= mostUnmemoizedChoices(this.input.length)) return;
    throw limitError(
      "milliseconds",
      `The regular expression ${quote(this.compiled.pattern)} backtracks too much. Simplify it, or give the run a time`,
    );
  }
}
