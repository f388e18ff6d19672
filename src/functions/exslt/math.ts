/** EXSLT's Math and Random modules. */
import { Depends, Nodes } from "../../expressions/traits.ts";
import { numberValue } from "../../model/accessors.ts";
import { numberToText } from "../../model/atomic/xpath1_numbers.ts";
import { fail, quote } from "../../model/error.ts";
import { QName } from "../../model/names/qname.ts";
import { inDocumentOrder, type XdmNode } from "../../model/tree/node.ts";
import type { BuiltIn } from "../built_in.ts";
import { defineExslt, siblingElements, SIBLINGS } from "./define.ts";

type Choice = (a: number, b: number) => number;

/** The least or greatest number among the nodes: NaN if there is no node, or if one is not a number. */
function extreme(nodes: readonly XdmNode[], choose: Choice): number {
  return nodes.length === 0 ? NaN : nodes.map(numberValue).reduce((a, b) => choose(a, b));
}

function nodesWithExtreme(nodes: readonly XdmNode[], choose: Choice): XdmNode[] {
  const wanted = extreme(nodes, choose);
  return inDocumentOrder(nodes).filter((node) => numberValue(node) === wanted);
}

/** The misspelling of the square root of two is EXSLT's. */
const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["PI", Math.PI],
  ["E", Math.E],
  ["SQRRT2", Math.SQRT2],
  ["LN2", Math.LN2],
  ["LN10", Math.LN10],
  ["LOG2E", Math.LOG2E],
  ["SQRT1_2", Math.SQRT1_2],
]);

/** Mixes 32 bits so that each bit of the input affects all bits of the result. */
function scrambled(bits: number): number {
  for (const factor of [0x85EBCA6B, 0xC2B2AE35, 1]) bits = Math.imul(bits ^ bits >>> 15, factor);
  return bits >>> 0;
}

const UNARY = ["abs", "sqrt", "log", "exp", "sin", "cos", "tan", "asin", "acos", "atan"] as const;
const SORTED = {
  properties: Nodes.SORTED,
  unordered: true,
  flow: { args: [{ reads: true, returns: true, compares: true }] },
};

export const MATH_FUNCTIONS: readonly BuiltIn[] = [
  defineExslt("math:min($nodes as node()*) as xs:double", (nodes) => extreme(nodes, Math.min), { usage: "A" }),
  defineExslt("math:max($nodes as node()*) as xs:double", (nodes) => extreme(nodes, Math.max), { usage: "A" }),
  defineExslt("math:lowest($nodes as node()*) as node()*", (nodes) => nodesWithExtreme(nodes, Math.min), SORTED),
  defineExslt("math:highest($nodes as node()*) as node()*", (nodes) => nodesWithExtreme(nodes, Math.max), SORTED),
  ...UNARY.map((name) => defineExslt(`math:${name}($number as xs:double) as xs:double`, (x) => Math[name](x))),
  defineExslt("math:power($base as xs:double, $power as xs:double) as xs:double", (base, power) => base ** power),
  defineExslt("math:atan2($y as xs:double, $x as xs:double) as xs:double", (y, x) => Math.atan2(y, x)),
  // The precision counts characters, the decimal point among them.
  defineExslt(
    "math:constant($name as xs:string, $precision as xs:double) as xs:double",
    (name, precision) => {
      const value = CONSTANTS.get(name) ??
        fail("XTDE1420", `math:constant has no ${quote(name)}; expected one of ${[...CONSTANTS.keys()].join(", ")}`);
      return precision >= 1 ? Number(String(value).slice(0, precision)) : NaN;
    },
  ),
  defineExslt("math:random() as xs:double", () => Math.random(), { depends: Depends.EFFECTS }),
  defineExslt(
    "random:random-sequence($length? as xs:double, $seed? as xs:double) as element()*",
    (length = 1, seed = Math.random() * 2 ** 32, { run }) => {
      const texts: string[] = [];
      for (let i = 1; i <= length; i++) {
        run.budget.tick();
        texts.push(numberToText(scrambled(Math.imul(seed, 0x9E3779B1) + i) / 2 ** 32, "xpath1"));
      }
      return siblingElements(new QName("", "random"), texts);
    },
    { ...SIBLINGS, depends: Depends.EFFECTS | Depends.NEW_NODES },
  ),
];
