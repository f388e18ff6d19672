/** A long list of rules is narrowed by the value of an attribute, which must not change the rule that wins. */
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { xslt } from "../../xslt_support.ts";

const value = fc.constantFrom("a", "b", "a b", "", "1", "2");
const { test } = fc.letrec((tie) => ({
  test: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(
      fc.constantFrom(
        "@k = '$'",
        "@k = '$'",
        "@k != '$'",
        "contains(@k, '$')",
        "not(@k)",
        "@k > 1",
        "@j = '$'",
        "@k = @j",
        "@k/../@j = '$'",
        "@k[../@j = '$']",
        "name(@k/..) = 'e'",
        "generate-id(@k) = generate-id(../*[3]/@k)",
        "(for $x in 1 to 2 return @k) = '$'",
        "position() mod 2 = 0",
        ". = '$'",
      ),
      value,
    ).map(([form, text]) => form.replace("'$'", `'${text}'`)),
    fc.tuple(tie("test"), fc.constantFrom("and", "or"), tie("test")).map((parts) => `(${parts.join(" ")})`),
  ),
}));
const pattern = fc.tuple(fc.constantFrom("e", "*", "r/e", "r[@k]/*"), fc.array(test, { minLength: 1, maxLength: 2 }))
  .map(([step, tests]) => step + tests.map((each) => `[${each}]`).join(""));
const element = fc.tuple(fc.constantFrom("e", "f"), fc.option(value), fc.option(value), value).map((
  [name, k, j, text],
) => `<${name}${k === null ? "" : ` k="${k}"`}${j === null ? "" : ` j="${j}"`}>${text}</${name}>`);

Deno.test("the rule that wins among many is the one that a search of them all finds", () => {
  const patterns = fc.array(pattern, { minLength: 16, maxLength: 24 });
  const property = fc.property(patterns, fc.array(element, { minLength: 90, maxLength: 120 }), (all, elements) => {
    const rules = all.map((match, i) =>
      `<xsl:template match="${match}" priority="${i}">${i};</xsl:template>`
    ).join("") +
      `<xsl:template match="/"><xsl:apply-templates select="r/*"/>.</xsl:template>`;
    const source = `<r k="a">${elements.join("")}</r>`;
    // A mode that looks for a second match tries every rule.
    const expected = xslt(`<xsl:mode on-multiple-match="fail"/>${rules}`, source);
    assertEquals(expected.at(-1), ".");
    assertEquals(xslt(rules, source), expected);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

Deno.test("rules are found where every node has a value of its own", () => {
  const rules = [0, 1, 2, 3, 4, 5, 6].map((i) => `<xsl:template match="e[@k = '${300 * i}']">${i}</xsl:template>`);
  const elements = Array.from({ length: 2000 }, (_, i) => `<e k="${i}"/>`);
  assertEquals(xslt(rules.join(""), `<r>${elements.join("")}</r>`), "0123456");
});
