import type { Item } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { newDocumentIdentity } from "../../model/tree/tree.ts";
import type { Run } from "../run.ts";
import { advanceUntil } from "../tasks/coroutines.ts";
import { type Feed, Fiber, Pause } from "../tasks/fiber.ts";
import { HeldItems } from "./held_items.ts";
import { type Consumer, failAsAlreadyStreamed } from "./open_node.ts";

/** The items of a group, handed to its action as they are read, so that the group need not be held. */
export class GroupFeed implements Feed {
  readonly serial: number = newDocumentIdentity().serial;
  private readonly beforeAdvancing = new Pause(undefined, this);
  private action: Fiber | undefined = undefined;
  private isAtStart = true;

  /**
   * @param item The first item; later, the one being handed on, and undefined after the last.
   * @param isStriding Whether the items are nodes in document order, and none is inside another.
   */
  constructor(private item: Item | undefined, readonly isStriding: boolean) {}

  /** Runs the action, as far as it gets with the first item. */
  start(run: Run, action: Task<unknown>): Task {
    this.action = new Fiber(run, action);
    return this.proceed();
  }

  /** Gives the action another item; or, with undefined, lets it end. */
  add(item: Item | undefined): Task {
    this.item = item;
    this.isAtStart = false;
    return this.proceed();
  }

  /** Passes all the items of the group to `consume`. The action calls this. */
  *read(consume: Consumer): Task {
    if (!this.isAtStart) failAsAlreadyStreamed("the current group");
    while (this.item !== undefined) {
      const task = consume(this.item);
      if (task) yield* task;
      yield this.beforeAdvancing;
    }
  }

  /** Reads all the items of the group into an array. */
  *whole(run: Run): Task<Item[]> {
    const { items, keep } = new HeldItems(run);
    yield* this.read(keep);
    return items;
  }

  private *proceed(): Task {
    if (this.action && !(yield* advanceUntil(this.action, (pause) => pause === this.beforeAdvancing))) {
      this.action = undefined;
    }
  }
}
