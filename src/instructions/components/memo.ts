import { QNameValue } from "../../model/atomic/strings.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { identityKey, XdmNode } from "../../model/tree/node.ts";
import { atomicTypeOf } from "../../model/types/atomic_type.ts";
import type { Linkage } from "../../dynamic_context/component.ts";

/** The results that one memoized function has given in one run. */
export class Memo {
  readonly results: Map<string, Sequence> = new Map();
  private readonly identities = new Map<object, number>();

  /** A string that is the same for two calls only if nothing can tell their arguments apart. */
  keyOf(linkage: Linkage, args: readonly Sequence[]): string {
    return this.identity(linkage) + JSON.stringify(args.map((arg) => toArray(arg).map((item) => this.itemKey(item))));
  }

  private itemKey(item: Item): string {
    if (item instanceof XdmNode) return identityKey(item);
    if (item instanceof FunctionItem) return `#${this.identity(item)}`;
    return `${atomicTypeOf(item)!.local} ${item instanceof QNameValue ? item.name.key : ""} ${item}`;
  }

  private identity(object: object): number {
    let identity = this.identities.get(object);
    if (identity === undefined) {
      identity = this.identities.size;
      this.identities.set(object, identity);
    }
    return identity;
  }
}
