/** `deno task contract`: rewrites the snapshot of the public declarations, and shows the lines that it loses. */
import { readFileSync, writeFileSync } from "node:fs";
import { publicDeclarations, SNAPSHOT } from "./declarations.ts";

const lines = publicDeclarations();
for (const line of readFileSync(SNAPSHOT, "utf8").split("\n")) {
  if (line !== "" && !lines.includes(line)) console.log(`Changed or gone, which must break no program: ${line}`);
}
writeFileSync(SNAPSHOT, `${lines.join("\n")}\n`);
