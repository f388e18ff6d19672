/** Regular expressions with counts: over elements for a content model, and over characters for a pattern. */

/** A term that may occur some number of times (Structures 3.9). */
export interface Particle<Leaf> {
  readonly min: number;
  /** `Infinity` for "unbounded". */
  readonly max: number;
  readonly term: Leaf | ModelGroup<Leaf>;
}

export class ModelGroup<Leaf> {
  /** How many particles are in it, at any depth. */
  declare readonly size: number;

  constructor(readonly compositor: "sequence" | "choice" | "all", readonly particles: readonly Particle<Leaf>[]) {
    this.size = particles.reduce((size, { term }) => size + 1 + (term instanceof ModelGroup ? term.size : 0), 0);
  }
}

/** Whether a particle can match empty content (Structures 3.9.6.3). */
export function isEmptiable<Leaf>({ min, term }: Particle<Leaf>): boolean {
  if (min === 0 || !(term instanceof ModelGroup)) return min === 0;
  return term.compositor === "choice" ? term.particles.some(isEmptiable) : term.particles.every(isEmptiable);
}

/** A copy with other counts. */
export function withCounts<Leaf>(
  particle: Particle<Leaf>,
  change: (min: number, max: number) => [min: number, max: number],
): Particle<Leaf> {
  const [min, max] = change(particle.min, particle.max);
  const { term } = particle;
  if (!(term instanceof ModelGroup)) return { min, max, term };
  return { min, max, term: new ModelGroup(term.compositor, term.particles.map((each) => withCounts(each, change))) };
}

/** The terms that are not groups, in order, once for each place where they stand. */
export function leavesOf<Leaf>({ term }: Particle<Leaf>, leaves: Leaf[] = []): Leaf[] {
  if (!(term instanceof ModelGroup)) leaves.push(term);
  else for (const particle of term.particles) leavesOf(particle, leaves);
  return leaves;
}
