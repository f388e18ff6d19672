/** Adds `<my:first count="N" select="...">`: a for-each over the first N items that match a pattern, once sorted. */
import {
  type AttributeReader,
  type Expression,
  Instruction,
  type Operand,
  type Pattern,
  type Pusher,
  StyleElement,
  transform,
} from "@jute/xslt";

class First extends Instruction {
  private readonly count: Operand;
  private readonly select: Operand;
  private readonly filter: Operand;
  private readonly body: Operand;

  constructor(count: Expression, select: Expression, filter: Pattern, body: Expression) {
    super();
    this.count = this.operand(count);
    this.select = this.operand(select, { setsFocus: true });
    this.filter = this.operand(filter, { newFocus: true, repeated: true, fixed: true });
    this.body = this.operand(body, { newFocus: true, repeated: true });
  }

  override elaboratePush(): Pusher {
    const count = this.count.expression.elaborateNumber();
    const scan = this.select.expression.elaborateScan();
    const matches = (this.filter.expression as Pattern).matcher();
    const body = this.body.expression.elaboratePush();
    return (context, out) => {
      let left = count(context);
      if (!(left >= 1)) throw this.error("Q{urn:my}count", "The count must be at least 1");
      scan(context, (item) => {
        if (!matches(item, context)) return false;
        body(context.focusOn(item), out);
        return --left < 1;
      });
    };
  }
}

class FirstElement extends StyleElement {
  private count!: Expression;
  private select!: Expression;
  private match!: Pattern;

  override get contentModel(): string {
    return "sort* %";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.count = attributes.required("count").valueTemplate();
    this.select = attributes.required("select").expression();
    this.match = attributes.required("match").pattern();
  }

  override compile(): Expression {
    return new First(this.count, this.sorted(this.select), this.match, this.sequenceConstructor());
  }
}

const xslt = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:my="urn:my" extension-element-prefixes="my" expand-text="yes">
  <xsl:output method="text"/>
  <xsl:template match="/r">
    <my:first count="{@top}" select="*" match="n">
      <xsl:sort select="number()" order="descending"/>
      <xsl:text>{.};</xsl:text>
      <xsl:fallback>my:first is not available</xsl:fallback>
    </my:first>
  </xsl:template>
</xsl:stylesheet>`;
const xml = `<r top="2"><n>5</n><m>99</m><n>30</n><n>7</n></r>`;
console.log(transform(xslt, xml, { instructions: { "Q{urn:my}first": FirstElement } }).output);
console.log(transform(xslt, xml).output);
