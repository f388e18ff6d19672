/**
 * Wraps a pure function so that it does not repeat its work while its arguments stay the same. A call that keeps one
 * of these prepares a literal argument once, and an argument that comes from a global variable too.
 */
export function rememberLast<A, B, R, C = void>(compute: (a: A, b: B, c: C) => R): (a: A, b: B, c: C) => R {
  let last: { a: A; b: B; c: C; result: R } | undefined;
  return (a, b, c) => {
    if (last === undefined || last.a !== a || last.b !== b || last.c !== c) {
      last = { a, b, c, result: compute(a, b, c) };
    }
    return last.result;
  };
}
