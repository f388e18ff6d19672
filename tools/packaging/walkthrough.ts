/**
 * Follows a page of the manual as a reader would.
 *
 * - A block after "Save this as `NAME`:" is written to that file.
 * - A `diff` block after "Add this to `NAME`:" puts each added line after the unchanged line above it.
 * - Each line of a `sh` block must succeed. An `export` holds for the lines after it.
 * - In a `console` block, each line after `$ ` is a command, and the lines below it are what it must print.
 */
import { assert, assertEquals } from "@std/assert";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Gives the command to run in place of one on the page, or undefined if it has been run already. */
export type Adapt = (command: string) => string | undefined;

function addLines(file: string, diff: string): void {
  const lines = readFileSync(file, "utf8").split("\n");
  let at = -1;
  for (const line of diff.trimEnd().split("\n")) {
    if (line.startsWith("+")) lines.splice(++at, 0, line.slice(1));
    else at = lines.indexOf(line.slice(1), at + 1);
    assert(at >= 0, `${file} has no line ${line}`);
  }
  writeFileSync(file, lines.join("\n"));
}

/** Follows a page in a folder, and returns how many blocks it has. */
export function follow(page: string, folder: string, adapt: Adapt = (command) => command): number {
  const env = { ...Deno.env.toObject(), NO_COLOR: "1", XDG_CACHE_HOME: `${folder}/.cache`, DENO_DIR: denoCache() };
  let exports = "";
  const run = (written: string) => {
    const command = adapt(written) ?? "true";
    if (command.startsWith("export ")) exports += `${command}\n`;
    return spawnSync("sh", ["-c", `exec 2>&1\n${exports}${command}`], { cwd: folder, env, encoding: "utf8" });
  };
  const blocks = [
    ...page.matchAll(/(?:(?:[Ss]ave|Add)\s+this\s+(?:as|to)\s+`([^`]+)`:\n\n)?^```(\w+).*\n([^]*?)^```/gm),
  ];
  for (const [, name, language, text] of blocks) {
    if (name !== undefined && language === "diff") addLines(`${folder}/${name}`, text);
    else if (name !== undefined) {
      mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
      writeFileSync(`${folder}/${name}`, text);
    } else if (language === "sh") {
      for (const command of text.trimEnd().split("\n")) {
        const { status, stdout } = run(command);
        assertEquals(status, 0, `${command}\n${stdout}`);
      }
    } else {
      assertEquals(language, "console", `This block is neither saved nor run:\n${text}`);
      for (const [command, ...output] of text.split(/^\$ /m).slice(1).map((exchange) => exchange.split("\n"))) {
        assertEquals(run(command).stdout.trimEnd(), output.join("\n").trimEnd(), command);
      }
    }
  }
  return blocks.length;
}

/** Where Deno keeps its downloads. That stays as it is, while the command's own cache goes into the folder. */
function denoCache(): string {
  return JSON.parse(spawnSync(Deno.execPath(), ["info", "--json"], { encoding: "utf8" }).stdout).denoDir;
}
