/**
 * The `jute` command. Run it with `--help` to see what it takes.
 *
 * @module
 */
import { Workers } from "./mod.ts";
import { main } from "./src/cli/main.ts";

// Once bundled, this is also the module that the workers run.
// Not Deno.exit(), which would keep Deno from storing the compiled code for the next start.
if (!Workers.isInside) Deno.exitCode = await main(Deno.args);
