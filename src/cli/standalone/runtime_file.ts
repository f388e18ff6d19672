import { CommandError, Exit } from "../command_error.ts";
import { hostProcess, readTextFile } from "../../host/host.ts";
import { fileUrl, statOf } from "../../host/paths.ts";

/**
 * Returns `src/api/standalone/runtime.ts` as one minified module. An installed command has that file beside itself, and
 * a command that runs from source builds it.
 */
export async function runtimeCode(): Promise<string> {
  const built = fileUrl(new URL("runtime.js", import.meta.url).href);
  if (built && statOf(built)) return readTextFile(built);
  if (!hostProcess.runDeno || !hostProcess.isGranted("run")) {
    throw new CommandError(Exit.USAGE, "From its source, the command needs Deno's --allow-run for --standalone");
  }
  const entry = new URL("../../api/standalone/runtime.ts", import.meta.url).href;
  const args = ["bundle", "--quiet", "--no-config", "--minify", "--platform=browser", entry];
  const { success, stdout, stderr } = await hostProcess.runDeno(args);
  if (success) return new TextDecoder().decode(stdout);
  throw new CommandError(Exit.INTERNAL, `Cannot build the runtime: ${new TextDecoder().decode(stderr).trim()}`);
}
