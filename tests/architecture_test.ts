/** The rules of docs/architecture.md that a reading of the source can check. */
import { assertEquals } from "@std/assert";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** A folder imports only from itself and from the rows before its own. */
const LAYERS = [
  ["model"],
  ["xml", "serialize"],
  ["runtime"],
  ["expressions"],
  ["functions", "instructions"],
  ["xpath", "optimizer"],
  ["stylesheet"],
  ["api"],
  ["mod.ts"],
  ["cli"],
  ["cli.ts"],
];

const ROOT = new URL("../", import.meta.url);
const FILES = readdirSync(new URL("src", ROOT), { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => `src/${path.replaceAll("\\", "/")}`)
  .concat("mod.ts", "cli.ts");

const folderOf = (path: string) => path.split("/")[1] ?? path;
const layerOf = (path: string) => LAYERS.findIndex((row) => row.includes(folderOf(path)));
const isCore = (path: string) => !folderOf(path).startsWith("cli");

/** A file without the lines that are comments. */
const codeOf = (path: string) => readFileSync(new URL(path, ROOT), "utf8").replace(/^\s*(\/\/|\/?\*).*$/gm, "");

/** Every import, as the importing file and either the imported file or the name of a package. */
const IMPORTS = FILES.flatMap((from) =>
  [...codeOf(from).matchAll(/(?:^import |^(?:import|export|\}) .*from |\bimport\()"([^"]+)"/gm)].map(([, name]) => {
    const isFile = name.startsWith(".");
    return { from, to: isFile ? posix.join(posix.dirname(from), name) : name, isFile };
  })
);

Deno.test("every source file is in a layer", () => {
  assertEquals(FILES.filter((path) => layerOf(path) < 0), []);
});

Deno.test("a folder imports only from the layers before it", () => {
  const crossings = IMPORTS.filter(({ from, to, isFile }) => isFile && folderOf(from) !== folderOf(to));
  assertEquals(crossings.some(({ from, to }) => folderOf(from) === "xml" && folderOf(to) === "model"), true);
  assertEquals(crossings.filter(({ from, to }) => layerOf(to) < 0 || layerOf(to) >= layerOf(from)), []);
});

Deno.test("the command reaches the engine only through mod.ts", () => {
  assertEquals(IMPORTS.filter(({ from, to, isFile }) => isFile && !isCore(from) && isCore(to) && to !== "mod.ts"), []);
});

Deno.test("the core imports no package", () => {
  assertEquals(IMPORTS.filter(({ from, isFile }) => isCore(from) && !isFile), []);
});

Deno.test("the core uses no host API, generated code, ambient access or top-level await", () => {
  const impure =
    /\bDeno\.\w|\bprocess\.(env|std)|\bWebAssembly\b|\bnew Function\(|(?<![.\w])(eval|fetch)\(|^(\S.*= )?await /m;
  const found = FILES.filter(isCore).map((path) => [path, impure.exec(codeOf(path))?.[0]]);
  assertEquals(found.filter(([, use]) => use !== undefined), []);
});
