/**
 * The `jute` command. Run it with `--help` to see what it takes.
 *
 * @module
 */
import { main } from "./src/cli/main.ts";

// Not Deno.exit(), which would keep Deno from storing the compiled code for the next start.
Deno.exitCode = await main(Deno.args);
