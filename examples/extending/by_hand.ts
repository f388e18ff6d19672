/** Builds a loop around a try without a stylesheet, and evaluates it. */
import { evaluate, ForEach, Literal, NameTest, parseExpression, TryCatch } from "@jute/xslt";

const divisionByZero = new NameTest("http://www.w3.org/2005/xqt-errors", "FOAR0001");
const share = new TryCatch(parseExpression("12 idiv ."))
  .addCatchExpression(divisionByZero, new Literal("none"))
  .addCatchExpression(NameTest.ANY, new Literal("bad"));
const shares = new ForEach(parseExpression("//n"), share, new Literal(", "));

console.log(evaluate(shares, "<r><n>4</n><n>0</n><n>x</n></r>").join(""));
