import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { XPATH_FUNCTIONS } from "../../../src/functions/library.ts";
import { Optimizer } from "../../../src/optimizer/optimizer.ts";
import { parseBody } from "../../../src/xpath/standalone.ts";
import { assertXPath, xpath } from "../../support.ts";

/** A node of a plain tree, on which the axes can be written straight from their definitions. */
interface Plain {
  name: string;
  id: number;
  parent?: Plain;
  children: Plain[];
  attributes: Plain[];
}

/** Each element has its number in an attribute, whose own number is the next. */
function grow(shape: number[]): Plain {
  const make = (name: string, parent?: Plain): Plain => ({ name, id: 0, parent, children: [], attributes: [] });
  const all = [make("a")];
  for (const n of shape) {
    const parent = all[n % all.length];
    parent.children.push(all[all.length] = make("ab"[(n >> 4) % 2], parent));
  }
  [all[0], ...descendants(all[0])].forEach((node, i) => {
    node.id = 2 * i;
    node.attributes.push({ ...make("n", node), id: 2 * i + 1 });
  });
  return all[0];
}

const write = ({ name, id, children }: Plain): string =>
  `<${name} n="${id + 1}">${children.map(write).join("")}</${name}>`;
const descendants = (node: Plain): Plain[] => node.children.flatMap((child) => [child, ...descendants(child)]);
const ancestors = ({ parent }: Plain): Plain[] => parent ? [parent, ...ancestors(parent)] : [];
const siblings = (node: Plain) => node.name === "n" ? [] : node.parent?.children ?? [];
const others = (node: Plain) => descendants(ancestors(node).at(-1) ?? node);

const AXES: Record<string, (node: Plain) => Plain[]> = {
  "child": (node) => node.children,
  "attribute": (node) => node.attributes,
  "self": (node) => [node],
  "parent": (node) => ancestors(node).slice(0, 1),
  "descendant": descendants,
  "descendant-or-self": (node) => [node, ...descendants(node)],
  "ancestor": ancestors,
  "ancestor-or-self": (node) => [node, ...ancestors(node)],
  "following-sibling": (node) => siblings(node).filter(({ id }) => id > node.id),
  "preceding-sibling": (node) => siblings(node).filter(({ id }) => id < node.id).reverse(),
  "following": (node) => others(node).filter((other) => other.id > node.id && !ancestors(other).includes(node)),
  "preceding": (node) =>
    others(node).filter((other) => other.id < node.id && !ancestors(node).includes(other)).reverse(),
};

const PREDICATES: Record<string, (node: Plain, position: number, size: number) => boolean> = {
  "[1]": (_, position) => position === 1,
  "[2]": (_, position) => position === 2,
  "[last()]": (_, position, size) => position === size,
  "[position() > 1]": (_, position) => position > 1,
  "[position() < 3]": (_, position) => position < 3,
  "[position() mod 2 = 1]": (_, position) => position % 2 === 1,
  "[b]": ({ children }) => children.some(({ name }) => name === "b"),
  "[self::b or self::c or a or c]": ({ name, children }) => name === "b" || children.some(({ name }) => name === "a"),
  "[*/@n = '5' or @n > 20]": ({ name, id, children }) =>
    children.some(({ id }) => id === 4) || (name !== "n" && id + 1 > 20),
  "[ends-with(name(), 'a')]": ({ name }) => name === "a",
  "[name() != name(..)]": ({ name, parent }) => name !== parent?.name,
  "[../../b[1]/a]": ({ parent }) =>
    parent?.parent?.children.find(({ name }) => name === "b")?.children.some(({ name }) => name === "a") ?? false,
  "[not(.//*/parent::b)]": (node) => !descendants(node).some(({ parent }) => parent!.name === "b"),
};

const step = fc.record({
  slash: fc.constantFrom("/", "/", "//"),
  axis: fc.constantFrom(...Object.keys(AXES)),
  test: fc.constantFrom("*", "*", "a", "b"),
  predicates: fc.array(fc.constantFrom(...Object.keys(PREDICATES)), { maxLength: 2 }),
});

Deno.test("a path selects what its definition says, in every form, optimised or not", () => {
  const paths = fc.array(step, { minLength: 1, maxLength: 3 });
  // The root element as the end of a path, as the context node, and as a variable that may hold one node or many.
  const starts = fc.constantFrom(
    ["%", "/*"],
    ["* ! (%)", "."],
    ["for $r in * return (%)", "$r"],
    ["let $r := (*, *) return (%)", "$r"],
  );
  fc.assert(
    fc.property(
      fc.array(fc.nat(255), { minLength: 8, maxLength: 30 }),
      paths,
      starts,
      (shape, steps, [start, first]) => {
        const root = grow(shape);
        let nodes = [root];
        let path = first;
        for (const { slash, axis, test, predicates } of steps) {
          const name = axis === "attribute" ? "*" : test;
          const passes = (node: Plain) =>
            name === "*" ? (node.name === "n") === (axis === "attribute") : node.name === name;
          const found = (slash === "//" ? nodes.flatMap(AXES["descendant-or-self"]) : nodes).flatMap((origin) =>
            predicates.reduce(
              (kept, predicate) => kept.filter((node, i) => PREDICATES[predicate](node, i + 1, kept.length)),
              AXES[axis](origin).filter(passes),
            )
          );
          nodes = [...new Set(found)].sort((a, b) => a.id - b.id);
          path += `${slash}${axis}::${name}${predicates.join("")}`;
        }
        const ids = nodes.map(({ id }) => id);
        const id = "! (if (@n) then @n - 1 else number())";
        const forms = `${path} ${id}, '|', (${path})[1] ${id}, '|', boolean(${path}), some $n in ${path} satisfies $n,
        count(${path})`;
        const text = start.replace("%", forms);
        const expected = [...ids, "|", ...ids.slice(0, 1), "|", ids.length > 0, ids.length > 0, ids.length].join(" ");
        for (const analysis of [{}, { optimizer: new Optimizer() }]) {
          const options = { source: write(root), analysis };
          assertEquals(xpath(text, options), expected, text);
        }
      },
    ),
    { seed: 7, numRuns: 1000 },
  );
});

Deno.test("a path sorts only where its order is in doubt", () => {
  const sorts = (text: string) => parseBody(text, { functions: XPATH_FUNCTIONS }).prepare().explain().includes("sorts");
  assertEquals(["a/b/c", "//a", "//a[b]/@c", "../a//b", "a/b[1]"].filter(sorts), []);
  assertEquals(["//a/b", "a/..", "(b, a)/c"].filter(sorts), ["//a/b", "a/..", "(b, a)/c"]);
});

Deno.test("a union of child and attribute steps gives each node once, in document order", () =>
  assertXPath({
    "/r/(b | a | @y | *[1]) ! name(), '|', /r/(b | a | @y) ! name()": "y a b a | y a b a",
    "count(/r/(@* | node())), count(/r/(node() | text())), count(/r/(attribute::node() | a))": "7 5 4",
    "/r/(c | b)[1] ! name(), /r/(c | b)[last()] ! name(), boolean(/r/(z | @z))": "b c false",
    "count(/r/@x/(* | @*)), /r/(c | .//a)[1] ! name()": "0 a",
  }, { source: `<r x="1" y="2"><a/>t<b><a y="3"/></b><a/><c/></r>` }));

Deno.test("the index of names finds the same descendants as a walk", () =>
  assertXPath({
    "//x/string()": "1 2 3",
    "/r/s[1]//x/string()": "1 2",
    "/r/s[2]//x/string(), '|', count(/r/s[2]//z)": "3 | 0",
    "(//x)[1]/following::x/string()": "2 3",
    "//z/preceding::x/string(), '|', (//x)[3]/preceding::x[1]/string(), count((//x)[3]/preceding::s)": "1 2 3 | 2 1",
    "//z/(preceding::x)[last()]/string(), //z/(preceding::x[. < 3])[last()]/string()": "3 2",
    "count(/descendant::element(x, xs:string))": "0",
  }, { source: `<r><s>_<x>1</x>_<x>2</x>_</s><s>_<x>3</x>_</s><z/></r>`.replaceAll("_", "<y x=''/>".repeat(700)) }));

Deno.test("a step from many nodes walks no stretch of the tree twice", () => {
  const limits = { milliseconds: 20_000 };
  assertXPath({
    "count(//a/following-sibling::a), count(//a/preceding-sibling::a)": "49999 49999",
    "count(//a/following::a), count(//a/preceding::a)": "49999 49999",
  }, { source: `<r>${"<a/>".repeat(50_000)}</r>`, limits });
  const source = "<a>".repeat(9000) + "</a>".repeat(9000);
  assertXPath({ "count(//a//a), count(//a/ancestor::a)": "8999 8999" }, { source, limits });
});

Deno.test("axes lead on from a namespace node", () =>
  assertXPath({
    "//b/namespace::p/../name()": "b",
    "//b/namespace::p/ancestor::*/name()": "r b",
    "//b/namespace::p/following::*/name()": "c d",
    "//b/namespace::p/preceding::*/name()": "a",
    "count(//b/namespace::p/(following-sibling::node(), node(), self::node()))": "1",
  }, { source: `<r xmlns:p="urn:p"><a/><b><c/></b><d/></r>` }));

Deno.test("a path needs nodes on its left, and one kind of item on its right", () =>
  assertXPath({
    "1/a": "XPTY0019",
    "1 ! a": "XPTY0020",
    "/r/(., 1)": "XPTY0018",
    "/r/*/1": "1 1",
    "/r | 1": "XPTY0004",
  }, {
    source: "<r><a/><b/></r>",
  }));

Deno.test("a walk over rows starts from a namespace node as any other path does", () =>
  assertXPath({
    "r/namespace::p ! (count(../a), ../a[@k = 'x']/@k/string(), exists(ancestor::*[a][1]), count(a | @k))":
      "2 x true 0",
    "r/namespace::*[. = 'u' and parent::r]/name()": "p",
    "let $n := (r/namespace::p, r) return count($n/a)": "2",
  }, { source: '<r xmlns:p="u"><a k="x"/><a/></r>' }));

Deno.test("// before attributes or a union finds them in document order", () =>
  assertXPath({
    "//@k/string()": "1 2 3",
    "r/a//@k[. > 1]/string()": "2",
    "//(b | @k)/name()": "k b k b k",
    "exists(//@none), exists(r/b/@k//@k)": "false false",
  }, { source: '<r><a k="1"><b k="2"/></a><b k="3"/></r>' }));

Deno.test("a test of a name is not taken over by a name with another prefix", () =>
  assertXPath({
    "count(r/*[starts-with(name(), 'p:')]), count(parse-xml('<q:a xmlns:q=\"u\"/>')/*[starts-with(name(), 'p:')])":
      "1 0",
    "('<p:a xmlns:p=\"u\"/>', '<q:a xmlns:q=\"u\"/>') ! count(parse-xml(.)/*[starts-with(name(), 'p:')])": "1 0",
  }, { source: '<r xmlns:p="u" xmlns:q="u"><p:a/><q:a/></r>' }));

Deno.test("a filter compares the name of each item with one string", () => {
  assertXPath({
    "r/*[name() = name(/r/*[2])]/@i": `i="2" i="4"`,
    "r/*[local-name() eq local-name(/r/*[2])]/@i": `i="1" i="2" i="4"`,
    "r/*[/r/@wanted = name()]/@i": `i="3"`,
    "r/*[name() = /r/@none]": "",
    "r/none[name() = error()]": "",
    "r/*[4] ! count(let $n := name() return preceding-sibling::*[name() = $n])": "1",
    "let $all := (r/*, r/namespace::p), $n := 'p' return count($all[name() = $n])": "1",
    "let $all := reverse(r/*) return $all[name() = name($all[1])] ! string(@i)": "4 2",
    "let $all := (r/*, 1) return $all[name() = 'b']": "XPTY0004",
  }, { source: `<r xmlns:p="urn:p" wanted="b"><a i="1"/><p:a i="2"/><b i="3"/><p:a i="4"/></r>` });
});
