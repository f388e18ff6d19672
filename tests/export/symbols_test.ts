/** Proves from the source that the table of symbols is complete. The conformance runner's `--export` proves it in use. */
import { assertEquals } from "@std/assert";
import { readdirSync, readFileSync } from "node:fs";
import { API_SYMBOLS } from "../../src/api/exports/export.ts";
import { SCHEMATRON_SYMBOLS } from "../../src/export/schematron_symbols.ts";
import { threadSymbols } from "../../src/threads/thread_forms.ts";

const SOURCE = new URL("../../src/", import.meta.url);
// A profiled stylesheet is exported as source.
const TEXT = readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).filter((path) =>
  /(?<!cli.running.profile)\.ts$/.test(path)
)
  .map((path) => readFileSync(new URL(path, SOURCE), "utf8")).join("\n");

/** The classes of whose kind a compiled stylesheet can hold any. */
const FAMILIES = ["Expression", "ItemType", "AtomicValue"];

/** These are in a tree only while a closure is elaborated. */
const TRANSIENT = ["Slot", "ElementsNamed"];

const LISTED = [API_SYMBOLS, SCHEMATRON_SYMBOLS, threadSymbols()].flatMap(Object.values)
  .filter((value) => typeof value === "function").map(({ name }) => name);

const unlisted = (names: string[]) => names.filter((name) => !LISTED.includes(name) && !TRANSIENT.includes(name));

Deno.test("every class of expression, type and atomic value is among the symbols", () => {
  const classes = [...TEXT.matchAll(/^(?:export )?(abstract )?class (\w+)(?:<[^{]*?>)?\s+extends (\w+)/gm)];
  const kin = new Set(FAMILIES);
  for (const parent of kin) for (const [, , name, base] of classes) if (base === parent) kin.add(name);
  const concrete = classes.filter(([, isAbstract, , base]) => !isAbstract && kin.has(base)).map(([, , name]) => name);
  assertEquals(["ForEach", "MapType", "Double"].filter((name) => !concrete.includes(name)), []);
  assertEquals(unlisted(concrete), [], "Add these to src/export/symbols.ts");
});

Deno.test("every factory of madeBy is among the symbols", () => {
  const factories = [...TEXT.matchAll(/\bmadeBy\(\s*(\w+)[,)]/g)].map(([, name]) => name);
  assertEquals(factories.includes("matcherSource"), true);
  assertEquals(unlisted(factories), [], "Add these to src/export/symbols.ts");
});

Deno.test("nothing is listed twice", () => {
  const values = Object.values(API_SYMBOLS);
  assertEquals(new Set(values).size, values.length);
});
