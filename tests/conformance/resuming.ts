/** Runs with the resumable form forced on. */
import type { Executable, Invocation, Results } from "../../src/invocation/executable.ts";
import type { Task } from "../../src/model/task.ts";
import { chunksOf, type ChunkSource } from "../../src/dynamic_context/streams/chunk_source.ts";
import type { Run } from "../../src/dynamic_context/run.ts";
import { MOST_CLOSURE_CALLS, Suspension } from "../../src/dynamic_context/tasks/drivers.ts";
import { Fiber, Pause } from "../../src/dynamic_context/tasks/fiber.ts";
import { type ChunkResolver, resourceOf } from "../../src/xml/resolver.ts";

/** Stands for a run's resolver, and can make the run wait once for each resource. */
export class Delays {
  isOn = false;
  private readonly asked = new Set<string>();

  constructor(private readonly inner: ChunkResolver) {}

  readonly resolver: ChunkResolver = (...request) => {
    const key = request.slice(0, 2).join(" ");
    if (!this.isOn || this.asked.has(key)) return this.inner(...request);
    this.asked.add(key);
    throw new Suspension(new Pause(Promise.resolve()));
  };

  /** A document to stream, which keeps its reader waiting before each chunk. */
  *open(uri: string): Task<ChunkSource | undefined> {
    const resource = resourceOf(this.inner(uri, "document"), uri);
    const { isOn } = this;
    if (!resource) return undefined;
    const chunks = chunksOf(resource.content, resource.uri);
    if (isOn) yield new Pause(Promise.resolve());
    return {
      ...chunks,
      *next() {
        if (isOn) yield new Pause(Promise.resolve());
        return yield* chunks.next();
      },
    };
  }

  /** The run, with a driver for which every wait is over at once. */
  run(executable: Executable, run: Run, invocation: Invocation, how: string | undefined): Results {
    if (how === "deep") run.depth = MOST_CLOSURE_CALLS;
    if (how !== "waiting") return executable.run(run, invocation);
    run.waits = true;
    this.isOn = true;
    const fiber = new Fiber(run, executable.resume(run, invocation));
    while (fiber.advance());
    return fiber.result!;
  }
}
