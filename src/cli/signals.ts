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

/** Has `tidy` called if a signal ends the command before the returned function is called. */
export function onSignal(tidy: Tidy): () => void {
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

async function stop(signal: Signal): Promise<void> {
  if (isStopping) return;
  isStopping = true;
  await Promise.allSettled([...duties].map(async (tidy) => await tidy(signal)));
  stopListening();
  // A shell stops its own loop only for a command that the signal itself has ended.
  if (Deno.build.os !== "windows" && Deno.permissions.querySync({ name: "run" }).state === "granted") {
    Deno.kill(Deno.pid, signal);
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
  Deno.exit(128 + NUMBERS[signal]);
}
