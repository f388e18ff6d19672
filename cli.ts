/**
 * The `jute` command. Run it with `--help` to see what it takes.
 *
 * @module
 */
import { main } from "./src/cli/main.ts";

Deno.exit(await main(Deno.args));
