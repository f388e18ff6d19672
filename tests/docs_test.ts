/**
 * Runs the `console` blocks of the manual: each line after `$ ` is a command, and the lines below it
 * are what it prints. The blocks of a page share a scratch copy of the project, with `jute` on the path.
 * The `ts` blocks, and the examples in JSDoc, are run by `deno test --doc`. The README and the tutorial start in an
 * empty folder, and `tools/packaging/walkthrough_checks.ts` follows them.
 */
import { assertEquals } from "@std/assert";
import { cpSync, existsSync, globSync, readFileSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";
import { builtCommand } from "./cli/built_command.ts";

const ROOT = resolve(import.meta.dirname!, "..");

function commandsOf(page: string): { command: string; output: string }[] {
  const blocks = [...readFileSync(`${ROOT}/${page}`, "utf8").matchAll(/^```console\n([^]*?)^```/gm)];
  return blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1)).map((exchange) => {
    const [, command, output] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(exchange)!;
    return { command, output: output.trimEnd() };
  });
}

function scratchProject(): string {
  const folder = Deno.realPathSync(Deno.makeTempDirSync());
  for (const name of ["deno.json", "mod.ts", "cli.ts", "denow", "src", "examples", "tests/without_jsr"]) {
    cpSync(`${ROOT}/${name}`, `${folder}/${name}`, { recursive: true });
  }
  if (existsSync(`${ROOT}/.denow/registry`)) cpSync(`${ROOT}/.denow/registry`, `${folder}/.denow/registry`);
  Deno.mkdirSync(`${folder}/bin`);
  const script = `#!/bin/sh\nexec "${Deno.execPath()}" run --no-config --allow-all "${builtCommand()}" "$@"\n`;
  Deno.writeTextFileSync(`${folder}/bin/jute`, script, { mode: 0o755 });
  return folder;
}

for (const page of globSync("docs/*.md", { cwd: ROOT }).filter((page) => !page.endsWith("tutorial.md"))) {
  const commands = commandsOf(page);
  if (commands.length === 0) continue;
  Deno.test(`the commands in ${page} print what it says`, () => {
    const cwd = scratchProject();
    const env = { NO_COLOR: "1", PATH: [`${cwd}/bin`, dirname(Deno.execPath()), Deno.env.get("PATH")].join(delimiter) };
    try {
      for (const { command, output } of commands) {
        const { stdout } = new Deno.Command("sh", { args: ["-c", `exec 2>&1; ${command}`], cwd, env }).outputSync();
        assertEquals(new TextDecoder().decode(stdout).trimEnd(), output, command);
      }
    } finally {
      Deno.removeSync(cwd, { recursive: true });
    }
  });
}
