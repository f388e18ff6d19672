/** `deno task publish [FLAG...]`: runs `deno publish` on a copy that knows its engine's hash, as exports need. */
import { spawnSync } from "node:child_process";
import { copyPackage, inTemporaryFolder } from "./build.ts";

Deno.exitCode = inTemporaryFolder((folder) => {
  copyPackage(folder);
  return spawnSync(Deno.execPath(), ["publish", "--allow-dirty", ...Deno.args], { cwd: folder, stdio: "inherit" })
    .status ?? 1;
});
