/** A large generated stylesheet, of the shape that Schematron compilers write. It checks the orders of `data.ts`. */
import { orders } from "./data.ts";
import { scratchFile } from "./tools.ts";
import type { Workload } from "./workloads.ts";

const CONTEXTS = ["order", "order/line", "customer[@country]", "shop/product", "line/price"];

const TESTS: ((n: number) => string)[] = [
  (n) => `not(@date) or matches(@date, '^\\d{4}-\\d{2}-\\d{2}$') or string-length(@date) gt ${n}`,
  (n) => `every $line in line satisfies xs:decimal($line/price) * xs:integer($line/quantity) le ${n * 7}`,
  (n) => `not(@country) or contains(' DE FR GB US JP X${n} ', concat(' ', normalize-space(@country), ' '))`,
  (n) => `round(sum(.//price/xs:decimal(.)) * 100) div 100 ne ${n}.25 and count(ancestor::*) lt ${n + 3}`,
  (n) => `not(@sku) or exists(/shop/product[@sku = current()/@sku]) or $size eq ${n}`,
  (n) => `if (@parcels castable as xs:integer) then xs:integer(@parcels) ne ${n % 9} else empty(*[@code = 'C${n}'])`,
  (n) => `not(tags) or count(distinct-values(tokenize(tags, ','))) = (1 to ${n % 6}) or starts-with(title, 'T${n}')`,
];

function assertion(n: number): string {
  const test = TESTS[n % TESTS.length](n);
  return `
    <xsl:choose>
      <xsl:when test="${test}"/>
      <xsl:otherwise>
        <svrl:failed-assert test="${test.replace(/[{}]/g, "$&$&")}">
          <xsl:attribute name="id">BR-${n}</xsl:attribute>
          <xsl:attribute name="flag">${n % 3 ? "fatal" : "warning"}</xsl:attribute>
          <xsl:attribute name="location"><xsl:apply-templates select="." mode="location"/></xsl:attribute>
          <svrl:text>[BR-${n}] The element <xsl:value-of select="name(.)"/> with the identifier <xsl:value-of
            select="(@id, @sku)[1]"/> shall satisfy rule ${n} of the agreement between the seller and the buyer.
            Correct the order and send it again, or ask the buyer in writing to accept this departure from the agreement.</svrl:text>
        </svrl:failed-assert>
      </xsl:otherwise>
    </xsl:choose>`;
}

const PER_RULE = 4;
const PER_PATTERN = PER_RULE * CONTEXTS.length;

function pattern(n: number): string {
  const rules = CONTEXTS.map((context, i) => `
  <xsl:template match="${context}" priority="${1000 + i}" mode="M${n}">
    <svrl:fired-rule context="${context}"/>
    <xsl:variable name="size" select="count(*)"/>${
    Array.from({ length: PER_RULE }, (_, j) => assertion(n * PER_PATTERN + i * PER_RULE + j)).join("")
  }
    <xsl:apply-templates select="*" mode="M${n}"/>
  </xsl:template>`);
  return `${rules.join("")}
  <xsl:template match="text()" priority="-1" mode="M${n}"/>
  <xsl:template match="@*|node()" priority="-2" mode="M${n}"><xsl:apply-templates select="*" mode="M${n}"/></xsl:template>`;
}

/** A validator with this many assertions: about 1 MB for 1,000. */
export function validator(assertions: number): string {
  const patterns = Array.from({ length: Math.ceil(assertions / PER_PATTERN) }, (_, n) => n);
  return `<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:svrl="http://purl.oclc.org/dsdl/svrl" exclude-result-prefixes="xs">
  <xsl:template match="/">
    <svrl:schematron-output>${
    patterns.map((n) => `<svrl:active-pattern id="P${n}"/><xsl:apply-templates select="/" mode="M${n}"/>`).join("\n")
  }</svrl:schematron-output>
  </xsl:template>
  <xsl:template match="*" mode="location">
    <xsl:apply-templates select="parent::*" mode="location"/>
    <xsl:value-of select="concat('/', name(), '[', count(preceding-sibling::*[name() = name(current())]) + 1, ']')"/>
  </xsl:template>${patterns.map(pattern).join("")}
</xsl:stylesheet>`;
}

/** 200 assertions, in 10 modes, on 200 KB of orders. */
export const SCHEMATRON_WORKLOAD: Workload = {
  name: "schematron",
  stylesheet: () => scratchFile("schematron.xsl", validator(200)),
  source: (scale) => orders(scale / 50),
};
