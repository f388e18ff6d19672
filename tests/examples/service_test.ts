import { DENO_FLAGS, PROJECT } from "../cli/support.ts";
import { checkService } from "./service.ts";

// tools/packaging/npm_checks.ts runs it on Node.
Deno.test("the example service checks rules and renders on workers", () =>
  checkService(
    Deno.execPath(),
    "run",
    ...DENO_FLAGS,
    "--allow-read",
    "--allow-net=127.0.0.1",
    `${PROJECT}examples/service/server.js`,
  ));
