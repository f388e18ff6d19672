/** The hash by which an export knows the engine that wrote it. */
import { fileSystem, hostProcess } from "./host.ts";

/** Every TypeScript file under a folder, in an order that is the same on all machines. */
function sourceFiles(folder: URL): URL[] {
  const entries = fileSystem.entries(folder).sort((a, b) => a.name < b.name ? -1 : 1);
  return entries.flatMap(({ name, isDirectory }) => {
    if (isDirectory) return sourceFiles(new URL(`${name}/`, folder));
    return name.endsWith(".ts") ? [new URL(name, folder)] : [];
  });
}

/** Hashes the names and contents of all source files under `src/`, so that no list of them has to be kept. */
export function hashOfSource(folder: URL): string {
  // Importing node:crypto or node:process would slow every start of the command.
  // deno-lint-ignore no-process-global
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  for (const file of sourceFiles(folder)) {
    hash.update(`${file.href.slice(folder.href.length)}\0`).update(fileSystem.readFile(file)).update("\0");
  }
  return hash.digest("base64url").slice(0, 22);
}

/** The hash of the source that this command runs from. It is undefined if the command cannot be sure what that is. */
export function hashOfRunningSource(): string | undefined {
  if (!import.meta.url.startsWith("file:") || !import.meta.url.endsWith("/host/source_hash.ts")) return undefined;
  const folder = new URL("../", import.meta.url);
  if (!hostProcess.isGranted("read", folder)) return undefined;
  const hash = hashOfSource(folder);
  // A file that has been edited since the command started is not the code that runs.
  const isEdited = (file: URL): boolean => Number(fileSystem.status(file).mtime) > performance.timeOrigin;
  return sourceFiles(folder).some(isEdited) ? undefined : hash;
}
