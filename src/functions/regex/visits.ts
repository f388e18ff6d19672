/** A page holds 2 to this power positions. */
const PAGE_BITS = 10;
const PAGE_MASK = (1 << PAGE_BITS) - 1;
const MOST_BYTES = 1 << 28;

/** Records which choices a search has visited, and where: a few flags for each choice at each position. */
export class Visits {
  private readonly pages: (Uint8Array | undefined)[] = [];
  private firstPage = 0;
  private bytes = 0;
  /** Whether a visit could not be recorded, for lack of room. */
  isFull = false;

  constructor(private readonly choices: number, private readonly inputLength: number) {}

  /** Sets a flag, and tells whether it was set already. */
  repeats(choice: number, position: number, flag: number): boolean {
    const page = this.pages[position >> PAGE_BITS] ?? this.addPage(position >> PAGE_BITS);
    if (page === undefined) return false;
    const index = (position & PAGE_MASK) * this.choices + choice;
    const flags = page[index];
    page[index] = flags | flag;
    return (flags & flag) !== 0;
  }

  /** Lets go of the pages before a position. */
  release(position: number): void {
    for (; this.firstPage < position >> PAGE_BITS; this.firstPage++) {
      this.bytes -= this.pages[this.firstPage]?.length ?? 0;
      this.pages[this.firstPage] = undefined;
    }
  }

  /** Clears the flags at a position. */
  forget(position: number): void {
    const start = (position & PAGE_MASK) * this.choices;
    this.pages[position >> PAGE_BITS]?.fill(0, start, start + this.choices);
  }

  private addPage(number: number): Uint8Array | undefined {
    const size = Math.min(this.inputLength + 1, PAGE_MASK + 1) * this.choices;
    this.isFull = this.bytes + size > MOST_BYTES;
    if (this.isFull) return undefined;
    this.bytes += size;
    this.pages[number] = new Uint8Array(size);
    return this.pages[number];
  }
}
