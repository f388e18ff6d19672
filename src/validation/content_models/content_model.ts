/** Which children an element may have, as a deterministic automaton that is built as documents reach its states. */
import type { QName } from "../../model/names/qname.ts";
import { ElementDeclaration } from "../xsd/components/declarations.ts";
import type { Wildcard } from "../xsd/components/wildcard.ts";
import { pruned, type Remainder, startOf, stateKey, visitSteps } from "./automaton.ts";
import { leavesOf, ModelGroup, type Particle } from "./particle.ts";

export type Term = ElementDeclaration | Wildcard;

export interface OpenContent {
  readonly mode: "interleave" | "suffix";
  readonly wildcard: Wildcard;
}

/** The term that a child element is attributed to, and the state after that child. */
export interface Transition {
  readonly key: string;
  /** The term that matched. For a member of a substitution group, it is the member's own declaration. */
  readonly term: Term;
  readonly state: State;
}

/**
 * A model caches at most this many states, and a state this many transitions. Large counts and wildcards can lead to
 * more.
 */
const MOST_STATES = 1024;
const MOST_TRANSITIONS = 512;
/** An `xs:all` with more members than this has too many states to be worth remembering. */
const LARGEST_REMEMBERED_ALL = 8;

/** A point in a content model. */
export abstract class State {
  /** The cached transitions, by the key of the child's name. Undefined if the state itself is not cached. */
  transitions: Map<string, Transition> | undefined = undefined;
  private latest: Transition | undefined = undefined;
  private earlier: Transition | undefined = undefined;

  /** @param isFinal Whether the content may end here. */
  constructor(readonly model: ContentModel, public isFinal: boolean) {}

  /** A string that equal states share. */
  abstract get key(): string;

  /** The terms that can match next. Open content is not among them. */
  abstract terms(): Term[];

  /** The state after a child that matches one of those terms. With `isConsumed`, this one may be reused for it. */
  protected abstract after(term: Term, name: QName, isConsumed: boolean): State;

  /** The term that matches a name. An element declaration is preferred to a wildcard. */
  protected termFor(name: QName): Term | undefined {
    const terms = this.terms().filter((term) => this.model.matches(term, name));
    return terms.find((term) => term instanceof ElementDeclaration) ?? terms[0];
  }

  /**
   * The transition on a child, or undefined if the child is not allowed here. This state must not be used afterwards,
   * since it may have been updated in place.
   */
  next(name: QName): Transition | undefined {
    const { latest, earlier } = this;
    const { key } = name;
    if (latest !== undefined && latest.key === key) return latest;
    return earlier !== undefined && earlier.key === key ? earlier : this.lookUp(name);
  }

  private lookUp(name: QName): Transition | undefined {
    const { transitions } = this;
    const known = transitions?.get(name.key);
    const transition = known ?? this.peek(name, !transitions);
    if (!transitions || !transition?.state.transitions) return transition;
    if (!known && transitions.size < MOST_TRANSITIONS) transitions.set(name.key, transition);
    this.earlier = this.latest;
    return this.latest = transition;
  }

  /** Computes the transition on a child, without using the cache. */
  peek(name: QName, isConsumed = false): Transition | undefined {
    const { model } = this;
    const { key } = name;
    const term = this.termFor(name);
    const open = model.openContent;
    if (term) {
      const state = this.after(term, name, isConsumed);
      return { key, term: term instanceof ElementDeclaration ? term.match(key)! : term, state };
    }
    if (!open || !model.matches(open.wildcard, name)) return undefined;
    if (open.mode === "interleave") return { key, term: open.wildcard, state: this };
    const state = model.remembered(new OrderedState(model, [null]));
    return this.isFinal ? { key, term: open.wildcard, state } : undefined;
  }
}

class OrderedState extends State {
  constructor(model: ContentModel, private readonly remainders: readonly Remainder<Term>[]) {
    super(model, remainders.some((remainder) => visitSteps(remainder, () => {})));
  }

  override get key(): string {
    return stateKey(this.remainders);
  }

  override terms(): Term[] {
    const terms: Term[] = [];
    for (const remainder of this.remainders) visitSteps(remainder, ({ leaf }) => terms.push(leaf));
    return terms;
  }

  protected override after(term: Term): State {
    const next: Remainder<Term>[] = [];
    for (const remainder of this.remainders) {
      visitSteps(remainder, ({ leaf }, after) => leaf === term && next.push(after));
    }
    return this.model.remembered(new OrderedState(this.model, pruned(next)));
  }
}

/** The members of an `xs:all`, with the index of the one for each name. */
interface Members {
  readonly particles: readonly Particle<Term>[];
  readonly indexes: ReadonlyMap<string, number>;
}

/** How often each member of an `xs:all` has occurred. */
class UnorderedState extends State {
  /** @param missing How many members have not occurred often enough. */
  constructor(
    model: ContentModel,
    private readonly members: Members,
    private readonly counts: number[],
    private missing: number,
    isFinal = missing === 0,
  ) {
    super(model, isFinal);
  }

  override get key(): string {
    return `${this.counts} ${this.isFinal}`;
  }

  override terms(): Term[] {
    return this.members.particles.filter(({ max }, i) => this.counts[i] < max).map(({ term }) => term as Term);
  }

  protected override termFor(name: QName): Term | undefined {
    const index = this.members.indexes.get(name.key) ?? -1;
    const particle = this.members.particles[index];
    return particle && this.counts[index] < particle.max ? particle.term as Term : super.termFor(name);
  }

  protected override after(term: Term, name: QName, isConsumed: boolean): State {
    const { model, members } = this;
    const { particles, indexes } = members;
    const index = term instanceof ElementDeclaration
      ? indexes.get(name.key)!
      : particles.findIndex((p) => p.term === term);
    const state = isConsumed ? this : new UnorderedState(model, members, [...this.counts], this.missing);
    const { min, max } = particles[index];
    const count = state.counts[index] + 1;
    state.counts[index] = max === Infinity ? Math.min(count, min) : count;
    if (count === min) state.missing--;
    state.isFinal = state.missing === 0;
    return isConsumed || particles.length > LARGEST_REMEMBERED_ALL ? state : model.remembered(state);
  }
}

/** The particle and the open content of a complex type. */
export class ContentModel {
  /** The states and the declarations, which are computed on first use. */
  private cache: { start?: State; states: Map<string, State>; declared?: Map<string, ElementDeclaration> } | undefined =
    undefined;

  /** @param globals The global element declarations, for `##defined`. */
  constructor(
    readonly particle: Particle<Term>,
    readonly openContent: OpenContent | undefined,
    readonly globals: ReadonlyMap<string, ElementDeclaration>,
  ) {}

  private get memory() {
    return this.cache ??= { start: undefined, states: new Map(), declared: undefined };
  }

  get start(): State {
    return this.memory.start ??= this.remembered(this.firstState());
  }

  /** The elements that it declares, with their substitutes, by the keys of their names. */
  get declared(): ReadonlyMap<string, ElementDeclaration> {
    return this.memory.declared ??= new Map(
      leavesOf(this.particle).flatMap(declarationsOf).map((element) => [element.name.key, element]),
    );
  }

  private firstState(): State {
    const { term, min } = this.particle;
    if (!(term instanceof ModelGroup && term.compositor === "all")) {
      return new OrderedState(this, [startOf(this.particle)]);
    }
    const { particles } = term;
    const indexes = new Map<string, number>();
    particles.forEach(({ term }, i) => declarationsOf(term as Term).forEach(({ name }) => indexes.set(name.key, i)));
    const missing = particles.filter(({ min }) => min > 0).length;
    return new UnorderedState(
      this,
      { particles, indexes },
      particles.map(() => 0),
      missing,
      min === 0 || missing === 0,
    );
  }

  /** Returns the cached object for a state, adding it to the cache if there is room. */
  remembered(state: State): State {
    const { states } = this.memory;
    const { key } = state;
    const known = states.get(key);
    if (known || states.size === MOST_STATES) return known ?? state;
    state.transitions = new Map();
    states.set(key, state);
    return state;
  }

  matches(term: Term, name: QName): boolean {
    if (term instanceof ElementDeclaration) return term.match(name.key) !== undefined;
    return term.allows(name) && !(term.excludesDefined && this.globals.has(name.key)) &&
      !(term.excludesSiblings && this.declared.has(name.key));
  }
}

/** The declarations that a term stands for: an element's own and its substitutes, or none for a wildcard. */
export function declarationsOf(term: Term): ElementDeclaration[] {
  return term instanceof ElementDeclaration ? [term, ...term.substitutes?.values() ?? []] : [];
}
