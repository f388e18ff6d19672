/** Constructs that a plain implementation makes quadratic, each at two sizes. */
import { readFileSync } from "node:fs";
import { DRIVERS } from "./engines.ts";
import { run, SCRATCH, scratchFile } from "./tools.ts";
import { bestOfTurns, measureRow, row, type Settings } from "./workloads.ts";

interface Trap {
  /** A sequence constructor that writes the size. The context item is the source's element, and `$all` its children. */
  readonly body: string;
  readonly declarations?: string;
  readonly source?: (size: number) => string;
}

const repeat = (size: number, part: (i: number) => string) => Array.from({ length: size }, (_, i) => part(i)).join("");
const items = (size: number) => `<list>${repeat(size, (i) => `<item id="${i + 1}"/>`)}</list>`;
const select = (expression: string) => `<xsl:value-of select="${expression}"/>`;
const afterBuilding = (content: string, expression: string) =>
  `<xsl:variable name="built">${content}</xsl:variable>${select(expression)}`;

const TRAPS: Record<string, Trap> = {
  "number-any": {
    body: afterBuilding(`<xsl:for-each select="*"><n><xsl:number level="any"/></n></xsl:for-each>`, "$built/n[last()]"),
  },
  "number-single": {
    body: afterBuilding(`<xsl:for-each select="*"><n><xsl:number/></n></xsl:for-each>`, "$built/n[last()]"),
  },
  "preceding-sibling": { body: select("count(*[preceding-sibling::*[1]/@id = @id - 1]) + 1") },
  "following-sibling": { body: select("count(*[following-sibling::*[1]/@id = @id + 1]) + 1") },
  "count-siblings": { body: select("count(*[count(preceding-sibling::*) lt count(../item)])") },
  "duplicates": { body: select("count(*[not(@id = preceding::item/@id)])") },
  "membership": { body: select("count(*[count(. | $all) = count($all)])") },
  "subscript": { body: select("count(for $i in 1 to count($all) return $all[$i][@id = $i])") },
  "tail-recursion": {
    body: select("f:length($all, 0)"),
    declarations: `<xsl:function name="f:length"><xsl:param name="rest"/><xsl:param name="n"/>
      <xsl:sequence select="if (empty($rest)) then $n else f:length($rest[position() > 1], $n + 1)"/></xsl:function>`,
  },
  "last-in-loop": { body: select("count($all[position() le last()] ! $all[last()])") },
  "general-comparison": { body: select("if ($all/string(@id) = $all/concat('x', @id)) then 0 else count($all)") },
  "string-fold": { body: select("string-length(fold-left($all, '', function($s, $item) { $s || 'x' }))") },
  "characters": {
    body: select("let $s := string() return count((1 to string-length($s))[substring($s, ., 1) = ('’', '𝒳')])"),
    source: (size) => `<text>${"’𝒳".repeat(size / 2)}</text>`,
  },
  "sequence-fold": { body: select("count(fold-left($all, (), function($s, $item) { $s, $item }))") },
  "map-fold": { body: select("map:size(fold-left($all, map {}, function($m, $item) { map:put($m, $item/@id, 1) }))") },
  "array-fold": { body: select("array:size(fold-left($all, [], array:append#2))") },
  "attributes": {
    body: afterBuilding(
      `<e><xsl:for-each select="@*"><xsl:attribute name="{name()}" select="."/></xsl:for-each></e>`,
      "count($built/e/@*)",
    ),
    source: (size) => `<e${repeat(size, (i) => ` a${i}="v"`)}/>`,
  },
  "namespaces": {
    body: afterBuilding(`<e><xsl:copy-of select="namespace::*, *"/></e>`, "count(in-scope-prefixes($built/e/*)) - 1"),
    source: (size) => `<e${repeat(size, (i) => ` xmlns:p${i}="urn:${i}"`)}><child/></e>`,
  },
  "join-or": { body: select("count(for $id in $all/@id return $all[@id = $id or @other = $id])") },
  "join-decimal": { body: select("count(for $i in 1 to count($all) return $all[xs:decimal(@id) div 4 = $i div 4])") },
  "join-date": {
    body: select("count(for $day in $all/xs:date(@day) return $all[@day = $day])"),
    source: (size) =>
      `<list>${repeat(size, (i) => `<item day="${new Date(i * 864e5).toISOString().slice(0, 10)}"/>`)}</list>`,
  },
  "join-array": {
    body: select("let $j := array { $all ! map { 'id': number(@id) } } return count($all ! f:find($j, number(@id)))"),
    declarations: `<xsl:function name="f:find"><xsl:param name="j"/><xsl:param name="r"/>
      <xsl:sequence select="$j?*[?id = $r]"/></xsl:function>`,
  },
  "join-identity": {
    body: afterBuilding(
      `<xsl:for-each select="*"><xsl:copy-of select="../*[. is current()]"/></xsl:for-each>`,
      "count($built/*)",
    ),
  },
  "earlier-namesake": {
    body: select("count(*/name[not(. = ../preceding-sibling::item/name)])"),
    source: (size) => `<list>${repeat(size, (i) => `<item><name>${i}</name></item>`)}</list>`,
  },
  "last-sibling": { body: select("count(*[following-sibling::item[last()]/@id != @id]) + 1") },
  "first-match-below": { body: select("count(*[/list//item[@id][1]])") },
  "subscript-below": { body: select("count(for $i in 1 to count($all) return ..//item[$i])") },
  "index-of": { body: select("count(for $id in $all/@id return index-of($all/@id, $id))") },
  "base64-to-hex": {
    body: select("string-length(string(xs:hexBinary(xs:base64Binary(.)))) idiv 240"),
    source: (size) => `<data>${"QUJD".repeat(size * 40)}</data>`,
  },
  "join": { body: select("count(for $item in $all return /list/item[@id = $item/@id])") },
};

function time({ body, declarations = "", source = items }: Trap, size: number, seconds: number): number {
  const stylesheet = scratchFile(
    "trap.xsl",
    `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f"
      xmlns:xs="http://www.w3.org/2001/XMLSchema"
      xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:array="http://www.w3.org/2005/xpath-functions/array"
      exclude-result-prefixes="#all"><xsl:output method="text"/>${declarations}
      <xsl:template match="/*"><xsl:variable name="all" select="*"/>${body}</xsl:template></xsl:stylesheet>`,
  );
  const input = scratchFile("source.xml", source(size));
  const output = `${SCRATCH}/trap.out`;
  const milliseconds = Number(run([...DRIVERS.jute(), stylesheet, input, String(seconds), output]));
  const result = readFileSync(output, "utf8");
  if (result !== String(size)) throw new Error(`Expected ${size}, but found ${result}`);
  return milliseconds;
}

/** At ten times the size, linear work takes about 10 times as long, and quadratic work 100 times. */
export function traps(settings: Settings): void {
  const size = Math.ceil(4000 * settings.scale);
  row("trap", `ms for ${size}`, `ms for ${size * 10}`, "ratio");
  for (const [name, trap] of Object.entries(TRAPS)) {
    measureRow(name, settings, () => {
      const [small, large] = bestOfTurns([size, size * 10], settings, (size) => time(trap, size, settings.seconds / 8));
      return [small, large, large / small, large / small > 35 ? "QUADRATIC" : ""];
    });
  }
}
