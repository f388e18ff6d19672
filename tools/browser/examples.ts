/** The examples for browsers as a site, with the script file freshly built. `deno task playground` serves it. */
import { readdirSync, readFileSync } from "node:fs";
import { bundleScript, inTemporaryFolder, ROOT } from "../packaging/build.ts";
import { originOf, serve, type Site } from "./site.ts";

export function scriptFile(): string {
  return inTemporaryFolder((folder) => {
    bundleScript(`${folder}/script.js`);
    return readFileSync(`${folder}/script.js`, "utf8");
  });
}

/** @param at The path of the folder that they are served in. */
export function examples(script: string, at = ""): Site {
  const folder = `${ROOT}/examples/browser`;
  const files = readdirSync(folder).map((name) => [`${at}/${name}`, readFileSync(`${folder}/${name}`, "utf8")]);
  return { ...Object.fromEntries(files), [`${at}/jute.browser.js`]: script };
}

if (import.meta.main) {
  const origin = originOf(serve(examples(scriptFile()), Number(Deno.args[0] ?? 8000)));
  console.log(`The playground: ${origin}/\nThe feed:       ${origin}/feed.xml`);
}
