/** The rules of docs/architecture.md that a reading of the source can check. */
import { assertEquals } from "@std/assert";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** A folder imports only from itself and from the rows before its own. */
const LAYERS = [
  ["model"],
  ["xml", "serialize", "numbering"],
  ["dynamic_context", "dom", "validation"],
  ["expressions"],
  ["instructions"],
  ["functions"],
  ["streaming"],
  ["invocation"],
  ["xpath", "optimizer"],
  ["schema_compilers"],
  ["stylesheet"],
  ["schematron"],
  ["export"],
  ["threads"],
  ["api"],
  ["browser"],
  ["mod.ts"],
  ["host"],
  ["files"],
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
const isCore = (path: string) => layerOf(path) <= layerOf("mod.ts");

/** A file without the lines that are comments. */
const codeOf = (path: string) => readFileSync(new URL(path, ROOT), "utf8").replace(/^\s*(\/\/|\/?\*).*$/gm, "");

/** Every import, as the importing file and either the imported file or the name of a package. */
const IMPORTS = FILES.flatMap((from) =>
  [...codeOf(from).matchAll(/(?:^import |^(?:import|export) (type )?[^;]*?from |\bimport\()"([^"]+)"/gm)]
    .map(([, type, name]) => {
      const isFile = name.startsWith(".");
      return { from, to: isFile ? posix.join(posix.dirname(from), name) : name, isFile, isType: type !== undefined };
    })
);

const VALUE_IMPORTS = new Map(
  FILES.map((path) => [path, IMPORTS.filter(({ from, isType }) => from === path && !isType)]),
);
const importsOf = (path: string) => VALUE_IMPORTS.get(path)?.map(({ to }) => to) ?? [];

/** The files that loading these files loads. */
function loadedBy(...entries: string[]): string[] {
  const found = new Set(entries);
  for (const file of found) for (const to of importsOf(file)) found.add(to);
  return [...found];
}

Deno.test("every source file is in a layer", () => {
  assertEquals(FILES.filter((path) => layerOf(path) < 0), []);
});

Deno.test("a folder imports only from the layers before it", () => {
  const crossings = IMPORTS.filter(({ from, to, isFile }) => isFile && folderOf(from) !== folderOf(to));
  assertEquals(crossings.some(({ from, to }) => folderOf(from) === "xml" && folderOf(to) === "model"), true);
  assertEquals(crossings.filter(({ from, to }) => layerOf(to) < 0 || layerOf(to) >= layerOf(from)), []);
});

Deno.test("no folder has more than 25 files side by side", () => {
  const folders = FILES.map((path) => posix.dirname(path));
  assertEquals([...new Set(folders)].filter((folder) => folders.filter((it) => it === folder).length > 25), []);
});

Deno.test("no file of api/ loads itself by way of others", () => {
  const api = FILES.filter((path) => folderOf(path) === "api");
  assertEquals(api.filter((path) => loadedBy(...importsOf(path)).includes(path)), []);
});

Deno.test("no two exported types have one name", () => {
  const names = FILES.flatMap((path) =>
    [...codeOf(path).matchAll(/^export (?:abstract )?(?:class|interface|type) (\w+)/gm)].map(([, name]) => name)
  );
  assertEquals(names.includes("Expression"), true);
  assertEquals(names.filter((name, i) => names.indexOf(name) !== i), []);
});

Deno.test("the running side loads nothing of the compiler", () => {
  const isCompiler = (path: string) =>
    ["xpath", "optimizer", "schema_compilers", "stylesheet", "schematron"].includes(folderOf(path));
  assertEquals(loadedBy("src/api/compiling/compilation.ts").some(isCompiler), true);
  assertEquals(
    loadedBy("src/api/running/stylesheet.ts", "src/functions/xslt/function_scope.ts").filter(isCompiler),
    [],
  );
});

Deno.test("only the loader knows particular elements of a stylesheet, and no element knows the loader", () => {
  const roomOf = (path: string) => /^src\/stylesheet\/(\w+)\//.exec(path)?.[1];
  const users = (room: string) =>
    new Set(
      IMPORTS.filter(({ from, to }) => folderOf(from) === "stylesheet" && roomOf(to) === room)
        .map(({ from }) => roomOf(from)),
    );
  assertEquals(users("elements"), new Set(["elements", "loading"]));
  assertEquals(users("loading"), new Set(["loading"]));
});

Deno.test("the command and the files reach the engine only through mod.ts", () => {
  const direct = IMPORTS.filter(({ from, to, isFile }) => isFile && !isCore(from) && isCore(to) && to !== "mod.ts");
  // The linker loads the runtime of standalone bundles from a built file, and takes only its types from the source.
  assertEquals(direct.filter(({ to, isType }) => !(isType && to === "src/api/standalone/runtime.ts")), []);
});

Deno.test("the core imports no package", () => {
  assertEquals(IMPORTS.filter(({ from, isFile }) => isCore(from) && !isFile), []);
});

Deno.test("the library reaches for its host only for workers, and in a place where only XSLTProcessor goes", () => {
  const reaching = loadedBy("mod.ts").filter((path) =>
    /(?<!typeof )\bglobalThis\b|\bXMLHttpRequest\b/.test(codeOf(path))
  );
  assertEquals(reaching.sort(), ["src/browser/page.ts", "src/threads/thread.ts"]);
  const users = IMPORTS.filter(({ from, to }) => folderOf(to) === "browser" && folderOf(from) !== "browser");
  assertEquals(users.map(({ from, to }) => [from, to]), [["mod.ts", "src/browser/xslt_processor.ts"]]);
});

Deno.test("the core uses no host API, generated code, ambient access or top-level await", () => {
  const impure =
    /\bDeno\.\w|\bprocess\.(env|std)|\bWebAssembly\b|\bnew Function\(|(?<![.\w])(eval|fetch)\(|^(\S.*= )?await /m;
  const found = FILES.filter(isCore).map((path) => [path, impure.exec(codeOf(path))?.[0]]);
  assertEquals(found.filter(([, use]) => use !== undefined), []);
});

Deno.test("only host/ uses what Deno or Node alone has", () => {
  const particular = /\bDeno\.\w|(?<![\w./])(process|navigator)\.\w|"node:|\bimport\.meta\.(?!url)/;
  const found = FILES.map((path) => [path, particular.exec(codeOf(path))?.[0]]).filter(([, use]) => use !== undefined);
  assertEquals(found.some(([path]) => path === "src/host/deno.ts"), true);
  assertEquals(found.filter(([path]) => folderOf(path!) !== "host"), []);
});

Deno.test("the source uses nothing that Node 20 lacks", () => {
  const newer =
    /\b((Map|Object)\.groupBy|Promise\.(withResolvers|try)|Array\.fromAsync|Iterator\.from|RegExp\.escape)\b|^\s*(await )?using \w/m;
  const found = FILES.map((path) => [path, newer.exec(codeOf(path))?.[0]]);
  assertEquals(found.filter(([, use]) => use !== undefined), []);
});
