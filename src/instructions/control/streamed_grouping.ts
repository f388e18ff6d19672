/** Grouping as the items are read. Each group's action runs beside the reading, and is handed the items one by one. */
import type { Resumable } from "../../expressions/resumable/output.ts";
import type { Group } from "../../dynamic_context/xslt_state.ts";
import { Receiver } from "../../model/events/receiver.ts";
import type { Item, Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { GroupFeed } from "../../dynamic_context/streams/group_feed.ts";
import { type KeyEquality, type KeyNode, nodeFor, type Succession } from "./grouping.ts";

/** A group that is formed in a streamable construct, where the templates that it calls cannot see it (XSLT 14.2.1). */
export class StreamedGroup implements Group {
  constructor(public items: Sequence, readonly key: Sequence | undefined, public feed?: GroupFeed) {}
}

/** The groups that an item joins. With `keys`, it joins the group of each key. */
export type Allocation = Succession | { readonly keys: readonly Sequence[]; readonly equality: KeyEquality };

/** The groups of one evaluation of `xsl:for-each-group`. */
export class StreamedGroups {
  private readonly root: KeyNode<GroupFeed> = {};
  /** The groups that can still get items, each with where its results go. */
  private open: { readonly feed: GroupFeed; readonly out: Receiver }[] = [];
  private count = 0;

  constructor(
    private readonly action: Resumable,
    private readonly context: Context,
    private readonly out: Receiver,
    private readonly isStriding: boolean,
  ) {}

  *add(item: Item, allocation: Allocation): Task {
    if ("starts" in allocation) {
      if (allocation.starts) yield* this.end();
      return yield* this.open[0]?.feed.add(item) ??
        this.begin(new GroupFeed(item, this.isStriding), item, allocation.key);
    }
    const joined = new Set<KeyNode<GroupFeed>>();
    for (const key of allocation.keys) {
      const node = nodeFor(this.root, key, allocation.equality);
      if (joined.has(node)) continue;
      joined.add(node);
      if (node.group) yield* node.group.add(item);
      else {
        node.group = new GroupFeed(item, this.isStriding);
        yield* this.begin(node.group, item, key);
      }
    }
  }

  /** Lets the actions end, in the order of their groups. */
  *end(): Task {
    for (const { feed, out } of this.open) {
      yield* feed.add(undefined);
      if (out !== this.out) this.out.sequence(out.items);
    }
    this.open = [];
  }

  /** Only the first of the open groups can write straight to the output. */
  private begin(feed: GroupFeed, item: Item, key: Sequence | undefined): Task {
    const { context } = this;
    const out = this.open.length === 0 ? this.out : new Receiver();
    this.open.push({ feed, out });
    this.count++;
    const inner = context.at(item, this.count, 0);
    inner.state = context.state.with({ group: new StreamedGroup(item, key, feed) });
    // The actions are interleaved, so each needs its own copy of the local variables.
    inner.frame = context.frame.slice();
    return feed.start(context.run, this.action(inner, out));
  }
}

/** Wraps an action so that it waits until its group is complete. The templates that it calls can then see the group. */
export function onWholeGroup(action: Resumable): Resumable {
  return function* (context, out): Task<Sequence> {
    const { feed, key } = context.state.group!;
    const group = { items: yield* feed!.whole(context.run), key };
    return yield* action(context.withState(context.state.with({ group })), out);
  };
}
