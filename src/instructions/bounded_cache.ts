/** Remembers what was computed from strings. When full it starts again, so ever new strings cannot make it grow. */
export class BoundedCache<T> {
  private readonly entries = new Map<string, T>();

  constructor(private readonly capacity: number) {}

  get(key: string): T | undefined {
    return this.entries.get(key);
  }

  /** Remembers the value, and returns it. */
  set(key: string, value: T): T {
    if (this.entries.size >= this.capacity) this.entries.clear();
    // A key may be a slice of a whole document, which it would keep alive. Joining makes a string of its own.
    this.entries.set([...key].join(""), value);
    return value;
  }
}
