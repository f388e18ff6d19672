import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { compile } from "../../mod.ts";
import { Linker } from "../../src/cli/standalone/linker.ts";
import { withShortMethodNames } from "../../src/cli/standalone/renaming.ts";
import { runtimeCode } from "../../src/cli/standalone/runtime_file.ts";
import { Script } from "../../src/cli/standalone/script.ts";
import { Shaker } from "../../src/cli/standalone/shaker.ts";
import { stylesheet } from "../xslt_support.ts";

const shake = (code: string, root: string, cuts = {}) => new Shaker(new Script(code), cuts).shake([root]);

Deno.test("the shaker tells names from what only looks like them", () => {
  const code = 'var a=class{at(){return b}u(){return c}},b=/[`"}]/,c=1,at=2,of=3,d=class{v(){return c}};' +
    "function e(x){for(let[y]of x)return`${y.at()/2}c${{c:0}}`+(new a instanceof d)}";
  assertEquals(
    shake(code, "e"),
    'var a=class{at(){return b}},b=/[`"}]/,d=class{};' + code.slice(code.indexOf("function e")),
  );
});

Deno.test("the shaker drops the declaration of a field only if the constructor sets it", () => {
  const code = "var a=class{b;c;d;e=1;#f;constructor(x){this.b=x,this.c==x,x(()=>{this.d=x}),this.e=x,this.#f=x}};";
  assertEquals(shake(code, "a"), code.replace("{b;", "{"));
});

Deno.test("a class that is read from data keeps its constructor only if code may call it", () => {
  const code = "var a=class{},b=class extends a{constructor(){super()}},c=class extends a{constructor(){super()}}," +
    "t={b,c},f=x=>[t,new(x??c)];";
  const dataClasses = { base: "a", table: "t", droppedOverrides: new Set() };
  assertEquals(shake(code, "f", { dataClasses }), code.replace("{constructor(){super()}}", "{}"));
});

Deno.test("a method gets a short name that nothing else has, unless it is also read or named", () => {
  const code = 'var a=class{first(){}second(){}third(){}};x.first(x.A,x.second,"third");';
  assertEquals(withShortMethodNames(code, [], []), code.replaceAll("first", "B"));
});

/** Each declares `N`, a function that adds 1 to its argument. `H` is a helper that the shaker has to find. */
const AWKWARD = [
  'var H=1;function N(x){if(x)/[("]/.test(x);return x+H}',
  "var H=1;function N(x){{}/[{`]/.test(x);while(0)/'/;return x+H}",
  "var H=4,N=x=>x+H/2/2;",
  "var H=1,N=x=>{let y={return:2};return x++ +y.return/2/H};",
  "var H=1,N=x=>x+Number(`${`${{a:H}.a}`}`+String.raw`\\u}`.slice(3));",
  "const H=1\nlet N=x=>x+H\n",
  "/* } */var H=1 // {\n,N=x=>/* ' */x+H;",
  "var[,{a:H=1}]=[0,{}],N=x=>x+H;",
  "class H{static#a=1\nb=0\nstatic{}static one(){return H.#a}}var N=x=>x+H.one()+new H().b;",
  "var H=class{get\nget(){return 1}'a b'(){return this.get}},N=x=>x+new H()['a b']();",
  "var H=class{async;static=()=>{};*[Symbol.iterator](){yield 1}},N=x=>x+[...new H][0];",
  "var H=class extends(class{base(){return 1}}){own(){return super.base()}},N=x=>x+new H()[`own`]?.();",
  "var H=class{optional(){return 1}},N=x=>x+(new H)?.optional();",
  "var H=1;function N(x){H:for(var of of[H])break H;return x+of}",
  "var H;do H=1;while(0)\nvar N=x=>x+({H}).H;",
  "var \\u0061H=1_0n,N=x=>x+Number(aH)/1e1;",
];

Deno.test("a standalone bundle runs whatever valid JavaScript the runtime has", async () => {
  const xslt = stylesheet(
    `<xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="count(//a)"/></xsl:template>`,
  );
  const runtime = await runtimeCode();
  const starts = new Script(runtime).declarations
    .filter(({ node }) => node.type === "FunctionDeclaration").map(({ node }) => node.start);
  // Each snippet goes in twice at random places, and only one of the two is called.
  const places = fc.sample(fc.constantFrom(...starts), { seed: 21, numRuns: 2 * AWKWARD.length });
  const insertions = places.map((at, i) => {
    const name = i % 2 === 0 ? `called${i}` : `uncalled${i}`;
    return { at, name, code: AWKWARD[i >> 1].replaceAll("H", `helper${i}`).replace(/\bN\b/g, name) };
  });
  let code = runtime;
  for (const { at, code: snippet } of insertions.toSorted((a, b) => b.at - a.at)) {
    code = `${code.slice(0, at)};${snippet};${code.slice(at)}`;
  }
  const calls = insertions.filter((_, i) => i % 2 === 0).map(({ name }) => `${name}(1)`);
  const linker = await Linker.of(`${code}\n;globalThis.awkward=[${calls}];`);
  // The linker has run the whole runtime, so the results have to come again from the bundle.
  Reflect.deleteProperty(globalThis, "awkward");
  const linked = linker.link(compile(xslt).export(), "{}", []).code;
  try {
    assertEquals(new Function(`"use strict";${linked}`)().stylesheet.transform("<a><a/></a>").output, "2");
    assertEquals(Reflect.get(globalThis, "awkward"), AWKWARD.map(() => 2));
    assert(!linked.includes("uncalled"));
  } finally {
    Reflect.deleteProperty(globalThis, "awkward");
  }
});
