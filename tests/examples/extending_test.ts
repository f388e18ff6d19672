import { assertEquals } from "@std/assert";
import { demonstrate } from "../../examples/extending/in_a_program.ts";
import { Folder, PROJECT } from "../cli/support.ts";

const EXAMPLES = new URL("../../examples/extending/", import.meta.url);

/** What each plug-in logs, and last the result of its stylesheet. */
const PRINTS: Record<string, string[]> = {
  functions: ["example.org;not a URL;"],
  instruction: ["6;4;"],
  log_errors: ["line 3: FOAR0001", "3;?;2;"],
  optimizer: ["foldConstants: (2 + 3)", "15"],
  progress: ["line 3: 1 of 3", "line 3: 2 of 3", "line 3: 3 of 3", "8;0;12;"],
  retry: ["rate: 1.25"],
  skip_failures: ["<n>0</n>: FOAR0001", "share 3;share 2;"],
};

async function printedBy(action: () => Promise<unknown>): Promise<string[]> {
  const { log, error } = console;
  const lines: string[] = [];
  console.log = console.error = (line) => lines.push(line);
  try {
    await action();
  } finally {
    Object.assign(console, { log, error });
  }
  return lines;
}

for (const { name: file } of Deno.readDirSync(EXAMPLES)) {
  if (!file.endsWith(".xsl")) continue;
  const name = file.slice(0, -4);
  Deno.test(`examples/extending/${name}.ts works in a program and in the command`, async () => {
    assertEquals(await printedBy(() => demonstrate(`${EXAMPLES}${name}.ts`)), PRINTS[name]);
    using folder = new Folder({});
    const [xsl, plugin, xml] = [file, `${name}.ts`, "numbers.xml"].map((it) => `${PROJECT}examples/extending/${it}`);
    const { out, err } = await folder.jute([xsl, xml, "--plugin", plugin]);
    assertEquals((err + out).split("\n"), PRINTS[name]);
  });
}

Deno.test("examples/extending/by_hand.ts prints what it should", async () => {
  assertEquals(await printedBy(() => import(`${EXAMPLES}by_hand.ts`)), ["3, none, bad"]);
});
