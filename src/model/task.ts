/**
 * A computation that can be suspended: a generator, run by a `Fiber`. It yields another task to have that run and get
 * its result, which takes no room on JavaScript's stack, or it yields a `Pause`.
 *
 * @internal
 */
export type Task<T = void> = Generator<unknown, T, unknown>;
