/** The command lines of Jute and its peers. */
import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { fromCondaForge, fromDebian, HERE, run, SCRATCH } from "./tools.ts";

export const PROJECT = resolve(HERE, "../..");

/** A release of Saxon-HE, and the folder of the Java commands that run it. */
interface Saxon {
  readonly jar: string;
  readonly bin: string;
}

function saxon9(): Saxon {
  fromDebian("default-jdk-headless", "/usr/bin/javac");
  return { jar: fromDebian("libsaxonhe-java", "/usr/share/java/Saxon-HE.jar"), bin: "/usr/bin" };
}

/** Saxon-HE 12.5, on the JDK that conda-forge installs with it. */
export function saxon12(): Saxon {
  const folder = fromCondaForge("saxon-he=12.5");
  return { jar: `${folder}/lib/SaxonHE/saxon-he-12.5.jar`, bin: `${folder}/bin` };
}

/** Where fresh memory is slow, a heap that has to grow handicaps the JVM. */
export const WARM_JVM = ["-Xms2g", "-XX:+AlwaysPreTouch", "-XX:+UseParallelGC"];

/**
 * A Java command with the settings that suit a run of a few seconds: only the JVM's quick compiler, and an archive of the
 * classes that this very command loads. Any other command stays as it is.
 */
export function tunedForShortRun(command: readonly string[]): readonly string[] {
  const [java, ...args] = command;
  if (basename(java) !== "java") return command;
  const archive = `${SCRATCH}/classes${java.replaceAll("/", "_")}.jsa`;
  const rest = ["-XX:TieredStopAtLevel=1", "-XX:+UseParallelGC", ...args];
  run([java, `-XX:ArchiveClassesAtExit=${archive}`, ...rest]);
  return [java, `-XX:SharedArchiveFile=${archive}`, ...rest];
}

const built = new Set<string>();

/** Runs a command that builds a driver, once. In the command, `$0` is the folder of the drivers' sources. */
function build(command: string): void {
  if (!built.has(command)) run(["sh", "-c", command, `${HERE}/drivers`]);
  built.add(command);
}

function saxonDriver(name: string, { jar, bin }: Saxon): string[] {
  build(`${bin}/javac -cp ${jar} -d ${name} "$0/Saxon.java"`);
  return [`${bin}/java`, ...WARM_JVM, "-cp", `${jar}:${name}`, "Saxon"];
}

/**
 * Drivers that take a stylesheet, a source, seconds, an output file and any parameters as `name=value`, and print the
 * warm milliseconds of one run.
 */
export const DRIVERS: Record<string, () => string[]> = {
  saxon: () => saxonDriver("saxon", saxon9()),
  saxon12: () => saxonDriver("saxon12", saxon12()),
  libxslt() {
    fromDebian("libxslt1-dev", "/usr/bin/xslt-config");
    build(`cc -O2 -o libxslt "$0/libxslt.c" $(xslt-config --cflags --libs) -lexslt`);
    return ["./libxslt"];
  },
  saxonjs() {
    if (!existsSync(`${SCRATCH}/node_modules/xslt3`)) build("npm install --prefix . saxon-js@2.7.0 xslt3@2.7.0");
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

export const assignments = (params = {}) => Object.entries(params).map(([name, value]) => `${name}=${value}`);

function saxonCommand({ jar, bin }: Saxon, { stylesheet, source, output, params }: Transformation): string[] {
  const files = [`-xsl:${stylesheet}`, `-s:${source}`, `-o:${output}`];
  return [`${bin}/java`, "-cp", jar, "net.sf.saxon.Transform", ...files, ...assignments(params)];
}

/** Each engine's own command. */
export const COMMANDS: Record<string, (job: Transformation) => string[]> = {
  saxon: (job) => saxonCommand(saxon9(), job),
  saxon12: (job) => saxonCommand(saxon12(), job),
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
