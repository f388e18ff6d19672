/**
 * The `jute` command. Run it with `--help` to see what it takes. Deno would name it after the package, so install it
 * with `deno install --global --allow-all --name jute jsr:@jute/xslt/cli`.
 *
 * @module
 */
import { identifyEngine, Workers } from "./mod.ts";
import { hostProcess } from "./src/host/host.ts";
import { hashOfRunningSource } from "./src/host/source_hash.ts";
import { main } from "./src/cli/main.ts";

identifyEngine(hashOfRunningSource);

// Once bundled, this is also the module that the workers run.
// Not `exit`, which would keep Deno from storing the compiled code for the next start.
if (!Workers.isInside) hostProcess.setExitCode(await main(hostProcess.args, import.meta.url));
