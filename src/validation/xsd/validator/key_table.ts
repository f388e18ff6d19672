/**
 * The key sequences of one key or uniqueness constraint that a keyref on an element can refer to (Structures 3.11.5).
 * They are the element's own, and those that the table of exactly one of its children has.
 */
export class KeyTable {
  /** The key sequences that two children have. They stay in `keys` until the element ends. */
  private readonly conflicts = new Set<string>();

  constructor(private keys: Set<string>) {}

  /** Takes over the finished keys of one more child. */
  addChild(keys: Set<string>): void {
    // The smaller set is copied into the larger, so that deep nesting does not take quadratic time.
    const [smaller, larger] = keys.size < this.keys.size ? [keys, this.keys] : [this.keys, keys];
    for (const key of smaller) (larger.has(key) ? this.conflicts : larger).add(key);
    this.keys = larger;
  }

  /** The keys at the end of the element. Its own count even where its children conflict. */
  finish(own: ReadonlySet<string> | undefined): Set<string> {
    for (const key of this.conflicts) this.keys.delete(key);
    for (const key of own ?? []) this.keys.add(key);
    return this.keys;
  }
}
