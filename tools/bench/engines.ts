/** The command lines of Jute and its peers. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fromDebian, HERE, run, SCRATCH } from "./tools.ts";

export const PROJECT = resolve(HERE, "../..");
const saxonJar = () => fromDebian("libsaxonhe-java", "/usr/share/java/Saxon-HE.jar");

/** Where fresh memory is slow, a heap that has to grow handicaps the JVM. */
export const WARM_JVM = ["-Xms2g", "-XX:+AlwaysPreTouch", "-XX:+UseParallelGC"];

/**
 * A Java command with the settings that suit a run of a few seconds: only the JVM's quick compiler, and an archive of the
 * classes that this very command loads. Any other command stays as it is.
 */
export function tunedForShortRun(command: readonly string[]): readonly string[] {
  if (command[0] !== "java") return command;
  const archive = `${SCRATCH}/classes.jsa`;
  const rest = ["-XX:TieredStopAtLevel=1", "-XX:+UseParallelGC", ...command.slice(1)];
  run(["java", `-XX:ArchiveClassesAtExit=${archive}`, ...rest]);
  return ["java", `-XX:SharedArchiveFile=${archive}`, ...rest];
}

function prepare(file: string, command: string): void {
  if (!existsSync(`${SCRATCH}/${file}`)) run(["sh", "-c", command, `${HERE}/drivers`]);
}

/** Drivers that take a stylesheet, a source, seconds and an output file, and print the warm milliseconds of one run. */
export const DRIVERS: Record<string, () => string[]> = {
  saxon() {
    fromDebian("default-jdk-headless", "/usr/bin/javac");
    prepare("Saxon.class", `javac -cp ${saxonJar()} -d . "$0/Saxon.java"`);
    return ["java", ...WARM_JVM, "-cp", `${saxonJar()}:.`, "Saxon"];
  },
  libxslt() {
    fromDebian("libxslt1-dev", "/usr/bin/xslt-config");
    prepare("libxslt", `cc -O2 -o libxslt "$0/libxslt.c" $(xslt-config --cflags --libs) -lexslt`);
    return ["./libxslt"];
  },
  saxonjs() {
    prepare("node_modules/xslt3", "npm install --prefix . saxon-js@2.7.0 xslt3@2.7.0");
    return ["node", "--max-old-space-size=8000", `${HERE}/drivers/js.mjs`, "saxonjs"];
  },
  jute: () => [Deno.execPath(), "run", "--allow-all", "--no-config", `${HERE}/drivers/js.mjs`, `${PROJECT}/mod.ts`],
};

export interface Transformation {
  readonly stylesheet: string;
  readonly source: string;
  readonly output: string;
  readonly params?: Readonly<Record<string, string>>;
}

let installed = false;

/** The command, installed from the working tree as the README does it. */
export function installedJute(): string {
  if (!installed) run([Deno.execPath(), "task", "install", "--root", `${SCRATCH}/jute`], PROJECT);
  installed = true;
  return `${SCRATCH}/jute/bin/jute`;
}

const assignments = (params = {}) => Object.entries(params).map(([name, value]) => `${name}=${value}`);

/** Each engine's own command. */
export const COMMANDS: Record<string, (job: Transformation) => string[]> = {
  saxon: ({ stylesheet, source, output, params }) => [
    ...["java", "-cp", saxonJar(), "net.sf.saxon.Transform"],
    ...[`-xsl:${stylesheet}`, `-s:${source}`, `-o:${output}`, ...assignments(params)],
  ],
  libxslt: ({ stylesheet, source, output, params = {} }) => [
    fromDebian("xsltproc", "/usr/bin/xsltproc"),
    ...Object.entries(params).flatMap((param) => ["--stringparam", ...param]),
    ...["--nonet", "--output", output, stylesheet, source],
  ],
  jute: ({ stylesheet, source, output, params }) => [
    ...[installedJute(), stylesheet, source, "-o", output],
    ...assignments(params).flatMap((assignment) => ["--param", assignment]),
  ],
};
