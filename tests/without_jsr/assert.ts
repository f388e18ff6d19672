/** The part of `@std/assert` that the tests use, over `node:assert`. */
import nodeAssert from "node:assert";

type ErrorClass = abstract new (...args: never[]) => Error;

export function assert(condition: unknown, message = "Expected a true value"): asserts condition {
  nodeAssert.ok(condition, message);
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  try {
    nodeAssert.deepStrictEqual(actual, expected);
  } catch (error) {
    throw message === undefined ? error : new Error(`${message}: ${(error as Error).message}`);
  }
}

export function assertMatch(actual: string, expected: RegExp, message = ""): void {
  assert(expected.test(actual), `Expected ${JSON.stringify(actual)} to match ${expected}. ${message}`);
}

export function assertStringIncludes(actual: string, expected: string, message = ""): void {
  assert(
    actual.includes(expected),
    `Expected ${JSON.stringify(actual)} to contain ${JSON.stringify(expected)}. ${message}`,
  );
}

export function assertInstanceOf<T>(actual: unknown, type: abstract new (...args: never[]) => T): asserts actual is T {
  assert(actual instanceof type, `Expected an instance of ${type.name}, but found ${actual}`);
}

function checkThrown(error: unknown, type?: ErrorClass | string, includes?: string): unknown {
  if (typeof type !== "function") return error;
  assertInstanceOf(error, type);
  if (includes !== undefined) assertStringIncludes(error.message, includes);
  return error;
}

export function assertThrows(action: () => unknown, type?: ErrorClass | string, includes?: string): unknown {
  try {
    action();
  } catch (error) {
    return checkThrown(error, type, includes);
  }
  nodeAssert.fail("Expected the function to throw");
}

export function assertRejects(
  action: () => Promise<unknown>,
  type?: ErrorClass | string,
  includes?: string,
): Promise<unknown> {
  return action().then(
    () => nodeAssert.fail("Expected the function to reject"),
    (error) => checkThrown(error, type, includes),
  );
}
