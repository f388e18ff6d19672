/** The process that turns an order into an entry. It compiles from what the order holds, and reads no other file. */
import { packagedEngine } from "../../../mod.ts";
import { hostProcess } from "../../host/host.ts";
import type { CacheKey } from "./cache.ts";
import { type Compiler, type Exportable, RULES, SCHEMAS, STYLESHEETS } from "./compilers.ts";
import { type CacheEntry, readEntry, writeEntry } from "./entry.ts";
import { CacheFolder } from "./folder.ts";
import { replayingResolver, restoredValue } from "./inputs.ts";

const COMPILERS: readonly Compiler<Exportable>[] = [STYLESHEETS, SCHEMAS, RULES];

/** Undefined if the export could only be compiled again. */
async function entryFor(order: CacheEntry): Promise<Uint8Array | undefined> {
  const { manifest, contents: [source] } = order;
  const key: CacheKey = JSON.parse(manifest.key);
  const compiler = COMPILERS.find(({ kind }) => kind === key.kind);
  // The command may have been installed anew since the order was placed.
  if (!compiler || key.engine !== packagedEngine()) return undefined;
  const staticParams = Object.fromEntries(manifest.staticParams.map(([name, value]) => [name, restoredValue(value)]));
  const services = { resolver: replayingResolver(order), onWarning: () => {} };
  const compiled = await compiler.compile({ ...key, source, options: { ...key.options, staticParams } }, services);
  const exported = compiled.export();
  return compiler.load(exported, services) && writeEntry({ ...order, exported });
}

export async function fillCache(folderUrl: string, name: string): Promise<void> {
  hostProcess.lowerPriority();
  const folder = new CacheFolder(new URL(folderUrl));
  let entry: Uint8Array | undefined;
  try {
    const order = readEntry(folder.read(name, "order") ?? new Uint8Array());
    entry = order && await entryFor(order);
  } finally {
    folder.fulfil(name, entry);
  }
}
