/**
 * The `jute` command. Run it with `--help` to see what it takes.
 *
 * @module
 */
import { identifyEngine, Workers } from "./mod.ts";
import { hashOfRunningSource } from "./src/cli/host/source_hash.ts";
import { main } from "./src/cli/main.ts";

identifyEngine(hashOfRunningSource);

// Once bundled, this is also the module that the workers run.
// Not Deno.exit(), which would keep Deno from storing the compiled code for the next start.
if (!Workers.isInside) Deno.exitCode = await main(Deno.args);
