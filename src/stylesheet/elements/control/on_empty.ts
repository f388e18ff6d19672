/** These two compile as `xsl:sequence` does. Their sequence constructor decides whether to evaluate them. */
import { SequenceElement } from "../constructors/sequence.ts";

/** `xsl:on-empty` (XSLT 8.4.2). */
export class OnEmptyElement extends SequenceElement {
  override validate(): void {
    if (this.parent!.instructions.findLast((sibling) => !sibling.isXslt("fallback")) === this) return;
    throw this.error("XTSE0010", `${this.name} must be the last instruction of its sequence constructor`);
  }
}

/** `xsl:on-non-empty` (XSLT 8.4.3). */
export class OnNonEmptyElement extends SequenceElement {}
