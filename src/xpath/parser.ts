import { Block } from "../expressions/control/block.ts";
import { type Branch, Choose } from "../expressions/control/choose.ts";
import { For, Quantified } from "../expressions/control/for.ts";
import { ForEach } from "../expressions/control/for_each.ts";
import { Let } from "../expressions/control/let.ts";
import { Cast, Castable, castTarget } from "../expressions/conversion/cast.ts";
import { asNumber } from "../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../expressions/expression.ts";
import { Unary } from "../expressions/operators/arithmetic.ts";
import { InstanceOf, Treat } from "../expressions/operators/instance_of.ts";
import { StringConcat } from "../expressions/operators/string_concat.ts";
import { Variable } from "../expressions/variable.ts";
import { XS_NAMESPACE } from "../model/names/namespace_uris.ts";
import { AtomicType } from "../model/types/atomic_type.ts";
import type { ItemType } from "../model/types/item_type.ts";
import { castToChoice } from "./choice_cast.ts";
import { type Operator, OPERATORS, xpath1Operator } from "./operators.ts";
import { PathParser } from "./path_parser.ts";

const BINDERS = new Set(["for", "let", "some", "every"]);
/** The types that have no values of their own to cast to. */
const ABSTRACT_TYPES = ["anyAtomicType", "anySimpleType", "NOTATION"];

/** The parser of XPath 3.1, by recursive descent. This top layer has the clauses and the operators. */
export class Parser extends PathParser {
  override parseExpression(): Expression {
    const { start } = this.token;
    const first = this.parseSingle();
    if (!this.is(",")) return first;
    const parts = [first];
    while (this.accept(",")) parts.push(this.parseSingle());
    return this.placed(new Block(parts), start);
  }

  override parseSingle(): Expression {
    const { depth } = this;
    const { text, start } = this.token;
    this.deepen();
    const expression = BINDERS.has(text) && this.peek().text === "$"
      ? this.parseBindings(this.next().text)
      : this.acceptCall("if")
      ? this.parseConditional()
      : this.parseBinary(0);
    this.depth = depth;
    return this.placed(expression, start);
  }

  /** One binding of a `for`, `let`, `some` or `every`, around the others and the body. */
  private parseBindings(keyword: string): Expression {
    const { start } = this.token;
    const variable = new Variable(this.parseVariableName());
    this.expect(keyword === "let" ? ":=" : "in");
    const value = this.parseSingle();
    const isQuantifier = keyword === "some" || keyword === "every";
    this.scope.push(variable);
    const hasMore = this.accept(",");
    if (hasMore) this.deepen();
    else this.expect(isQuantifier ? "satisfies" : "return");
    const body = hasMore ? this.parseBindings(keyword) : this.parseSingle();
    this.scope.pop();
    if (isQuantifier) return this.placed(new Quantified(keyword, variable, value, body), start);
    return this.placed(keyword === "let" ? new Let(variable, value, body) : new For(variable, value, body), start);
  }

  /** What follows `if (`. A chain of `else if` becomes one expression. */
  private parseConditional(): Expression {
    const branches: Branch[] = [];
    do {
      const test = this.parseExpression();
      this.expect(")");
      this.expect("then");
      branches.push({ test, action: this.parseSingle() });
      this.expect("else");
    } while (this.acceptCall("if"));
    return new Choose(branches, this.parseSingle());
  }

  /** An expression whose operators all bind tighter than this precedence. */
  private parseBinary(looser: number): Expression {
    const outer = this.beginChain();
    let left = this.parseTyped();
    for (;; this.lengthenChain()) {
      const operator = this.site.dialect.xpath1Grammar ? this.xpath1Operator() : OPERATORS.get(this.token.text);
      if (!operator || operator.precedence <= looser) break;
      const { precedence, grouping } = operator;
      const operands = [left];
      const offsets: number[] = [];
      do {
        offsets.push(this.next().start);
        operands.push(this.parseBinary(precedence));
      } while (grouping === "any" && this.isOperatorOf(precedence));
      if (grouping === "none" && this.isOperatorOf(precedence)) {
        const hint = operands[1] instanceof StringConcat
          ? '. If "||" is meant as "or", write "or": it joins strings'
          : "";
        throw this.error(
          "XPST0003",
          `"${this.token.text}" cannot follow an operator of its kind without parentheses${hint}`,
        );
      }
      left = this.combine(operator, operands, offsets, 0, operands.length);
    }
    this.endChain(outer);
    return left;
  }

  /** libxml2 also reads an operator that runs into its operand, as in `$a div2`. */
  private xpath1Operator(): Operator | undefined {
    const keyword = this.token.kind === "name" ? /^(?:and|or|div|mod)(?=.)/.exec(this.token.text) : null;
    if (keyword) this.shorten(keyword[0].length);
    return xpath1Operator(this.token.text);
  }

  private isOperatorOf(precedence: number): boolean {
    return OPERATORS.get(this.token.text)?.precedence === precedence;
  }

  /** Joins some operands of a chain in a balanced tree, so that a chain of any length stays shallow. */
  private combine(operator: Operator, operands: Expression[], offsets: number[], from: number, to: number): Expression {
    if (to - from === 1) return operands[from];
    const middle = (from + to + 1) >> 1;
    const left = this.combine(operator, operands, offsets, from, middle);
    const right = this.combine(operator, operands, offsets, middle, to);
    return this.placed(operator.build(left, right, this.site), offsets[middle - 1]);
  }

  /** `InstanceofExpr`: an operand, then at most one each of `cast`, `castable`, `treat` and `instance of`. */
  private parseTyped(): Expression {
    let expression = this.parseArrows();
    if (this.token.kind !== "name") return expression;
    const { start } = this.token;
    if (this.acceptPair("cast", "as")) expression = this.placed(this.parseCast(Cast, expression), start);
    if (this.acceptPair("castable", "as")) expression = this.placed(this.parseCast(Castable, expression), start);
    if (this.acceptPair("treat", "as")) {
      expression = this.placed(new Treat(expression, this.parseSequenceType()), start);
    }
    if (!this.acceptPair("instance", "of")) return expression;
    return this.placed(new InstanceOf(expression, this.parseSequenceType()), start);
  }

  private acceptPair(first: string, second: string): boolean {
    if (!this.accept(first)) return false;
    this.expect(second);
    return true;
  }

  private parseCast(Construct: typeof Cast | typeof Castable, operand: Expression): Expression {
    const { start, text } = this.token;
    const isChoice = this.site.version4 && this.is("(");
    if (isChoice) return this.castToAny(Construct, operand, this.parseItemType(), start);
    const name = this.parseName(this.site.defaultElementNamespace, "an atomic type");
    const named = this.site.itemType(name);
    if (named) return this.castToAny(Construct, operand, named, start);
    const allowsEmpty = this.accept("?");
    if (name.uri === XS_NAMESPACE && ABSTRACT_TYPES.includes(name.local)) {
      this.fault("XPST0080", () => `Nothing can be cast to ${text}`, start);
      return operand;
    }
    const target = castTarget(name, this.site);
    if (target) return new Construct(operand, target, allowsEmpty, this.site);
    this.fault("XQST0052", () => `There is no simple type ${text}${this.suggestType(name)}`, start);
    return operand;
  }

  /** From XPath 4.0: a cast to a choice type or a named one. */
  private castToAny(
    Construct: typeof Cast | typeof Castable,
    operand: Expression,
    type: ItemType,
    start: number,
  ): Expression {
    const allowsEmpty = this.accept("?");
    const targets = type.alternatives ?? [type];
    if (targets.every((target) => target instanceof AtomicType)) {
      return castToChoice(
        operand,
        targets,
        { allowsEmpty, isTest: Construct === Castable },
        this.site,
        this.locate(start),
      );
    }
    this.fault("XQST0052", () => `Nothing can be cast to ${type}, which is not a choice of atomic types`, start);
    return operand;
  }

  /** `ArrowExpr`. */
  private parseArrows(): Expression {
    const { depth } = this;
    const outer = this.beginChain();
    let expression = this.parseUnary();
    for (; this.accept("=>"); this.lengthenChain()) {
      const { kind, start } = this.token;
      if (kind !== "name" && !this.is("$") && !this.is("(")) throw this.unexpected('a function after "=>"');
      expression = this.placed(
        kind === "name" ? this.parseStaticCall([expression]) : this.parseDynamicCall(this.parsePrimary(), [expression]),
        start,
      );
    }
    this.depth = depth;
    this.endChain(outer);
    return expression;
  }

  /** `UnaryExpr` and `SimpleMapExpr`. */
  private parseUnary(): Expression {
    const { text, start } = this.token;
    if (text === "+" || text === "-") {
      this.next();
      this.deepen();
      const { dialect } = this.site;
      let operand = this.parseUnary();
      // In XPath 1.0 a union binds tighter than a sign.
      while (dialect.xpath1Grammar && this.accept("|")) {
        operand = this.placed(OPERATORS.get("|")!.build(operand, this.parseUnary(), this.site), start);
        this.lengthenChain();
      }
      return this.placed(new Unary(text, asNumber(operand, dialect), this.site), start);
    }
    const SimpleMap = this.site.expressions?.ForEach ?? ForEach;
    let expression = this.parsePath();
    for (; this.is("!"); this.lengthenChain()) {
      const { start } = this.next();
      expression = this.placed(new SimpleMap(expression, this.parsePath()), start);
    }
    return expression;
  }
}
