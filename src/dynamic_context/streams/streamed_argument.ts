import type { Task } from "../../model/task.ts";
import type { Consumer } from "./open_node.ts";

/** The first argument of a streamable function, where that takes several nodes: they are read when the body asks for them. */
export class StreamedArgument {
  /** @param isStriding Whether the nodes are in document order, and none is inside another. */
  constructor(readonly read: (consume: Consumer) => Task<unknown>, readonly isStriding: boolean) {}
}
