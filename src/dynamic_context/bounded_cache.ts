/** Remembers what is costly to make, and forgets the oldest entry when full, so that it does not grow with the runs. */
export class BoundedCache<T> {
  private readonly entries = new Map<string, T>();

  constructor(private readonly capacity: number) {}

  /** The value for a key: what `make` returned for it. */
  get(key: string, make: (key: string) => T): T {
    const known = this.entries.get(key);
    if (known !== undefined) return known;
    // A key may be a slice of a whole document, which it would keep alive. Joining makes a string of its own.
    key = [...key].join("");
    const value = make(key);
    if (this.entries.size >= this.capacity) {
      const [oldest] = this.entries.keys();
      this.entries.delete(oldest);
    }
    this.entries.set(key, value);
    return value;
  }
}
