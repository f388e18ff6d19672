import { XML_NAMESPACE } from "./namespace_uris.ts";

const propertyKeys: Record<string, true> = Object.create(null);
/**
 * The strings that were interned recently. Stylesheets and documents use the same few names throughout, and a look-up
 * is much quicker than interning.
 */
const recent = new Map<string, string>();
const MOST_RECENT = 4096;

/**
 * Returns the engine's one shared copy of a string, which `===` compares by address. Engines keep property keys in a
 * weak table, so this gives a name pool that never has to be emptied. Only speed depends on it.
 */
export function intern(text: string): string {
  const known = recent.get(text);
  if (known !== undefined) return known;
  propertyKeys[text] = true;
  for (const key in propertyKeys) text = key;
  delete propertyKeys[text];
  if (recent.size >= MOST_RECENT) recent.clear();
  recent.set(text, text);
  return text;
}

/** An expanded name, with the prefix that it was written with. Create one once and reuse it: creation is not free. */
export class QName {
  /** The namespace URI, or "" for none. */
  declare readonly uri: string;
  /** The local part. */
  declare readonly local: string;
  /** The prefix, or "" for none. */
  declare readonly prefix: string;
  /** `local` or `Q{uri}local`. Two names are equal when their keys are. */
  declare readonly key: string;
  /** `local` or `prefix:local`. */
  declare readonly lexical: string;
  /**
   * @internal The index at which a tree builder last listed this name. It is only a hint, and is checked before use.
   */
  hint = 0;
  /**
   * @internal The `Spelling` that a serializer last made for this name. It is only a hint, and is checked before use.
   */
  spelling: object | undefined = undefined;
  /** @internal The last `Namespaces` that were found to bind its prefix to its namespace. */
  boundIn: object | undefined = undefined;

  /** Makes a name from parts that the caller has checked. */
  constructor(uri: string, local: string, prefix = "") {
    this.uri = uri === "" ? "" : intern(uri);
    this.local = intern(local);
    this.prefix = prefix;
    this.key = uri === "" ? this.local : intern(`Q{${uri}}${local}`);
    this.lexical = prefix === "" ? this.local : intern(`${prefix}:${local}`);
  }

  /** The inverse of {@linkcode QName.key}. */
  static fromKey(key: string): QName {
    if (!key.startsWith("Q{")) return new QName("", key);
    const close = key.lastIndexOf("}");
    return new QName(key.slice(2, close), key.slice(close + 1));
  }

  /** The name as a message shows it: as written, unless that would hide its namespace. */
  toString(): string {
    return this.prefix === "" ? this.key : this.lexical;
  }
}

export const XML_BASE: QName = new QName(XML_NAMESPACE, "base", "xml");
export const XML_ID: QName = new QName(XML_NAMESPACE, "id", "xml");
export const XML_LANG: QName = new QName(XML_NAMESPACE, "lang", "xml");
export const XML_SPACE: QName = new QName(XML_NAMESPACE, "space", "xml");
