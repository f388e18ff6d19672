//USE -

/** `xsl:where-populated` (XSLT 8.4.1). */
export class WherePopulatedElement extends StyleElement {
  override compile(): Expression {
    return new WherePopulated(this.sequenceConstructor());
  }
}
