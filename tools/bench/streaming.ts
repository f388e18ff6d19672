/** Peak memory on 1 GB: of the command, which forces collections, and of the library, which cannot. */
import { rmSync, statSync } from "node:fs";
import { PROJECT } from "./engines.ts";
import { command, measure, MEGABYTE, OUTPUT, SOURCE, STYLESHEETS, withShop } from "./large.ts";
import { HERE, run, SCRATCH } from "./tools.ts";
import { measureRow, row, type Settings } from "./workloads.ts";

/** The library is measured on one stylesheet that is declared streamable, one that is not, and one that is projected. */
const FOR_LIBRARY = ["edit", "csv", "keyed"];

export function streaming(settings: Settings): void {
  const library = `${SCRATCH}/streamed_library.mjs`;
  run([Deno.execPath(), "bundle", "--quiet", "-o", library, "mod.ts"], PROJECT);
  const hosts = [[Deno.execPath(), "run", "--allow-read", "--no-config"], ["node"]];
  withShop(1000 * settings.scale, () => {
    row(`${Math.round(statSync(SOURCE).size / MEGABYTE)} MB`, "command MB", "Deno MB", "Node MB");
    for (const name of [...STYLESHEETS, "keyed", "csv", "conditional"]) {
      measureRow(name, settings, () => {
        rmSync(OUTPUT, { recursive: true, force: true });
        const driver = [`${HERE}/drivers/streamed.mjs`, library, `${HERE}/large/${name}.xsl`, SOURCE];
        const others = FOR_LIBRARY.includes(name) ? hosts.map((host) => [...host, ...driver]) : [];
        return [command("jute", name), ...others].map((each) => measure(each)[1]);
      });
    }
  });
}
