/**
 * The `jute` command. Run it with `--help` to see what it takes.
 *
 * @module
 */
import { main } from "./src/cli/main.ts";

const exitCode = await main(Deno.args);
// Deno stores the code that it has compiled, for the next start, only once its event loop has turned.
Deno.exitCode = exitCode;
