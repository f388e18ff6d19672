/** Functions on Boolean values (Functions and Operators chapter 7). */
import { Literal } from "../../expressions/literal.ts";
import { BooleanOf, Not } from "../../expressions/operators/logic.ts";
import { effectiveBoolean } from "../../model/accessors.ts";
import { type BuiltIn, define } from "../built_in.ts";

export const BOOLEAN_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:true() as xs:boolean", () => true, { specialize: () => new Literal(true) }),
  define("fn:false() as xs:boolean", () => false, { specialize: () => new Literal(false) }),
  define("fn:boolean($arg as item()*) as xs:boolean", (value) => effectiveBoolean(value), {
    usage: "I",
    specialize: (call) => new BooleanOf(call.args[0]),
  }),
  define("fn:not($arg as item()*) as xs:boolean", (value) => !effectiveBoolean(value), {
    usage: "I",
    specialize: (call) => new Not(call.args[0]),
  }),
];
