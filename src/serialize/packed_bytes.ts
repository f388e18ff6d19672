/** A few bytes that are written often, packed four to a number. That is quicker to copy than a typed array. */
export class PackedBytes {
  declare readonly length: number;
  private readonly words: number[] = [];

  constructor(bytes: ArrayLike<number>) {
    this.length = bytes.length;
    for (let i = 0; i < bytes.length; i += 4) {
      let word = 0;
      for (let j = Math.min(i + 4, bytes.length) - 1; j >= i; j--) word = word << 8 | bytes[j];
      this.words.push(word);
    }
  }

  /** Writes the bytes at an offset with room for them and three more, and returns the offset after them. */
  writeAt({ view }: { readonly view: DataView }, offset: number): number {
    const words = this.words;
    for (let i = 0; i < words.length; i++) view.setInt32(offset + 4 * i, words[i], true);
    return offset + this.length;
  }
}
