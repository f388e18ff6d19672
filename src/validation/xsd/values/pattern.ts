import { decodeSpan } from "../../../model/utf8.ts";
import { pruned, type Remainder, startOf, stateKey, visitSteps } from "../../content_models/automaton.ts";
import type { Particle } from "../../content_models/particle.ts";

/** The `RegExp` source, for the `u` flag, of a class of characters. */
type CharacterClass = string;
type State = Remainder<CharacterClass>[];

/** At most this many states are cached, and this many transitions on characters outside ASCII. */
const MOST_STATES = 1024;
const MOST_WIDE_STEPS = 16384;
const ASCII = 128;
const CODE_POINTS = 0x110000;
/** The first states have fixed numbers. Zero is for a step that is not known yet. */
const UNKNOWN = 0;
const DEAD = 1;
const START = 2;

/** A deterministic automaton that is built as it runs, so a match takes linear time whatever the pattern. */
class Matcher {
  /** For each state and ASCII character, the next state. */
  private table = new Uint16Array(8 * ASCII);
  private readonly wideSteps = new Map<number, number>();
  private readonly states: State[] = [[]];
  private readonly isFinal: boolean[] = [false];
  private readonly numbers = new Map<string, number>();
  private readonly classes = new Map<CharacterClass, RegExp>();

  constructor(particle: Particle<CharacterClass>) {
    this.numberOf([]);
    this.numberOf([startOf(particle)]);
  }

  matchesSpan(bytes: Uint8Array, start: number, end: number): boolean {
    const { table } = this;
    let state = START;
    for (let i = start; i < end; i++) {
      state = bytes[i] < ASCII ? table[state * ASCII + bytes[i]] : UNKNOWN;
      if (state === UNKNOWN) return this.matches(decodeSpan(bytes, start, end));
    }
    return this.isFinal[state];
  }

  matches(text: string): boolean {
    let state = START;
    for (let i = 0; i < text.length; i++) {
      const code = text.codePointAt(i)!;
      let next = code < ASCII ? this.table[state * ASCII + code] : this.wideSteps.get(state * CODE_POINTS + code);
      next ||= this.learn(state, code);
      if (next === UNKNOWN) return this.matchesFrom(this.states[state], text.slice(i));
      state = next;
      if (code > 0xFFFF) i++;
    }
    return this.isFinal[state];
  }

  private matchesFrom(state: State, text: string): boolean {
    for (const character of text) state = this.step(state, character);
    return mayEnd(state);
  }

  private learn(state: number, code: number): number {
    const next = this.numberOf(this.step(this.states[state], String.fromCodePoint(code)));
    if (code < ASCII) this.table[state * ASCII + code] = next;
    else if (this.wideSteps.size < MOST_WIDE_STEPS) this.wideSteps.set(state * CODE_POINTS + code, next);
    return next;
  }

  private step(state: State, character: string): State {
    const next: State = [];
    const { classes } = this;
    for (const remainder of state) {
      visitSteps(remainder, ({ leaf }, after) => {
        let regExp = classes.get(leaf);
        if (!regExp) {
          regExp = new RegExp(`^(?:${leaf})`, "u");
          classes.set(leaf, regExp);
        }
        if (regExp.test(character)) next.push(after);
      });
    }
    return pruned(next);
  }

  private numberOf(state: State): number {
    const key = stateKey(state);
    const number = this.states.length;
    const known = this.numbers.get(key);
    if (known !== undefined || number === MOST_STATES) return known ?? UNKNOWN;
    this.states.push(state);
    this.isFinal.push(mayEnd(state));
    this.numbers.set(key, number);
    if (number * ASCII === this.table.length) {
      const larger = new Uint16Array(2 * this.table.length);
      larger.set(this.table);
      this.table = larger;
    }
    if (number === DEAD) this.table.fill(DEAD, DEAD * ASCII, START * ASCII);
    return number;
  }
}

function mayEnd(state: State): boolean {
  return state.some((remainder) => visitSteps(remainder, () => {}));
}

/** The pattern facets of one step of a derivation, as the branches of one regular expression. */
export class PatternFacet {
  /** The automaton, which is made on first use. */
  private cache: Matcher | undefined = undefined;

  constructor(readonly text: string, private readonly particle: Particle<CharacterClass>) {}

  /** Whether the whole text matches. */
  matches(text: string): boolean {
    return (this.cache ??= new Matcher(this.particle)).matches(text);
  }

  /** Whether the whole of a span of UTF-8 matches. */
  matchesSpan(bytes: Uint8Array, start: number, end: number): boolean {
    return (this.cache ??= new Matcher(this.particle)).matchesSpan(bytes, start, end);
  }
}
