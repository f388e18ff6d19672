/**
 * A computation that can be suspended: a generator, run by a `Fiber`. It yields another task to have that run and get
 * its result, which takes no room on JavaScript's stack, or it yields a `Pause`.
 *
 * Write a generator function where it is made once, not for each evaluation: V8 gives every one a prototype and a hidden
 * class of its own, which costs ten times what running it does.
 *
 * @internal
 */
export type Task<T = void> = Generator<unknown, T, unknown>;
