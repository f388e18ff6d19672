import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { xslt } from "../../xslt_support.ts";

const { element, pattern } = fc.letrec<Record<string, string>>((tie) => {
  const nested = (leaf: fc.Arbitrary<string>, branch: fc.Arbitrary<string>) => fc.oneof({ maxDepth: 2 }, leaf, branch);
  const predicate = fc.constantFrom("1", "2", "last()", "position() > 1", "@k", "b", "count(*)", "last() = 2");
  const predicates = fc.array(predicate, { maxLength: 2 }).map((all) => all.map((text) => `[${text}]`).join(""));
  const axis = fc.constantFrom("", "", "", "self::", "descendant::", "descendant-or-self::");
  const axisStep = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(axis, fc.constantFrom("a", "b", "*", "node()", "text()")) },
    fc.constant(["@", "k"]),
  ).map((parts) => parts.join(""));
  const joined = (part: fc.Arbitrary<string>, ...separators: string[]) =>
    fc.tuple(part, fc.option(fc.tuple(fc.constantFrom(...separators), part), { freq: 2 }))
      .map(([first, rest]) => first + (rest?.join("") ?? ""));
  const step = fc.tuple(nested(axisStep, tie("pattern").map((text) => `(${text})`)), predicates)
    .map((parts) => parts.join(""));
  const path = fc.tuple(fc.constantFrom("", "", "", "", "/", "//"), joined(step, "/", "//")).map((parts) =>
    parts.join("")
  );
  const children = fc.array(fc.oneof({ maxDepth: 3 }, fc.constantFrom("t", "<a/>", `<b k=""/>`), tie("element")), {
    minLength: 2,
    maxLength: 4,
  });
  return {
    pattern: joined(path, " | ", " except ", " intersect "),
    element: fc.tuple(fc.constantFrom("a", "b"), fc.constantFrom("", ` k=""`), children)
      .map(([name, attribute, content]) => `<${name}${attribute}>${content.join("")}</${name}>`),
  };
});

Deno.test("A pattern matches exactly the nodes that its formal definition selects", () => {
  const property = fc.property(pattern, element, (text, source) => {
    const ids = (select: string) => `<xsl:value-of select="(${select}) ! generate-id()"/>`;
    const [matched, selected] = xslt(
      `<xsl:key name="matching" match="${text}" use="1"/>
      <xsl:template match="/">${ids("key('matching', 1)")}|${ids(`root(.)//(${text})`)}</xsl:template>`,
      source,
    ).split("|");
    assertEquals(matched, selected);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

Deno.test("A position in a union counts namespace nodes together with the other nodes", () => {
  const declarations = `<xsl:template match="/"><xsl:apply-templates select="a/(namespace::* | *)"/></xsl:template>
    <xsl:template match="(* | namespace::*)[2]">second <xsl:value-of select="name()"/></xsl:template>`;
  assertEquals(xslt(declarations, "<a><b/><c/></a>"), "second b");
});
