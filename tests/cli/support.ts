import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { builtCommand } from "./built_command.ts";

export const PROJECT = fileURLToPath(new URL("../../", import.meta.url));

/** The flags with which Deno finds the project's dependencies from any folder. */
export const DENO_FLAGS = [
  `--config=${PROJECT}deno.json`,
  ...Deno.env.get("DENOW_FLAGS")?.split(" ").map((flag) => flag.replace("=", `=${PROJECT}`)) ?? [],
];

/** The npm package's command, which `deno task test:node` names here so that the tests run it on Node. */
export const NODE_COMMAND = Deno.env.get("JUTE_NODE_COMMAND");

/** The program and the first arguments that start the command. Permissions and running from source are Deno's alone. */
export function commandLine({ permissions, fromSource }: RunOptions = {}): string[] {
  if (NODE_COMMAND && !permissions && !fromSource) return ["node", NODE_COMMAND];
  const entry = fromSource ? [...DENO_FLAGS, `${PROJECT}cli.ts`] : ["--no-config", builtCommand()];
  return [Deno.execPath(), "run", "--quiet", ...permissions ?? ["--allow-all"], ...entry];
}

export interface RunOptions {
  input?: string;
  env?: Record<string, string>;
  permissions?: string[];
  /** Runs `cli.ts` itself, which is slower to start than the built command. */
  fromSource?: boolean;
}

/** A stylesheet of these declarations, with text output. They start on line 2. */
export function sheet(declarations: string): string {
  return `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes" ` +
    `xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:f"><xsl:output method="text"/>\n${declarations}\n</xsl:stylesheet>`;
}

/** A stylesheet with one template, for the context item. */
export const template = (body: string) => sheet(`<xsl:template match=".">${body}</xsl:template>`);

/** A temporary folder of files in which to run the command. */
export class Folder {
  readonly path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "jute-" }));

  constructor(files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  write(name: string, content: string | Uint8Array): void {
    Deno.mkdirSync(dirname(join(this.path, name)), { recursive: true });
    // In one step, so that a watching command never sees half of it.
    Deno.writeFileSync(
      join(this.path, ".new"),
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
    Deno.renameSync(join(this.path, ".new"), join(this.path, name));
  }

  read(name: string): string {
    return Deno.readTextFileSync(join(this.path, name));
  }

  list(name = "."): string[] {
    return Array.from(Deno.readDirSync(join(this.path, name)), (entry) => entry.name).sort();
  }

  /** Starts the command. A string is split at its spaces. */
  spawn(args: string | string[], options: RunOptions = {}): Deno.ChildProcess {
    const [program, ...first] = commandLine(options);
    return new Deno.Command(program, {
      args: [...first, ...typeof args === "string" ? args.split(" ") : args],
      cwd: this.path,
      env: { XML_CATALOG_FILES: "", ...options.env },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  async jute(args: string | string[], options: RunOptions = {}): Promise<{ code: number; out: string; err: string }> {
    const process = this.spawn(args, options);
    const decoder = new TextDecoder();
    await new Blob([options.input ?? ""]).stream().pipeTo(process.stdin);
    const { code, stdout, stderr } = await process.output();
    return { code, out: decoder.decode(stdout), err: decoder.decode(stderr) };
  }

  /** Runs a shell script, which finds the command in `JUTE`. */
  async shell(script: string): Promise<{ code: number; out: string; err: string }> {
    const launcher = join(this.path, ".jute");
    const command = `"${Deno.execPath()}" run --quiet --allow-all --no-config "${builtCommand()}"`;
    Deno.writeTextFileSync(launcher, `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
    const env = { XML_CATALOG_FILES: "", JUTE: launcher };
    const { code, stdout, stderr } = await new Deno.Command("sh", { args: ["-c", script], cwd: this.path, env })
      .output();
    return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
  }

  /** The output of a run that must succeed and say nothing. */
  async output(args: string | string[], options?: RunOptions): Promise<string> {
    const { code, out, err } = await this.jute(args, options);
    if (code !== 0 || err !== "") throw new Error(`Exit code ${code}: ${err}`);
    return out;
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.path, { recursive: true });
  }
}

/** Reads a stream until its text matches, and returns the match. The stream can be read further afterwards. */
export async function until(stream: ReadableStream<Uint8Array>, pattern: RegExp): Promise<RegExpExecArray> {
  let text = "";
  const reader = stream.getReader();
  // A process that lives on without ever writing the text would otherwise hang the tests.
  const timer = setTimeout(() => reader.cancel(), 120_000);
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const match = pattern.exec(text += new TextDecoder().decode(chunk.value));
      if (match) return match;
    }
  } finally {
    clearTimeout(timer);
    reader.releaseLock();
  }
  throw new Error(`Expected ${pattern}, but the stream ended after: ${text}`);
}

/** Ends a process that would run on, and closes its streams. */
export async function stop(process: Deno.ChildProcess): Promise<void> {
  process.kill();
  await Promise.all([process.stdin.close(), process.output()]);
}
