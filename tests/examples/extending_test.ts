import { assertEquals } from "@std/assert";

const PRINTS: Record<string, string[]> = {
  "by_hand.ts": ["3, none, bad"],
  "functions.ts": ["example.org;not a URL;"],
  "instruction.ts": ["30;7;", "my:first is not available"],
  "log_errors.ts": ["line 3: FOAR0001", "line 3: FORG0001", "3;?;?;"],
  "optimizer.ts": ["foldConstants: (2 + 3)", "5"],
  "progress.ts": ["line 3: 1 of 2", "line 3: 2 of 2", "24"],
  "retry.ts": ["rate: 1.25 after 3 calls"],
  "skip_failures.ts": ["<r><share>3</share><share>2</share></r>", "<n>0</n>: FOAR0001"],
};

for (const { name } of Deno.readDirSync(new URL("../../examples/extending", import.meta.url))) {
  Deno.test(`examples/extending/${name} prints what it should`, async () => {
    const { log } = console;
    const lines: string[] = [];
    console.log = (line) => lines.push(line);
    try {
      await import(`../../examples/extending/${name}`);
    } finally {
      console.log = log;
    }
    assertEquals(lines, PRINTS[name]);
  });
}
