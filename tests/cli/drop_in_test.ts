/**
 * Small jobs that xsltproc or Saxon runs. Each folder in `drop_in/` is `jute sheet.xsl [source.xml]`, with the lines of
 * `args` after it, or else has a `case.sh` that finds the command in `JUTE`. It prints `expected.txt`, or without that
 * file it succeeds.
 */
import { assertEquals } from "@std/assert";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { Folder, PROJECT } from "./support.ts";

for (const group of ["xslt1", "saxon", "command"]) {
  for (const name of readdirSync(`${PROJECT}tests/cli/drop_in/${group}`)) {
    Deno.test(`the ${group} job ${name} gives what its peer does`, async () => {
      using folder = new Folder({});
      cpSync(`${PROJECT}tests/cli/drop_in/${group}/${name}`, folder.path, { recursive: true });
      const has = (file: string) => existsSync(`${folder.path}/${file}`);
      const args = has("args") ? folder.read("args").trimEnd().split("\n") : [];
      const { code, out, err } = has("case.sh")
        ? await folder.shell(folder.read("case.sh"))
        : await folder.jute(["sheet.xsl", ...["source.xml"].filter(has), ...args]);
      if (has("expected.txt")) {
        assertEquals(out.replace(/\n+$/, ""), folder.read("expected.txt").replace(/\n+$/, ""), err);
      }
      // A script that ends with a search for what must be absent has said all by its output.
      if (!has("case.sh") || !has("expected.txt")) assertEquals(code, 0, err);
    });
  }
}
