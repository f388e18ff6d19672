import { assert, assertEquals } from "@std/assert";
import { randomBelow } from "./damage.ts";
import { faultsOf, judge, root } from "./support.ts";

const children = (names: string | string[]) => `<r>${[...names].map((name) => `<${name}/>`).join("")}</r>`;
const MISFIT = "cvc-complex-type.2.4";

/** A random particle, as XSD and as a regular expression. */
function particle(below: (bound: number) => number, depth: number): [xsd: string, source: string] {
  const min = below(3);
  const max = below(4) === 0 ? "" : Math.max(1, min + below(3));
  const occurs = `minOccurs="${min}" maxOccurs="${max || "unbounded"}"`;
  const count = `{${min},${max}}`;
  const name = "abcd"[below(4)];
  if (depth === 0 || below(3) === 0) return [`<xs:element name="${name}" ${occurs}/>`, name + count];
  const parts = [particle(below, depth - 1), particle(below, depth - 1)];
  const kind = below(2) ? "choice" : "sequence";
  return [
    `<xs:${kind} ${occurs}>${parts[0][0]}${parts[1][0]}</xs:${kind}>`,
    `(?:${parts[0][1]}${kind === "choice" ? "|" : ""}${parts[1][1]})${count}`,
  ];
}

Deno.test("a content model takes what the same regular expression does", () => {
  const below = randomBelow(3);
  let valid = 0;
  for (let i = 0; i < 150; i++) {
    const [content, source] = particle(below, 2);
    const body = root(`<xs:sequence>${content}</xs:sequence>`);
    if (faultsOf(body).length > 0) continue;
    const errors = judge(body);
    const letters = source.match(/[a-d]/g)!;
    for (let j = 0; j < 30; j++) {
      const word = Array.from({ length: below(6) }, () => letters[below(letters.length)]).join("");
      const expected = new RegExp(`^${source}$`).test(word);
      assertEquals(errors(children(word)) === "", expected, `${word} against ${source}`);
      if (expected) valid++;
    }
  }
  assert(valid > 300);
});

Deno.test("large counts are exact, nested or not", () => {
  const flat = judge(root(`<xs:sequence><xs:element name="a" minOccurs="2000" maxOccurs="999999"/></xs:sequence>`));
  assertEquals([1999, 2000].map((count) => flat(children("a".repeat(count)))), [MISFIT, ""]);
  const nested = judge(root(`<xs:sequence maxOccurs="50"><xs:element name="a" maxOccurs="40"/></xs:sequence>`));
  assertEquals([2000, 2001].map((count) => nested(children("a".repeat(count)))), ["", MISFIT]);
});

Deno.test("an all group of a thousand takes each member once, in any order, and can be restricted", () => {
  const names = Array.from({ length: 1000 }, (_, i) => `e${i}`);
  const all = (names: string[]) => `<xs:all>${names.map((name) => `<xs:element name="${name}"/>`).join("")}</xs:all>`;
  const restricting = (names: string[]) =>
    root(`<xs:complexContent><xs:restriction base="t">${all(names)}</xs:restriction></xs:complexContent>`);
  const base = `<xs:complexType name="t">${all(names)}</xs:complexType>`;
  const errors = judge(base + restricting(names));
  assertEquals([names.toReversed(), names.slice(1), [...names, "e5"], names].map(children).map(errors), [
    "",
    MISFIT,
    MISFIT,
    "",
  ]);
  assertEquals(faultsOf(base + restricting(names.slice(1)))[0].code, "derivation-ok-restriction.2");
});

Deno.test("an element is preferred to a wildcard, which may exclude names", () => {
  const errors = judge(root(`<xs:sequence><xs:element name="a" type="xs:int" minOccurs="0"/>
    <xs:any processContents="skip" notQName="b" minOccurs="0"/></xs:sequence>`));
  assertEquals(["a", "b", "c"].map(children).map(errors), ["cvc-datatype-valid.1.2.1", MISFIT, ""]);
});

Deno.test("open content goes anywhere, or only at the end", () => {
  for (const [mode, expected] of [["interleave", ["", ""]], ["suffix", ["", MISFIT]]]) {
    const errors = judge(root(`<xs:openContent mode="${mode}"><xs:any processContents="lax"/></xs:openContent>
      <xs:sequence><xs:element name="a"/></xs:sequence>`));
    assertEquals(["ax", "xa"].map(children).map(errors), expected);
  }
});

Deno.test("a member of a substitution group stands for its head, unless that blocks it", () => {
  const schema = (head: string) =>
    root(`<xs:sequence><xs:element ref="h"/></xs:sequence>`) +
    `<xs:element name="h" ${head}/><xs:element name="m" substitutionGroup="h"/><xs:element name="n" substitutionGroup="m"/>`;
  assertEquals(["h", "n"].map(children).map(judge(schema(`abstract="true"`))), ["cvc-elt.2", ""]);
  assertEquals(["h", "n"].map(children).map(judge(schema(`block="substitution"`))), ["", MISFIT]);
});
