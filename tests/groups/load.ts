/**
 * `deno task test` runs the test files in a few groups, side by side. The files of a group share one copy of the engine,
 * which saves loading and warming it for each. A file can still be run alone: `./denow test --no-check -A FILE`.
 */
import { readdirSync } from "node:fs";

const TESTS = new URL("../", import.meta.url);

/** A file belongs to the first group whose pattern its path matches. */
const GROUPS = {
  browser: /^browser\//,
  command: /^cli\//,
  processes: /^(threads|examples|conformance|docs_test)/,
  library: /^/,
};

/** Declares the tests of every file in a group. */
export async function loadGroup(group: keyof typeof GROUPS): Promise<void> {
  const paths = readdirSync(TESTS, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll("\\", "/"));
  for (const path of paths.filter((path) => path.endsWith("_test.ts")).sort()) {
    const [name] = Object.entries(GROUPS).find(([, pattern]) => pattern.test(path))!;
    if (name === group) await import(new URL(path, TESTS).href);
  }
}
