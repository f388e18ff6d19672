/** Workers that fail, on Deno and on Node. */
import { assertEquals, assertRejects } from "@std/assert";
import { pathToFileURL } from "node:url";
import { compile, createWorkers, transformAsync, XsltError } from "../../mod.ts";
import { DENO_FLAGS, Folder, PROJECT } from "../cli/support.ts";

const PROGRAM = `import { createWorkers, transformAsync } from "./jute.mjs";
const xslt = \`<r xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:saxon="http://saxon.sf.net/" xsl:version="3.0">
  <xsl:try><xsl:for-each select="1 to 3" saxon:threads="2"><xsl:value-of select="."/></xsl:for-each><xsl:catch/></xsl:try></r>\`;
for (const name of ["jute", "throws", "leaves", "broken"]) {
  let workers;
  try {
    workers = await createWorkers({ size: 2, url: new URL(name + ".mjs", import.meta.url) });
    console.log((await transformAsync(xslt, "<a/>", { workers, output: { method: "text" } })).output);
  } catch (error) {
    console.log(error.code, workers ? "running" : "starting");
  }
  workers?.close();
}`;

/** A worker that does something else when it is about to reply to its first chunk. */
const dying = (death: string) =>
  `import "./jute.mjs";
const port = globalThis.Deno ? globalThis : (await import("node:worker_threads")).parentPort, post = port.postMessage.bind(port);
port.postMessage = (reply) => reply.body?.bytes ? setTimeout(() => { ${death}; }) : post(reply);`;

Deno.test("a worker that dies fails the run, and one that cannot start fails createWorkers", async () => {
  using folder = new Folder({
    "program.mjs": PROGRAM,
    "throws.mjs": dying(`throw new Error("struck down")`),
    "leaves.mjs": dying("globalThis.Deno ? close() : process.exit(3)"),
    "broken.mjs": `throw new Error("no");`,
  });
  const output = async (program: string, ...args: string[]) => {
    const options = { args, cwd: folder.path, signal: AbortSignal.timeout(120_000) };
    return new TextDecoder().decode((await new Deno.Command(program, options).output()).stdout);
  };
  await output(Deno.execPath(), "bundle", ...DENO_FLAGS, "-o", "jute.mjs", `${PROJECT}mod.ts`);
  const failure = "Q{urn:jute:errors}worker";
  const expected = `123\n${failure} running\n${failure} running\n${failure} starting\n`;
  assertEquals(await output(Deno.execPath(), "run", "--allow-read", "program.mjs"), expected);
  assertEquals(await output("node", "program.mjs"), expected);
});

Deno.test("a bundled worker module that only imports Jute leaves loops to the main thread, with a warning", async () => {
  using folder = new Folder({ "imports.ts": `import "${PROJECT}mod.ts";` });
  const args = ["bundle", ...DENO_FLAGS, "-o", "worker.mjs", "imports.ts"];
  assertEquals((await new Deno.Command(Deno.execPath(), { args, cwd: folder.path }).output()).code, 0);
  const sheet = compile(
    `<r xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:saxon="http://saxon.sf.net/" xsl:version="3.0">
    <xsl:for-each select="1 to 3" saxon:threads="2"><xsl:value-of select="."/></xsl:for-each></r>`,
  );
  const workers = await createWorkers({ size: 1, url: pathToFileURL(`${folder.path}/worker.mjs`) });
  try {
    const warnings: string[] = [];
    const onWarning = ({ description }: XsltError) => warnings.push(description);
    const { output } = await transformAsync(sheet, "<a/>", { workers, onWarning, output: { method: "text" } });
    assertEquals([output, warnings.map((text) => text.endsWith("export createWorkers"))], ["123", [true]]);
    await assertRejects(() => workers.transform(sheet, "<a/>"), XsltError, "export createWorkers");
    // The worker that has refused is replaced, and the new one must load before its file is removed.
    await workers.load();
  } finally {
    workers.close();
  }
});
