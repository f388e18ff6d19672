/** Decides when the command starts workers. */
import { type Stylesheet, Workers, XsltError } from "../../../mod.ts";
import type { Flags } from "../arguments/flags.ts";
import { tracingFlag } from "../debugging/observation.ts";
import { hostProcess } from "../../host/host.ts";

/**
 * Whether workers can be started. A worker reads the command's own code, which a narrow `--allow-read` may not cover.
 */
export function canStartWorkers(): boolean {
  const url = new URL(import.meta.url);
  if (hostProcess.isExecutable || Workers.isInside) return false;
  return url.protocol !== "file:" ||
    hostProcess.isGranted("read", new URL("../..", url));
}

/** Workers for the loops of a stylesheet that asks for threads. They load while the source is parsed. */
export function workersFor(sheet: Stylesheet, flags: Flags): Workers | undefined {
  const size = Math.min(sheet.executable.compiled.threads, Number(flags.jobs ?? hostProcess.processorCount()));
  return size > 1 && !tracingFlag(flags) && canStartWorkers() ? new Workers({ size }) : undefined;
}

/**
 * The export that the workers of a batch load. Undefined for a stylesheet that cannot be exported, which each worker
 * then compiles for itself.
 */
export function sharedExport(sheet: Stylesheet): Uint8Array | undefined {
  try {
    return sheet.export();
  } catch (error) {
    if (error instanceof XsltError) return undefined;
    throw error;
  }
}
