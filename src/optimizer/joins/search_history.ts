/** Tracks how often a filter has searched a sequence, to tell when an index will pay. */
import { isItem, type Sequence } from "../../model/sequence.ts";
import type { Linkage } from "../../dynamic_context/component.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Indexes } from "./index_look_up.ts";

/** Only sequences with a length between these bounds are indexed. A longer one is most likely an integer range. */
const SHORTEST = 16;
const LONGEST = 10_000_000;
const SEARCHES_BEFORE_INDEXING = 2;

/** What a run knows about one sequence that a filter has been applied to. */
export class SearchHistory {
  private searches = 0;
  private indexes: Indexes | undefined = undefined;

  /**
   * @param linkage The use of a package in which the keys were computed. Global variables may differ in another use.
   */
  constructor(readonly linkage: Linkage | undefined) {}

  /** Counts a search. Once there have been enough of them, returns the indexes to use instead of searching. */
  countSearch(): Indexes | undefined {
    const isEarly = this.searches < SEARCHES_BEFORE_INDEXING;
    this.searches++;
    if (isEarly) return undefined;
    return this.indexes ??= [];
  }

  /** A search that stops early counts only for the fraction of the sequence that it has looked at. */
  discountSearch(fractionSeen: number): void {
    this.searches -= 1 - fractionSeen;
  }
}

/** Gives the history of a sequence, if an index could pay for that one. */
export type SearchHistories = (items: Sequence, context: Context) => SearchHistory | undefined;

/** Makes the histories for one filter. Each run has its own. */
export function searchHistories(): SearchHistories {
  const create = (): WeakMap<WeakKey, SearchHistory> => new WeakMap();
  return (items, { run, state: { linkage } }) => {
    if (isItem(items) || items.length < SHORTEST || items.length > LONGEST) return undefined;
    const histories = run.store(create);
    let history = histories.get(items);
    if (!history || history.linkage !== linkage) {
      history = new SearchHistory(linkage);
      histories.set(items, history);
    }
    return history;
  };
}
