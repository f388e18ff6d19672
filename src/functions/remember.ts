/**
 * Wraps a pure function so that it does not repeat its work while its arguments stay the same. A call that keeps one
 * of these prepares a literal argument once, and an argument that comes from a global variable too.
 */
export function rememberLast<A, B, R>(compute: (a: A, b: B) => R): (a: A, b: B) => R {
  let last: { a: A; b: B; result: R } | undefined;
  return (a, b) => {
    if (last === undefined || last.a !== a || last.b !== b) last = { a, b, result: compute(a, b) };
    return last.result;
  };
}
