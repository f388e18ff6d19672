import type { RawName } from "./name_table.ts";
import type { EntityText } from "./entity_text.ts";

/** An open element, or the document. The objects are reused, one for each depth. */
export class NestingLevel {
  name: RawName | undefined = undefined;
  /** Where the start tag is, and how many entities were open there. */
  position = 0;
  entityDepth = 0;
  /** Whether `xml:space="preserve"` is in force. */
  preservesSpace = false;
  /** Whether whitespace-only text is dropped. */
  stripsSpace = false;
  /** The level under this one, once the document has gone that deep. */
  inner: NestingLevel | undefined = undefined;

  /** @param depth How many elements are open. */
  constructor(readonly outer: NestingLevel | undefined, readonly depth: number, public source: EntityText) {}
}
