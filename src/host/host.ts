/** The host that is running: Deno, or else Node or one that imitates it, such as Bun. */
import { denoFileSystem, denoProcess } from "./deno.ts";
import type { FileSystem, HostProcess } from "./interfaces.ts";
import { nodeFileSystem, nodeProcess } from "./node.ts";

const IS_DENO = typeof Deno !== "undefined" && Deno.version !== undefined;

export const fileSystem: FileSystem = IS_DENO ? denoFileSystem() : nodeFileSystem();
export const hostProcess: HostProcess = IS_DENO ? denoProcess() : nodeProcess();

export function readTextFile(file: string | URL): string {
  return new TextDecoder().decode(fileSystem.readFile(file));
}

/** Adds bytes to the end of a file or a device. */
export function appendToFile(url: URL, bytes: Uint8Array): void {
  const file = fileSystem.open(url, "append");
  try {
    file.write(bytes);
  } finally {
    file.close();
  }
}
