/**
 * Seeded random XPath 1.0 expressions and XSLT 1.0 stylesheets, which stay clear of what 1.0 leaves to the processor, and of two
 * faults of libxml2: it misreads numbers of more than 17 digits, and can put a comment out of document order.
 */

export const SOURCE = `<r n="3" big="1750000" plus="+1" dash="-" blank=""><a id="1">1.5</a><a id="2"> 20 </a>
<b id="3">x y<a>-3</a><c/></b><!--4--><b id="1750000">0.1</b><?p 5?><c id="INF">é</c></r>`;

const NUMBERS = "0 1 2 3 7 10 0.1 0.5 2.5 1.005 .125 1000000 1234567.891 3000000000 0.000001 100000000000000000000";
const STRINGS = ["", " ", "a", "x y", "1", " 20 ", "+1", "-3", "1.", "INF", "NaN", "Infinity", "true", "é", "1750000"];
const PICTURES = "# 0 #.## 0.00 #,##0.00 #,### .## #.00 000 0.#% 0.0;(0) $#,##0.0# #. #,##,###";
const PATHS = "/r/a /r/b //a //@id /r/@n /r/@big /r/@plus /r/@dash /r/@blank /r/none //text() . .. * @id /r/c";
const AXES = "child descendant ancestor ancestor-or-self following-sibling preceding-sibling parent self";

export class Generator {
  private variables: string[] = [];

  constructor(private readonly random: (bound: number) => number) {}

  private pick<T>(choices: readonly T[]): T {
    return choices[this.random(choices.length)];
  }

  private word(words: string): string {
    return this.pick(words.split(" "));
  }

  nodes(depth: number): string {
    if (depth <= 0) return this.word(PATHS);
    const nodes = () => this.nodes(depth - 1);
    return this.pick([
      nodes,
      () => `(${nodes()})[${this.any(depth - 1)}]`,
      () => `(${nodes()} | ${nodes()})`,
      () => `(${nodes()})/${this.word(AXES)}::*[${this.word("1 2 last() position()>1 @id .>0")}]`,
      () => `key('k', ${this.any(depth - 1)})`,
    ])();
  }

  number(depth: number): string {
    if (depth <= 0) return this.word(NUMBERS);
    const any = () => this.any(depth - 1);
    return this.pick([
      () => `(${any()} ${this.word("+ - * div mod")} ${any()})`,
      () => `(${this.number(depth - 1)} ${this.word("+ - * div")} ${this.number(depth - 1)})`,
      () => `-${any()}`,
      () => `${this.word("number floor ceiling round string-length")}(${any()})`,
      () => `${this.word("sum count")}(${this.nodes(depth - 1)})`,
    ])();
  }

  string(depth: number): string {
    if (depth <= 0) return `'${this.pick(STRINGS)}'`;
    const any = () => this.any(depth - 1);
    return this.pick([
      () => `${this.word("string normalize-space")}(${any()})`,
      () => `${this.word("concat substring-before substring-after substring")}(${any()}, ${any()})`,
      () => `${this.word("substring translate")}(${any()}, ${any()}, ${any()})`,
      () => `${this.word("name local-name")}(${this.nodes(depth - 1)})`,
      () => `format-number(${any()} mod 10000000, '${this.word(PICTURES)}')`,
    ])();
  }

  boolean(depth: number): string {
    if (depth <= 0) return this.word("true() false()");
    const any = () => this.any(depth - 1);
    const relation = () => this.word("= != < <= > >=");
    return this.pick([
      () => `(${any()} ${relation()} ${any()})`,
      () => `(${any()} ${relation()} ${any()} ${relation()} ${any()})`,
      () => `(${any()} ${this.word("and or")} ${any()})`,
      () => `${this.word("not boolean")}(${any()})`,
      () => `${this.word("contains starts-with")}(${any()}, ${any()})`,
    ])();
  }

  any(depth: number): string {
    if (this.variables.length > 0 && this.random(7) === 0) return `$${this.pick(this.variables)}`;
    return this[this.pick(["nodes", "number", "number", "string", "boolean"] as const)](
      depth - +(this.random(3) === 0),
    );
  }

  /** A sequence constructor. */
  instructions(depth: number): string {
    const outer = this.variables;
    const text = Array.from({ length: 1 + this.random(3) }, () => this.instruction(depth));
    this.variables = outer;
    return text.join("");
  }

  private instruction(depth: number): string {
    const any = () => escaped(this.any(2));
    const nodes = () => escaped(this.nodes(1));
    const inner = () => this.instructions(depth - 1);
    const variable = (value: string) => {
      const name = `v${this.variables.length}`;
      this.variables = [...this.variables, name];
      return `<xsl:variable name="${name}"${value}</xsl:variable>`;
    };
    const sort = () =>
      `<xsl:sort select="${any()}" order="${this.word("ascending descending")}"${
        this.pick(["", ' data-type="number"'])
      }/>`;
    const leaves = [
      () => `<xsl:value-of select="${any()}"/>`,
      () => `<xsl:copy-of select="${escaped(this[this.pick(["number", "string", "boolean"] as const)](2))}"/>`,
      () => `<xsl:copy-of select="(${nodes()})/self::*"/>`,
      () => `<e v="{${any()}}"/>`,
      () =>
        `<xsl:number level="${this.word("single multiple any")}" count="${this.word("a b|c * none")}"${
          this.pick(["", ' from="b"', ' from="c"'])
        } format="${this.word("1 (1) 01.1")}"/>`,
      () => `<xsl:number value="count(${nodes()}) + 0.5" format="${this.word("1 a I 001")}"/>`,
      () => variable(` select="${any()}">`),
    ];
    return this.pick(
      depth <= 0 ? leaves : [
        ...leaves,
        () => `<xsl:for-each select="${nodes()}">${sort()}${inner()}</xsl:for-each>`,
        () => `<xsl:if test="${any()}">${inner()}</xsl:if>`,
        () => `<e><xsl:attribute name="v">${inner()}</xsl:attribute>${inner()}</e>`,
        () => `<xsl:call-template name="t"><xsl:with-param name="p" select="${any()}"/></xsl:call-template>`,
        () => variable(`>t${inner()}`),
      ],
    )();
  }
}

export const escaped = (expression: string) => expression.replaceAll("<", "&lt;");

/** A stylesheet that writes a `t` element for each sequence constructor, with the first `b` as the context node. */
export function stylesheetOf(bodies: readonly string[]): string {
  return `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:key name="k" match="*" use="@id"/><xsl:key name="k" match="a" use=". * 1000000"/>
    <xsl:template name="t"><xsl:param name="p"/><xsl:value-of select="concat($p, $p + 1)"/></xsl:template>
    <xsl:template match="/"><all><xsl:for-each select="r/b[1]">
      ${bodies.map((body) => `<t>${body}</t>`).join("\n")}
    </xsl:for-each></all></xsl:template></xsl:stylesheet>`;
}
