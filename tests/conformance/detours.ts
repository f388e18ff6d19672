/** Other ways to the same verdicts: through an export, and with threads. */
import { createWorkers, type Workers } from "../../src/api/running/workers.ts";
import type { Executable, Invocation, Results } from "../../src/invocation/executable.ts";
import { XsltError } from "../../src/model/error.ts";
import type { Run } from "../../src/dynamic_context/run.ts";
import { runAwaiting } from "../../src/dynamic_context/tasks/drivers.ts";
import { Unwritable } from "../../src/export/graph_writer.ts";
import { readPackage } from "../../src/export/read_package.ts";
import { SYMBOLS } from "../../src/export/symbols.ts";
import { writePackage } from "../../src/export/write_package.ts";

/** Writes a stylesheet as a graph, so that a class or a closure that cannot be written is a failure of the case. */
export function graphOf({ compiled }: Executable): Uint8Array | undefined {
  try {
    return writePackage(compiled, SYMBOLS).bytes;
  } catch (error) {
    // A function item in a static variable is no data. The export of such a stylesheet is its sources.
    if (
      error instanceof Unwritable && /^(Literal.value|GlobalVariable.staticValue) holds a Closure$/.test(error.message)
    ) {
      return undefined;
    }
    throw error;
  }
}

export function throughExport(executable: Executable): Executable {
  const graph = graphOf(executable);
  return graph ? readPackage(graph, SYMBOLS, executable.compiled.settings) : executable;
}

/** Assertions cannot wait. So they throw this when they need a run, and are tried again once it has ended. */
export class Awaited {
  constructor(readonly ending: Promise<unknown>) {}
}

let workers: Promise<Workers> | undefined;

/** Lets the process end. */
export async function closeWorkers(): Promise<void> {
  (await workers)?.close();
}

/** @param onTurns Told how many items the workers have evaluated. */
export async function withThreads(
  executable: Executable,
  run: Run,
  invocation: Invocation,
  onTurns: (turns: number) => void,
): Promise<Results | XsltError> {
  const coordinator = (await (workers ??= createWorkers({ size: 2 }))).attachTo(run, executable.compiled);
  try {
    return await runAwaiting(run, executable.resume(run, invocation), (promise) => promise);
  } catch (error) {
    if (error instanceof XsltError) return error;
    throw error;
  } finally {
    coordinator?.close();
    onTurns(coordinator?.itemsEvaluated ?? 0);
  }
}
