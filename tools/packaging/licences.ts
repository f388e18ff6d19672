/** The licences of the packages that the built command holds. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { deno, launcherFlags, ROOT } from "./build.ts";

interface NpmPackage {
  readonly name: string;
  readonly version: string;
  readonly localPath: string;
}

/** Writes the licence of every package that the command imports, directly or not, into one file. */
export function writeLicences(output: string): void {
  const { npmPackages } = JSON.parse(deno(ROOT, "info", ...launcherFlags(), "--json", "cli.ts"));
  const sections = Object.values<NpmPackage>(npmPackages).map(({ name, version, localPath }) => {
    const file = readdirSync(localPath).find((each) => /^licen[cs]e/i.test(each));
    if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled`);
    return `== ${name} ${version} ==\n\n${readFileSync(`${localPath}/${file}`, "utf8").trim()}\n`;
  });
  writeFileSync(output, ["The command holds the packages below. The library holds none.\n", ...sections].join("\n"));
}
