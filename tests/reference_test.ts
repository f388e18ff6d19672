/** The manual mentions every public name, flag and error code, and its links lead somewhere. */
import { assert, assertEquals } from "@std/assert";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { FLAG_GROUPS } from "../src/cli/arguments/flags.ts";

const ROOT = resolve(import.meta.dirname!, "..");
const read = (path) => readFileSync(resolve(ROOT, path), "utf8");
const filesIn = (folder, ending) =>
  readdirSync(`${ROOT}/${folder}`, { recursive: true }).filter((it) => it.endsWith(ending)).map((it) =>
    `${folder}/${it}`
  );
const PAGES = ["README.md", ...filesIn("docs", ".md")];

Deno.test("the manual mentions every name that the two entries export, but for the internal ones", () => {
  const words = new Set(PAGES.flatMap((page) => read(page).match(/\w+/g)));
  const exported = [...(read("mod.ts") + read("src/files/mod.ts")).matchAll(/^export (?:type )?\{([^}]*)\}/gm)]
    .flatMap(([, names]) => names.match(/\b(?!type\b)\w+/g));
  const contract = new Set(read("tools/contract/public.txt").match(/\w+/g));
  const names = exported.filter((name) => contract.has(name));
  assert(names.includes("compile") && names.includes("RunOptions"));
  assertEquals(names.filter((name) => !words.has(name)), []);
});

Deno.test("docs/errors.md lists exactly the codes that the source has", () => {
  const found = (text, pattern) => [...new Set(Array.from(text.matchAll(pattern), ([, code]) => code))].sort();
  const codes = found(filesIn("src", ".ts").map(read).join(""), /(?:juteCode\("|"Q\{urn:jute:errors\})([\w-]+)"/g);
  assert(codes.includes("limit"));
  assertEquals(found(read("docs/errors.md").split("## Jute's own codes")[1], /^\| `([\w-]+)`/gm), codes);
});

Deno.test("each link between the pages leads to a file, and to a heading in it", () => {
  const prose = (path) => read(path).replace(/^```[^]*?^```/gm, "");
  const anchorsOf = (path) =>
    Array.from(
      prose(path).matchAll(/^#+ (.*)/gm),
      ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
    );
  const broken = [...PAGES, "CONTRIBUTING.md"].flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = file === "" ? page : resolve(ROOT, dirname(page), file);
      return !existsSync(resolve(ROOT, target)) || anchor !== undefined && !anchorsOf(target).includes(anchor);
    }).map(([link]) => `${page}: ${link}`)
  );
  assertEquals(broken, []);
});

Deno.test("the manual mentions every flag of the command", () => {
  const mentioned = new Set(PAGES.flatMap((page) => read(page).match(/--[\w-]+/g) ?? []));
  const flags = Object.values(FLAG_GROUPS).flatMap(Object.keys).map((name) => `--${name}`);
  assert(flags.includes("--param"));
  assertEquals(flags.filter((flag) => !mentioned.has(flag)), []);
});
