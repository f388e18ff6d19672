/** The manual as the npm tarball holds it. */
import { cpSync, existsSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ROOT } from "./build.ts";

/** A link to a file: its text, and its path. */
export const FILE_LINK = /\[([^\]]+)\]\((?![a-z]+:|#)([^)#]+)[^)]*\)/g;

export const pagesIn = (folder: string): string[] => globSync("{.,docs,examples/**}/*.md", { cwd: folder });

/** Adds the pages and the examples to a package. A link to a file that only a clone has becomes that file's path. */
export function addManual(folder: string): void {
  for (const path of ["docs", "examples"]) {
    cpSync(`${ROOT}/${path}`, `${folder}/${path}`, { recursive: true });
  }
  for (const page of pagesIn(folder)) {
    const text = readFileSync(`${folder}/${page}`, "utf8").replace(FILE_LINK, (link, words, path) => {
      const isLeftOut = !existsSync(resolve(folder, dirname(page), path)) || /(^|\/)src\b/.test(path);
      return isLeftOut && existsSync(resolve(ROOT, dirname(page), path))
        ? `${words} (\`${path.replace(/^(\.\.\/)+/, "")}\` in a clone)`
        : link;
    });
    writeFileSync(`${folder}/${page}`, text);
  }
}
