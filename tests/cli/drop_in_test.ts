/**
 * Small jobs that xsltproc or Saxon runs. Each folder in `drop_in/` is `jute sheet.xsl source.xml`, with the lines of
 * `args` after it, and prints `expected.txt`.
 */
import { assertEquals } from "@std/assert";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { Folder, PROJECT } from "./support.ts";

for (const group of ["xslt1", "saxon"]) {
  for (const name of readdirSync(`${PROJECT}tests/cli/drop_in/${group}`)) {
    Deno.test(`the ${group} job ${name} gives what its peer does`, async () => {
      using folder = new Folder({});
      cpSync(`${PROJECT}tests/cli/drop_in/${group}/${name}`, folder.path, { recursive: true });
      const args = existsSync(`${folder.path}/args`) ? folder.read("args").trimEnd().split("\n") : [];
      const { code, out, err } = await folder.jute(["sheet.xsl", "source.xml", ...args]);
      assertEquals([code, out.replace(/\n+$/, "")], [0, folder.read("expected.txt").replace(/\n+$/, "")], err);
    });
  }
}
