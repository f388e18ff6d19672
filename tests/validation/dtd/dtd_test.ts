import { assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { compile, compileDtd, ownDtd, parseXml, type ValidationError, XsltError } from "../../../mod.ts";
import { stylesheet } from "../../xslt_support.ts";

const reading = (files: Record<string, string>) => ({
  baseUri: "file:///doc.xml",
  externalEntities: true,
  resolver: (uri: string) => files[uri.slice(8)],
});
const codesOf = (xml: string, files: Record<string, string> = {}) =>
  ownDtd().validate(xml, reading(files)).errors.map(({ code }) => code).join(" ");
const withSubset = (subset: string, root: string) => `<!DOCTYPE r [${subset}]>${root}`;

const AB = `<!ELEMENT a EMPTY><!ELEMENT b (#PCDATA)><!ENTITY space " "><!ENTITY nothing "">`;

Deno.test("each kind of content takes what XML allows it, and nothing else", () => {
  const cases: [model: string, good: string[], bad: string[]][] = [
    ["EMPTY", [""], [" ", "<a/>", "<!---->", "<?p?>", "&nothing;", "<![CDATA[]]>"]],
    ["ANY", ["", "x<a/><b/>"], ["<c/>"]],
    ["(#PCDATA)", ["", "x&amp;<![CDATA[<]]>"], ["<a/>"]],
    ["(#PCDATA | a)*", ["x<a/>y<a/>"], ["<b/>"]],
    ["(a, b?)+", ["<a/>", " <a/><!---->&space;<b/> <a/>"], ["", "<b/>", "<a/>x", "<a/>&#32;", "<a/><![CDATA[]]>"]],
    ["((a, b) | (a, a))", ["<a/><b/>", "<a/><a/>"], ["<a/>", "<a/><a/><b/>"]],
  ];
  for (const [model, good, bad] of cases) {
    const codes = (content: string) => codesOf(withSubset(`<!ELEMENT r ${model}>${AB}`, `<r>${content}</r>`));
    assertEquals(good.map(codes), good.map(() => ""), model);
    assertEquals(bad.map(codes), bad.map(() => "vc-element-valid"), model);
  }
});

Deno.test("each type of attribute takes its values, and an error names the constraint", () => {
  const rest = `<!ELEMENT r ANY><!ELEMENT a EMPTY><!ATTLIST a id ID #IMPLIED>
    <!NOTATION gif SYSTEM "gif"><!ENTITY logo SYSTEM "logo.gif" NDATA gif><!ENTITY text "">`;
  const cases = [
    ["ID #IMPLIED", " two ", "one", "vc-id"],
    ["ID #IMPLIED", "x", "x:y", "vc-id"],
    ["IDREF #IMPLIED", "one", "two", "vc-idref"],
    ["IDREFS #IMPLIED", "one  one", "", "vc-idref"],
    ["ENTITIES #IMPLIED", "logo logo", "logo text", "vc-entity-name"],
    ["NMTOKEN #IMPLIED", "1.5", "1 5", "vc-name-token"],
    ["NMTOKENS #IMPLIED", "1 5", "1&#9;5", "vc-name-token"],
    ["NOTATION (gif) #IMPLIED", "gif", "png", "vc-notation-attributes"],
    ["(yes | no) 'no'", "yes", "maybe", "vc-enumeration"],
    ["CDATA #FIXED 'x'", "x", " x", "vc-fixed-attribute-default"],
  ];
  for (const [type, good, bad, code] of cases) {
    const codes = (value: string) =>
      codesOf(withSubset(`${rest}<!ATTLIST r v ${type}>`, `<r v="${value}"><a id="one"/></r>`));
    assertEquals([codes(good), codes(bad)], ["", code], type);
  }
  assertEquals(codesOf(withSubset(`${rest}<!ATTLIST r v CDATA #REQUIRED>`, "<r/>")), "vc-required-attribute");
  assertEquals(codesOf(withSubset(`${rest}<!ATTLIST r v IDREF "none">`, "<r/>")), "vc-idref");
  assertEquals(codesOf(withSubset(rest, `<r xmlns="urn:r"/>`)), "vc-attribute-value-type");
});

Deno.test("a DTD's own faults are errors at their declarations", () => {
  const faults = {
    "<!ELEMENT r ANY>": "vc-unique-element-type",
    "<!ELEMENT a (#PCDATA | r | r)*>": "vc-no-duplicate-types",
    "<!ATTLIST r v (x | x) #IMPLIED>": "vc-no-duplicate-tokens",
    "<!ATTLIST r v ID 'x'>": "vc-id-attribute-default",
    "<!ATTLIST r v ID #IMPLIED w ID #IMPLIED>": "vc-one-id-per-element-type",
    "<!ATTLIST a v (x | y) 'z'>": "vc-attribute-default",
    "<!ATTLIST a v NOTATION (png) #IMPLIED>": "vc-notation-attributes",
    "<!ATTLIST r v NOTATION (gif) #IMPLIED>": "vc-no-notation-on-empty-element",
    "<!ENTITY logo SYSTEM 'logo' NDATA png>": "vc-notation-declared",
    "<!NOTATION gif SYSTEM 'again'>": "vc-unique-notation-name",
    "<!ELEMENT a %open;)>": "vc-proper-group-pe-nesting",
    "<!ELEMENT a %end;": "vc-proper-declaration-pe-nesting",
    "<![ %include; ]]>": "vc-proper-conditional-section-pe-nesting",
  };
  for (const [declaration, code] of Object.entries(faults)) {
    const dtd = `<!ELEMENT r EMPTY><!NOTATION gif SYSTEM "gif">
      <!ENTITY % open "(r"><!ENTITY % end "ANY>"><!ENTITY % include "INCLUDE[">\n${declaration}`;
    const error = assertThrows(() => compileDtd(dtd), XsltError);
    assertEquals([error.code, error.line, error.errors.length], [code, 3, 1]);
    assertEquals(codesOf(`<!DOCTYPE r SYSTEM "r.dtd"><r/>`, { "r.dtd": dtd }), code);
  }
});

Deno.test("a standalone document may not rely on its external DTD", () => {
  const files = { "r.dtd": `<!ELEMENT r (r?)><!ATTLIST r v NMTOKEN "x">` };
  const codes = (root: string) =>
    codesOf(`<?xml version="1.0" standalone="yes"?><!DOCTYPE r SYSTEM "r.dtd">${root}`, files);
  assertEquals(codes(`<r v="x"/>`), "");
  for (const root of ["<r/>", `<r v=" x"/>`, `<r v="x"> </r>`]) assertEquals(codes(root), "vc-standalone");
});

Deno.test("a document whose DTD is absent or unread, or whose root is another, is not valid", () => {
  assertEquals([codesOf("<r/>"), codesOf(`<!DOCTYPE r SYSTEM "r.dtd"><r/>`)], ["vc-doctype", "vc-doctype"]);
  assertEquals(
    ownDtd().validate(`<!DOCTYPE r SYSTEM "r.dtd"><r/>`).errors[0].description,
    "The DTD r.dtd was not read, because the option externalEntities is off",
  );
  assertEquals(codesOf(withSubset(AB, "<a/>")), "vc-root-element-type");
  assertEquals(
    compileDtd(AB).validate("<a/>", { root: "b" }).errors[0].description,
    "The root element is a; expected b",
  );
});

Deno.test("errors have a place, a path and a suggestion, however the document is split", async () => {
  const dtd = compileDtd("<!ELEMENT list (item+)><!ELEMENT item EMPTY><!ATTLIST item size (small | large) #IMPLIED>");
  const xml = `<list>${"<item/>\n".repeat(10_000)}<itme/><item size="smal"/></list>`;
  const expected = [
    `10001:1 /list/itme[1] The element itme is not allowed here in list; expected item, or the end of list. Did you mean "item"?`,
    `10001:14 /list/item[10001]/@size The attribute size has the value "smal"; expected "small" or "large". Did you mean "small"?`,
  ];
  for (const { errors } of [dtd.validate(xml), await dtd.validateAsync(new Blob([xml]))]) {
    assertEquals(errors.map((error) => `${error.line}:${error.column} ${error.path} ${error.description}`), expected);
  }
  assertEquals(dtd.validate(xml, { maxErrors: 1 }).truncated, true);
});

Deno.test("a compiled DTD stands in for the one that a document names, which cannot widen it", () => {
  const files = { "signs.ent": `<!ENTITY euro "&#8364;">`, "secret.txt": "secret" };
  const dtd = compileDtd(`<!ELEMENT r (#PCDATA)><!ENTITY % signs SYSTEM "signs.ent">%signs;`, reading(files));
  const codes = (xml: string) => dtd.validate(xml, { baseUri: "file:///doc.xml" }).errors.map(({ code }) => code);
  assertEquals(codes(`<!DOCTYPE r SYSTEM "https://example.org/r.dtd"><r>&euro;</r>`), []);
  assertEquals(codes(withSubset("<!ATTLIST r v CDATA 'x'>", "<r/>")), ["vc-attribute-value-type"]);
  assertEquals(codes(withSubset(`<!ENTITY s SYSTEM "secret.txt">`, "<r>&s;</r>")), ["FODC0002"]);
});

Deno.test("the option dtd validates a source, streamed or not, and the documents that a run reads", () => {
  const good = withSubset(`<!ELEMENT r (a*)>${AB}`, "<r><a/></r>");
  const bad = good.replace("<a/>", "<b/><a>x</a>");
  const sheet = compile(stylesheet(`<xsl:output method="text"/><xsl:template match="/">
    <xsl:value-of select="count(r/a), doc-available('file:///bad.xml'), doc-available('file:///good.xml')"/>
  </xsl:template>`));
  const options = { ...reading({ "bad.xml": bad, "good.xml": good }), dtd: ownDtd() };
  assertEquals(sheet.transform(good, options).output, "1 false true");
  for (const call of [() => parseXml(bad, options), () => sheet.transform(bad, { ...options, streamWindow: 0 })]) {
    const { code, errors } = assertThrows(call, XsltError);
    assertEquals([code, errors.map(({ cause }) => (cause as ValidationError).path)], ["FODC0002", [
      "/r/b[1]",
      "/r/a[1]",
    ]]);
  }
  assertThrows(() => parseXml(good, { dtd: true as never }), XsltError, "ownDtd or compileDtd");
});

Deno.test("a content model takes the children that the same regular expression does", () => {
  const { model } = fc.letrec<{ model: string; particle: string }>((tie) => ({
    model: fc.tuple(fc.array(tie("particle"), { minLength: 1, maxLength: 3 }), fc.constantFrom(",", "|"))
      .map(([particles, separator]) => `(${particles.join(separator)})`),
    particle: fc.tuple(
      fc.oneof({ maxDepth: 2 }, fc.constantFrom("a", "b"), tie("model")),
      fc.constantFrom("", ..."?*+"),
    )
      .map((parts) => parts.join("")),
  }));
  fc.assert(
    fc.property(model, fc.array(fc.constantFrom("a", "b"), { maxLength: 5 }), (text, children) => {
      const xml = withSubset(`<!ELEMENT r ${text}>${AB}`, `<r>${children.map((name) => `<${name}/>`).join("")}</r>`);
      assertEquals(codesOf(xml) === "", new RegExp(`^${text.replaceAll(",", "")}$`).test(children.join("")));
    }),
    { seed: 24, numRuns: 200 },
  );
});

Deno.test("a damaged DTD gives a verdict or an XsltError, and so does a deeply nested one", () => {
  const tokens = `<!ENTITY % inline "#PCDATA | a"> <!ELEMENT r (a, (b | r)*)+> <!ELEMENT b (%inline;)*>
    <![INCLUDE[ <!ELEMENT a EMPTY> ]]> <!NOTATION n SYSTEM "n">
    <!ATTLIST b i ID #IMPLIED k (x | y) "x" n NOTATION (n) #FIXED "n">`.split(/\b|(?=[(|)*>])/);
  const index = fc.nat(tokens.length - 1);
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(index, fc.option(index), (at, other) => {
      try {
        const dtd = compileDtd(tokens.with(at, other === null ? "" : tokens[other]).join(""));
        outcomes.add(String(dtd.validate(`<r><a/><b i="i">text<a/></b></r>`).valid));
      } catch (error) {
        if (!(error instanceof XsltError) || error.line === undefined) throw error;
        outcomes.add("error");
      }
    }),
    { seed: 24, numRuns: 300 },
  );
  assertEquals([...outcomes].sort(), ["error", "false", "true"]);
  assertThrows(() => compileDtd(`<!ELEMENT r ${"(".repeat(9999)}r${")".repeat(9999)}>`), XsltError, "limits.nesting");
});
