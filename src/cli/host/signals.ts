/**
 * Tidies up when the command is told to stop. A listener runs only when the event loop turns, so it would make a long
 * transformation deaf. There is one only while something needs tidying, and whoever asks for that must not block.
 */
import { processFile } from "./host.ts";

const NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;
type Signal = keyof typeof NUMBERS;
type Tidy = (signal: Signal) => void | Promise<unknown>;

const duties = new Set<Tidy>();
let listeners: [Signal, () => void][] | undefined;
let isStopping = false;

/** What a worker and its owner, which alone hears signals, know of each other without waiting for a message. */
export class SignalState {
  /** @param cells How many duties the worker has, and whether the command is stopping. */
  constructor(readonly cells: Int32Array = new Int32Array(new SharedArrayBuffer(8))) {}

  /** For the owner: keeps the worker from starting on anything. Returns whether it has something to tidy. */
  stop(): boolean {
    Atomics.store(this.cells, 1, 1);
    return Atomics.load(this.cells, 0) > 0;
  }

  /** For the worker: `onSignal`. */
  duty(tidy: Tidy): () => void {
    Atomics.add(this.cells, 0, 1);
    if (Atomics.load(this.cells, 1)) {
      // The owner may have looked already, so the work that would need tidying must not begin.
      Atomics.sub(this.cells, 0, 1);
      throw new Error("The command is stopping");
    }
    duties.add(tidy);
    return () => duties.delete(tidy) && Atomics.sub(this.cells, 0, 1);
  }
}

let owner: SignalState | undefined;

/** For a worker, whose owner then calls `tidyUp`. */
export function leaveSignalsToOwner(state: SignalState): void {
  owner = state;
}

/** Has `tidy` called if a signal ends the command before the returned function is called. */
export function onSignal(tidy: Tidy): () => void {
  if (owner) return owner.duty(tidy);
  listeners ??= heededSignals().map((signal) => [signal, () => void stop(signal)]);
  if (duties.size === 0) listeners.forEach((each) => Deno.addSignalListener(...each));
  duties.add(tidy);
  return () => {
    if (duties.delete(tidy) && duties.size === 0) stopListening();
  };
}

/** Never settles once a signal has come, so that no further work is begun while the tidying is awaited. */
export function unlessStopping(): Promise<void> {
  return isStopping ? new Promise(() => {}) : Promise.resolve();
}

function stopListening(): void {
  for (const each of listeners!) Deno.removeSignalListener(...each);
}

/** With its first listener Deno makes all three signals fatal, even one that `nohup` or a shell has set to be ignored. */
function heededSignals(): Signal[] {
  if (Deno.build.os === "windows") return ["SIGINT"];
  const mask = /^SigIgn:.*(\w{4})$/m.exec(processFile("status") ?? "")?.[1];
  const isDetached = ![Deno.stdin, Deno.stdout, Deno.stderr].some((stream) => stream.isTerminal());
  const ignored = mask === undefined ? +isDetached : parseInt(mask, 16);
  return (Object.keys(NUMBERS) as Signal[]).filter((signal) => {
    const isIgnored = ignored & 1 << NUMBERS[signal] - 1;
    if (isIgnored) Deno.addSignalListener(signal, () => {});
    return !isIgnored;
  });
}

export async function tidyUp(signal: Signal): Promise<void> {
  isStopping = true;
  await Promise.allSettled([...duties].map(async (tidy) => await tidy(signal)));
}

async function stop(signal: Signal): Promise<void> {
  if (isStopping) return;
  await tidyUp(signal);
  stopListening();
  // A shell stops its own loop only for a command that the signal itself has ended.
  if (Deno.build.os !== "windows" && Deno.permissions.querySync({ name: "run" }).state === "granted") {
    Deno.kill(Deno.pid, signal);
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
  Deno.exit(128 + NUMBERS[signal]);
}
