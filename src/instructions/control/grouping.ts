/** The four ways in which `xsl:for-each-group` allocates items to groups (XSLT 14.1). */
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import type { Collation } from "../../model/atomic/collation.ts";
import { isSameValue } from "../../model/atomic/compare.ts";
import { AtomicIndex } from "../../model/collections/atomic_index.ts";
import { count, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import type { Group } from "../../dynamic_context/xslt_state.ts";

/** A group under construction. */
export interface OpenGroup extends Group {
  readonly items: Item[];
}

/** How keys are compared. */
export interface KeyEquality {
  readonly collation: Collation;
  readonly timezone: number;
}

/** A node of a trie with one level for each value of a composite key. */
export interface KeyNode<T> {
  group?: T;
  next?: AtomicIndex<KeyNode<T>>;
}

/** The node for a key, which is added if it is new. */
export function nodeFor<T>(root: KeyNode<T>, key: Sequence, { collation, timezone }: KeyEquality): KeyNode<T> {
  let node = root;
  for (const value of toArray(key) as readonly Atomic[]) {
    const next = node.next ??= new AtomicIndex(collation, timezone);
    const known = next.get(value);
    node = known ?? {};
    if (!known) next.set(value, node);
  }
  return node;
}

/** `group-by`: an item is in one group for each of its distinct keys. */
export function groupBy(
  items: readonly Item[],
  keysAt: (index: number) => Sequence,
  equality: KeyEquality,
): OpenGroup[] {
  const groups: OpenGroup[] = [];
  const index = new AtomicIndex<OpenGroup & { last: number }>(equality.collation, equality.timezone);
  for (let i = 0; i < items.length; i++) {
    for (const key of toArray(keysAt(i)) as readonly Atomic[]) {
      const group = index.get(key);
      if (group === undefined) {
        const created = { items: [items[i]], key, last: i };
        index.set(key, created);
        groups.push(created);
      } else if (group.last !== i) {
        group.last = i;
        group.items.push(items[i]);
      }
    }
  }
  return groups;
}

/** `group-by` with `composite="yes"`: the whole sequence is one key. */
export function groupByComposite(
  items: readonly Item[],
  keyAt: (index: number) => Sequence,
  equality: KeyEquality,
): OpenGroup[] {
  const groups: OpenGroup[] = [];
  const root: KeyNode<OpenGroup> = {};
  for (let i = 0; i < items.length; i++) {
    const key = keyAt(i);
    const node = nodeFor(root, key, equality);
    if (node.group) node.group.items.push(items[i]);
    else {
      node.group = { items: [items[i]], key };
      groups.push(node.group);
    }
  }
  return groups;
}

function isSameKey(a: Sequence, b: Sequence, { collation, timezone }: KeyEquality): boolean {
  if (a === b) return true;
  const others = toArray(b) as readonly Atomic[];
  return count(a) === others.length &&
    toArray(a).every((value, i) => isSameValue(value as Atomic, others[i], collation, timezone));
}

/** Where an item goes among groups that follow one another: it joins the latest, unless it `starts` a new one. */
export interface Succession {
  readonly starts: boolean;
  readonly key?: Sequence;
}

/** `group-adjacent`: makes the function that is given the key of each item in turn. */
export function byAdjacentKeys(equality: KeyEquality): (key: Sequence) => Succession {
  let previous: Sequence | undefined;
  return (key) => {
    const starts = previous === undefined || !isSameKey(previous, key, equality);
    previous = key;
    return { starts, key };
  };
}

/** Grouping by a pattern: makes the function that is told whether each item in turn matches. */
export function byMatches(method: "group-starting-with" | "group-ending-with"): (matches: boolean) => Succession {
  let previous = false;
  return (matches) => {
    const starts = method === "group-starting-with" ? matches : previous;
    previous = matches;
    return { starts };
  };
}

/** Forms groups that follow one another. The first item always starts one. */
export function groupInSuccession(items: readonly Item[], place: (index: number) => Succession): OpenGroup[] {
  const groups: OpenGroup[] = [];
  for (let i = 0; i < items.length; i++) {
    const { starts, key } = place(i);
    if (starts || i === 0) groups.push({ items: [items[i]], key });
    else groups[groups.length - 1].items.push(items[i]);
  }
  return groups;
}

export function groupAdjacent(
  items: readonly Item[],
  keyAt: (index: number) => Sequence,
  equality: KeyEquality,
): OpenGroup[] {
  const place = byAdjacentKeys(equality);
  return groupInSuccession(items, (index) => place(keyAt(index)));
}
