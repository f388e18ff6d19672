/** Follows the README, the tutorial and the guide for contributors, each in a folder of its own. */
import { assert, assertStringIncludes } from "@std/assert";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { inTemporaryFolder, npmTarball, ROOT } from "./build.ts";
import { type Adapt, follow } from "./walkthrough.ts";

const read = (path: string): string => readFileSync(`${ROOT}/${path}`, "utf8");

/** Makes an empty folder beside one named `jute`, which stands for the reader's clone. */
function besideClone(folder: string): string {
  symlinkSync(ROOT, `${folder}/jute`);
  mkdirSync(`${folder}/work`);
  return `${folder}/work`;
}

/** The tarball is built once for all the checks. */
const withOneTarball: Adapt = (command) => command.includes("./denow task npm") ? void npmTarball() : command;

/** The tutorial without the section that sets up one of the hosts. */
const tutorialWithout = (host: string): string =>
  read("docs/tutorial.md").replace(new RegExp(`^### With ${host}\\n[^]*?(?=^##)`, "m"), "");

Deno.test("the tutorial works on Node, in an empty folder", () =>
  inTemporaryFolder((folder) => assert(follow(tutorialWithout("Deno"), besideClone(folder), withOneTarball) > 20)));

Deno.test("the tutorial works on Deno, in an empty folder", () =>
  inTemporaryFolder((folder) => {
    const onDeno: Adapt = (command) => command.replace(/^node /, `"${Deno.execPath()}" run -A `);
    assert(follow(tutorialWithout("Node"), besideClone(folder), onDeno) > 20);
  }));

Deno.test("the README's example works in an empty folder, and its commands in a clone", () =>
  inTemporaryFolder((folder) => {
    const [start, inClone] = read("README.md").split(/^(?=In a clone)/m);
    assert(follow(start, besideClone(folder), withOneTarball) > 2);
    // CI runs the tests in a step of their own.
    assertStringIncludes(read(".ci/run"), "step ./denow task test\n");
    const inRoot: Adapt = (command) => command.startsWith("./denow task test") ? undefined : `cd ../jute; ${command}`;
    assert(follow(inClone, `${folder}/work`, inRoot) > 0);
  }));

Deno.test("the function and the instruction of CONTRIBUTING.md can be added as it says", () =>
  inTemporaryFolder((folder) => {
    for (const name of ["deno.json", "denow", "mod.ts", "src", "tests"]) {
      cpSync(`${ROOT}/${name}`, `${folder}/${name}`, { recursive: true });
    }
    symlinkSync(`${ROOT}/.denow`, `${folder}/.denow`);
    assert(follow(read("CONTRIBUTING.md"), folder) > 8);
  }));
