/**
 * Cleans up when a signal stops the command. A signal listener runs only when the event loop turns, so with one
 * installed a long transformation could not be interrupted. Listeners therefore exist only while a clean-up is
 * registered, and code that registers one must not block.
 */
import { fileSystem, hostProcess } from "../../host/host.ts";
import type { Signal } from "../../host/interfaces.ts";

const NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;
type CleanUp = (signal: Signal) => void | Promise<unknown>;

const cleanUps = new Set<CleanUp>();
let listeners: [Signal, () => void][] | undefined;
let isStopping = false;

/**
 * The state that a worker shares with the main thread, which alone receives signals. It is in shared memory, so that
 * neither has to wait for a message.
 */
export class SignalState {
  /** @param cells How many clean-ups the worker has registered, and whether the command is stopping. */
  constructor(readonly cells: Int32Array = new Int32Array(new SharedArrayBuffer(8))) {}

  /**
   * Called on the main thread, to keep the worker from registering more clean-ups. Returns whether it has any to run.
   */
  stop(): boolean {
    Atomics.store(this.cells, 1, 1);
    return Atomics.load(this.cells, 0) > 0;
  }

  /** Called in the worker, to register a clean-up as `onSignal` does. */
  register(cleanUp: CleanUp): () => void {
    Atomics.add(this.cells, 0, 1);
    if (Atomics.load(this.cells, 1)) {
      // The main thread may have read the count already, so the work that would need cleaning up must not begin.
      Atomics.sub(this.cells, 0, 1);
      throw new Error("The command is stopping");
    }
    cleanUps.add(cleanUp);
    return () => cleanUps.delete(cleanUp) && Atomics.sub(this.cells, 0, 1);
  }
}

let sharedState: SignalState | undefined;

/** Makes a worker leave signals to the main thread, which then asks it to call `runCleanUps`. */
export function leaveSignalsToMainThread(state: SignalState): void {
  sharedState = state;
}

/** Registers a clean-up to run if a signal ends the command. The returned function unregisters it. */
export function onSignal(cleanUp: CleanUp): () => void {
  if (sharedState) return sharedState.register(cleanUp);
  if (cleanUps.size === 0) signalListeners().forEach((each) => hostProcess.listen(...each));
  cleanUps.add(cleanUp);
  return () => {
    if (cleanUps.delete(cleanUp) && cleanUps.size === 0) stopListening();
  };
}

/** Never settles once a signal has come, so that no further work is begun while the clean-ups are awaited. */
export function unlessStopping(): Promise<void> {
  return isStopping ? new Promise(() => {}) : Promise.resolve();
}

/** Makes the command outlast its terminal under `nohup`, on a host that would not let it. */
export function restoreIgnoredSignals(): void {
  if (hostProcess.resetsSignals) signalListeners();
}

function signalListeners(): [Signal, () => void][] {
  listeners ??= heededSignals().map((signal) => [signal, () => void stop(signal)]);
  return listeners;
}

function stopListening(): void {
  for (const each of signalListeners()) hostProcess.stopListening(...each);
}

/**
 * The signals that should stop the command. With its first listener Deno makes all three fatal, even one that `nohup`
 * or a shell has set to be ignored, so an ignored one gets a listener that does nothing.
 */
function heededSignals(): Signal[] {
  if (fileSystem.isWindows) return ["SIGINT"];
  const isDetached = ![hostProcess.stdin, hostProcess.stdout, hostProcess.stderr].some((stream) => stream.isTerminal());
  // Where the host cannot tell, a command with no terminal is taken to run under `nohup`.
  const ignored = hostProcess.ignoredSignals() ?? +isDetached;
  return (Object.keys(NUMBERS) as Signal[]).filter((signal) => {
    const isIgnored = ignored & 1 << NUMBERS[signal] - 1;
    if (isIgnored) hostProcess.listen(signal, () => {});
    return !isIgnored;
  });
}

export async function runCleanUps(signal: Signal): Promise<void> {
  isStopping = true;
  await Promise.allSettled([...cleanUps].map(async (cleanUp) => await cleanUp(signal)));
}

async function stop(signal: Signal): Promise<void> {
  if (isStopping) return;
  await runCleanUps(signal);
  stopListening();
  // A shell stops its own loop only for a command that was killed by the signal, so the signal is sent again.
  if (!fileSystem.isWindows && hostProcess.isGranted("run")) {
    hostProcess.raise(signal);
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
  hostProcess.exit(128 + NUMBERS[signal]);
}
