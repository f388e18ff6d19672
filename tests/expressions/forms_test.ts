/**
 * Each expression is generated twice: as it is, and with every part passed through a function item. The second has no
 * static types or properties to go by, so it takes none of the fast paths, and gives the value to expect.
 */
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { Nodes } from "../../src/expressions/traits.ts";
import { XPATH_FUNCTIONS } from "../../src/functions/library.ts";
import { effectiveBoolean, numberValue, stringValue } from "../../src/model/accessors.ts";
import { toArray } from "../../src/model/sequence.ts";
import { inDocumentOrder, XdmNode } from "../../src/model/tree/node.ts";
import { kindOf } from "../../src/model/types/sequence_type.ts";
import { Optimizer } from "../../src/optimizer/optimizer.ts";
import { Context } from "../../src/dynamic_context/context.ts";
import { Run } from "../../src/dynamic_context/run.ts";
import { XsltState } from "../../src/dynamic_context/xslt_state.ts";
import { parseDocument } from "../../src/xml/parse.ts";
import { parseBody } from "../../src/xpath/standalone.ts";
import { orErrorCode } from "../error_code.ts";

const SOURCE = `<a n="1">2<b n="2"><a n="0">1</a><!--3--><b/></b><a n="2"><a n="1"><b n="3">2</b>1</a></a><b/></a>`;
const FOCUS = parseDocument(SOURCE, {}).children()[0].children()[2];

const STEPS = "child descendant descendant-or-self self parent ancestor-or-self following preceding preceding-sibling"
  .split(" ").flatMap((axis) => [`${axis}::a`, `${axis}::node()`]).concat("@n");

/** The leaves and the forms of steps, nodes, doubles and other numbers, and booleans. A capital is a nested part. */
const GRAMMAR = {
  S: [STEPS, ["S[D]", "S[B]", "S[N]", "S[position() < D]", "S[last()]"]],
  N: [[".", "$n", "(//*)", "(//@n)"], [
    "./S",
    "N/S",
    "N//S",
    "N/N",
    "N ! N",
    "N[D]",
    "N[B]",
    "N, N",
    "N | N",
    "N except N",
    "reverse(N)",
    "subsequence(N, D, 2)",
    "let $n := N return N",
    "for $n in N return N",
    "if (B) then N else N",
  ]],
  D: [["1", "2", "1.5", "2e0", "position()", "last()", "number(@n)"], [
    "count(N)",
    "sum(N/@n)",
    "number(N[1])",
    "D + D",
    "D mod 2",
    "-D",
    "floor(D)",
    "max((D, D))",
  ]],
  B: [["true()", "(@n = 1)"], ["N = D", "D < N", "N != N", "N = '1'", "D eq D", "not(N)", "B or N", "B and B"]],
};

/** Pairs of a plain text and an opaque one. A step stays as it is, since its predicates count along its axis. */
const pairs = fc.letrec((tie) =>
  Object.fromEntries(
    Object.entries(GRAMMAR).map(([name, [leaves, forms]]) => {
      const pairOf = (form) =>
        fc.tuple(...form.split(/\b([SNDB])\b/).map((part, i) => i % 2 ? tie(part) : fc.constant([part, part])))
          .map((parts) => [0, 1].map((side) => parts.map((part) => part[side]).join("")))
          .map(([plain, opaque]) => name === "S" ? [plain, opaque] : [`(${plain})`, `$opaque((${opaque}))`]);
      const leaf = fc.oneof(...leaves.map(pairOf));
      return [name, fc.oneof({ maxDepth: 3, depthIdentifier: "part" }, leaf, ...forms.map(pairOf))];
    }),
  )
);

function prepare(text, options) {
  const whole = `let $opaque := function($value) { $value }, $n := //b return ${text}`;
  const body = parseBody(whole, { functions: XPATH_FUNCTIONS, ...options });
  const expression = body.prepare();
  const run = (form, argument) =>
    expression[`elaborate${form}`]()(new Context(new Run(), body.newFrame(), XsltState.INITIAL, FOCUS), argument);
  return { expression, run };
}

const show = (items) => items.map((item) => item instanceof XdmNode ? `row ${item.row}` : `${kindOf(item)} ${item}`);

Deno.test("every form of an expression, optimised or not, agrees with its value, type and properties", () => {
  fc.assert(
    fc.property(fc.oneof(pairs.N, pairs.N, pairs.D, pairs.B), fc.boolean(), ([plain, opaque], backwardsCompatible) => {
      const expected = orErrorCode(() => toArray(prepare(opaque, { backwardsCompatible }).run("Sequence")));
      fc.pre(typeof expected !== "string");
      const [first] = expected;
      for (const optimizer of [undefined, new Optimizer()]) {
        const { expression, run } = prepare(plain, { backwardsCompatible, analysis: { optimizer } });
        const scanned = [];
        run("Scan", (item) => void scanned.push(item));
        assertEquals([show(toArray(run("Sequence"))), show(scanned)], [show(expected), show(expected)]);
        assertEquals(
          [show(toArray(run("Item") ?? [])), run("Boolean"), run("String"), run("Number")],
          [
            show(expected.slice(0, 1)),
            effectiveBoolean(expected),
            first === undefined ? undefined : stringValue(first),
            numberValue(first),
          ],
        );
        assert(expression.type.matches(expected));
        if (first instanceof XdmNode && expression.properties & Nodes.SORTED) {
          assertEquals(show(inDocumentOrder([...expected])), show(expected));
        }
      }
    }),
    { seed: 11, numRuns: 400 },
  );
});
