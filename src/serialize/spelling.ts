import { PackedBytes } from "./packed_bytes.ts";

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
export class Spelling extends PackedBytes {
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
    super(utf8Of(text));
  }
}

function utf8Of(text: string): ArrayLike<number> {
  const codes: number[] = [];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) return new TextEncoder().encode(text);
    codes.push(code);
  }
  return codes;
}
