// deno-lint-ignore-file no-process-global
import type * as Zlib from "node:zlib";

/** Every host has Node's zlib. It is asked for and not imported, since it takes time to load and few runs need it. */
export function zlib(): typeof Zlib {
  return process.getBuiltinModule("node:zlib");
}
