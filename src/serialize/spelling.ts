import type { OutputBuffer } from "./output_buffer.ts";

/** How an element is ended. */
export const Ending = {
  /** `<a/>` if it is empty. */
  MINIMIZED: 0,
  /** `<br />` if it is empty. */
  SPACED: 1,
  /** Always `</p>`. */
  END_TAG: 2,
  /** Never an end tag. */
  VOID: 3,
} as const;

/** How one `Markup` writes the name of an element or attribute. It is worked out once and cached on the `QName`. */
export class Spelling {
  /** The length of the name in UTF-8. */
  readonly length: number;
  /** The UTF-8 of the name, packed four bytes to a number. */
  private readonly words: number[] = [];

  ending: number = Ending.MINIMIZED;
  /** For an HTML element, its name in lower case. */
  htmlName = "";
  /** Whether whitespace next to the element would show. */
  isInline = false;
  /** Whether whitespace inside the element must stay as it is. */
  keepsSpace = false;
  /** Whether the element is `script` or `style`, in which nothing is escaped. */
  isScript = false;
  hasCdata = false;
  /** Whether the attribute is one that HTML minimizes. */
  isBoolean = false;
  /** The HTML elements on which the attribute is escaped as a URI. */
  uriElements: readonly string[] | undefined = undefined;

  /** @param owner The `Markup` that this spelling belongs to. */
  constructor(readonly owner: object, readonly text: string) {
    const bytes = /^[!-~]*$/.test(text) ? text : String.fromCharCode(...new TextEncoder().encode(text));
    this.length = bytes.length;
    for (let i = 0; i < bytes.length; i += 4) {
      let word = 0;
      for (let j = Math.min(i + 4, bytes.length) - 1; j >= i; j--) word = word << 8 | bytes.charCodeAt(j);
      this.words.push(word);
    }
  }

  /** Writes the name at an offset with room for it and three more bytes, and returns the offset after it. */
  writeAt(out: OutputBuffer, offset: number): number {
    const words = this.words;
    const view = out.view;
    for (let i = 0; i < words.length; i++) view.setInt32(offset + 4 * i, words[i], true);
    return offset + this.length;
  }
}
