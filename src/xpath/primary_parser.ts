import { ContextItem } from "../expressions/context_item.ts";
import { DynamicCall, PartialApplication } from "../expressions/control/dynamic_call.ts";
import { FunctionReference } from "../expressions/control/function_reference.ts";
import { InlineFunction } from "../expressions/control/inline_function.ts";
import { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { CurlyArray, SquareArray } from "../expressions/operators/array_constructor.ts";
import { Lookup } from "../expressions/operators/lookup.ts";
import { MapConstructor } from "../expressions/operators/map_constructor.ts";
import { Filter } from "../expressions/paths/filter.ts";
import type { FunctionDefinition } from "../expressions/static_context.ts";
import { Variable } from "../expressions/variable.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import { Decimal } from "../model/atomic/decimal.ts";
import { Double } from "../model/atomic/floating.ts";
import { integerOf } from "../model/atomic/numeric.ts";
import type { Dialect } from "../model/dialect.ts";
import { located, XsltError } from "../model/error.ts";
import { FN_NAMESPACE } from "../model/names/namespace_uris.ts";
import type { QName } from "../model/names/qname.ts";
import type { Item } from "../model/sequence.ts";
import { SequenceType } from "../model/types/sequence_type.ts";
import { stringOf, type Token } from "./lexer.ts";
import { KIND_TESTS, TypeParser } from "./type_parser.ts";
import { isDoubleInXPath1, xpath1Arguments } from "./xpath1.ts";

/** With the kind tests, the names that no function can be called by (XPath 3.1 appendix A.3). */
const RESERVED = new Set(["array", "empty-sequence", "function", "if", "item", "map", "switch", "typeswitch"]);

/** The arguments of a call, with undefined for each placeholder. */
type Arguments = (Expression | undefined)[];

function isComplete(args: Arguments): args is Expression[] {
  return !args.includes(undefined);
}

function literalValue(token: Token, dialect: Dialect): Item | undefined {
  const { kind, text } = token;
  if (kind === "string") return stringOf(token);
  if ((kind === "integer" || kind === "decimal") && isDoubleInXPath1(text, dialect)) return new Double(Number(text));
  if (kind === "integer") return text.length < 16 ? Number(text) : integerOf(BigInt(text));
  return kind === "decimal" ? Decimal.parse(text) : kind === "double" ? new Double(Number(text)) : undefined;
}

/** The layer of the parser for primary and postfix expressions (XPath 3.1 sections 3.1, 3.2 and 3.11). */
export abstract class PrimaryParser extends TypeParser {
  /** The variables that the expression itself has put in scope, innermost last. */
  protected readonly scope: Variable[] = [];

  /** `Expr`: one or more expressions with commas between them. */
  abstract parseExpression(): Expression;
  /** `ExprSingle`. */
  abstract parseSingle(): Expression;

  /** Gives an expression the location of an offset. */
  placed<T extends Expression>(expression: T, offset: number): T {
    return expression.location ? expression : expression.at(this.locate(offset));
  }

  /** Whether what comes next is a primary expression, as opposed to an axis step. */
  get isPrimary(): boolean {
    const { kind, text } = this.token;
    if (kind === "symbol") return text !== "@" && text !== ".." && text !== "*";
    if (kind !== "name") return kind !== "wildcard";
    const next = this.peek().text;
    return next === "("
      ? !KIND_TESTS.has(text)
      : next === "#" || (next === "{" && (text === "map" || text === "array"));
  }

  /** `PostfixExpr`. */
  parsePostfix(): Expression {
    const outer = this.beginChain();
    let expression = this.parsePrimary();
    for (;; this.lengthenChain()) {
      const { start } = this.token;
      if (this.is("[")) expression = new Filter(expression, this.parsePredicate());
      else if (this.is("(")) expression = this.parseDynamicCall(expression, []);
      else if (this.accept("?")) expression = new Lookup(expression, this.parseKeySpecifier());
      else break;
      this.placed(expression, start);
    }
    this.endChain(outer);
    return expression;
  }

  /** `Predicate`, with its brackets. */
  parsePredicate(): Expression {
    this.expect("[");
    const predicate = this.parseExpression();
    this.expect("]");
    return predicate;
  }

  /** `PrimaryExpr`. */
  parsePrimary(): Expression {
    const { start } = this.token;
    return this.placed(this.token.kind === "name" ? this.parseNamed() : this.parseUnnamed(), start);
  }

  private parseUnnamed(): Expression {
    const value = literalValue(this.token, this.site.dialect);
    if (value !== undefined) {
      this.next();
      return new Literal(value);
    }
    if (this.is("$")) return this.parseVariableReference();
    if (this.accept(".")) return new ContextItem();
    if (this.is("(")) return this.parseBetween("(", ")");
    if (this.accept("[")) return new SquareArray(this.parseList("]", () => this.parseSingle()));
    if (!this.is("?")) throw this.unexpected("an expression");
    return new Lookup(this.placed(new ContextItem(), this.next().start), this.parseKeySpecifier());
  }

  private parseNamed(): Expression {
    if (this.acceptCall("function")) return this.parseInlineFunction();
    const next = this.peek().text;
    if (next === "{" && this.accept("array")) return new CurlyArray(this.parseBetween("{", "}"));
    if (next === "{" && this.accept("map")) return this.parseMap();
    if (RESERVED.has(this.token.text) || KIND_TESTS.has(this.token.text)) {
      throw this.error("XPST0003", `"${this.token.text}" is reserved, and cannot be the name of a function`);
    }
    return next === "#" ? this.parseFunctionReference() : this.parseStaticCall([]);
  }

  /** An optional expression in parentheses or braces. */
  protected parseBetween(open: string, close: string): Expression {
    this.expect(open);
    const expression = this.is(close) ? new Literal() : this.parseExpression();
    this.expect(close);
    return expression;
  }

  /** `$name`, where a variable is declared or read. */
  protected parseVariableName(): QName {
    this.expect("$");
    return this.parseName("", "the name of a variable");
  }

  private parseVariableReference(): Expression {
    const { start } = this.token;
    const name = this.parseVariableName();
    const local = this.scope.findLast((variable) => variable.name.key === name.key);
    const reference = local ? new VariableReference(local) : this.site.variable(name);
    if (reference) return reference;
    const describe = (): string => `There is no variable $${name} in scope${this.suggestVariable(name)}`;
    return this.unresolved("XPST0008", name, describe, start);
  }

  /**
   * Returns the expression to use for a name that is not declared. That is an error, unless the static context supplies
   * a substitute.
   */
  private unresolved(code: string, name: QName, describe: () => string, offset: number): Expression {
    const standIn = this.site.unresolved?.(this.error(code, describe(), offset), name);
    if (!standIn || standIn instanceof XsltError) {
      this.fault(
        code,
        standIn ? () => standIn.description : describe,
        offset,
      );
    }
    return standIn instanceof Expression ? standIn : new Literal();
  }

  private suggestVariable(name: QName): string {
    const names = [...this.scope.map((variable) => variable.name), ...this.site.variableNames()];
    const minuend = names.find(({ key }) =>
      name.key.startsWith(`${key}-`) && /^\d*$/.test(name.key.slice(key.length + 1))
    );
    return minuend ? `. To subtract from $${minuend}, put a space before the "-"` : this.suggest(name, names, "");
  }

  /** What follows the `?` of a lookup; undefined for the wildcard. */
  private parseKeySpecifier(): Expression | undefined {
    const { kind, text, start } = this.token;
    if (kind === "integer" || text === "(") return this.parsePrimary();
    if (this.site.version4 && (kind === "string" || text === "$")) return this.parsePrimary();
    if ((kind !== "name" && kind !== "wildcard" && text !== "*") || text.startsWith("Q{")) {
      throw this.unexpected('a name, an integer, "(" or "*" after "?"');
    }
    // In `map { $m?a:b }` the key ends at the colon.
    const [key] = text.split(":");
    this.restartAt(start + key.length);
    return key === "*" ? undefined : new Literal(key);
  }

  private parseMap(): Expression {
    this.expect("{");
    const entries = this.parseList("}", () => {
      const key = this.parseSingle();
      this.expect(":");
      return { key, value: this.parseSingle() };
    });
    return new MapConstructor(entries, this.site.package ? "XTDE3365" : "XQDY0137");
  }

  private parseInlineFunction(): Expression {
    const { scope } = this;
    const outer = scope.length;
    const parseType = () => this.accept("as") ? this.parseSequenceType() : SequenceType.ANY;
    this.parseList(")", () => {
      const { start } = this.token;
      const name = this.parseVariableName();
      if (scope.some((variable, i) => i >= outer && variable.name.key === name.key)) {
        this.fault("XQST0039", () => `The function has two parameters named $${name}`, start);
      }
      scope.push(new Variable(name, parseType()));
    });
    const result = parseType();
    const { start } = this.token;
    const body = this.placed(this.parseBetween("{", "}"), start);
    return new InlineFunction(scope.splice(outer), result, body);
  }

  private parseArguments(leading: Arguments): Arguments {
    this.expect("(");
    const isPlaceholder = () => this.is("?") && (this.peek().text === "," || this.peek().text === ")");
    return leading.concat(this.parseList(")", () => isPlaceholder() ? void this.next() : this.parseSingle()));
  }

  /** The arguments of a call of the value of an expression. `leading` are those that an arrow supplies. */
  protected parseDynamicCall(callee: Expression, leading: Arguments): Expression {
    const args = this.parseArguments(leading);
    return isComplete(args) ? new DynamicCall(callee, args) : new PartialApplication(callee, args);
  }

  /** The name of a function and its arguments. */
  protected parseStaticCall(leading: Arguments): Expression {
    const { token } = this;
    const name = this.parseName(FN_NAMESPACE);
    const args = this.parseArguments(leading);
    const definition = this.findFunction(name, args.length, token);
    if (definition instanceof Expression) return definition;
    if (isComplete(args)) return definition.call(xpath1Arguments(definition, args, this.site), this.site);
    return new PartialApplication(new FunctionReference(definition, args.length, this.site), args);
  }

  private parseFunctionReference(): Expression {
    const { token } = this;
    const name = this.parseName(FN_NAMESPACE);
    this.expect("#");
    if (this.token.kind !== "integer") throw this.unexpected('the number of parameters after "#"');
    const arity = Number(this.next().text);
    const definition = this.findFunction(name, arity, token);
    if (definition instanceof Expression) return definition;
    try {
      return new FunctionReference(definition, arity, this.site);
    } catch (error) {
      throw located(error, this.locate(token.start));
    }
  }

  private findFunction(name: QName, arity: number, { text, start }: Token): FunctionDefinition | Expression {
    const { functions } = this.site;
    const definition = functions.find(name, arity);
    if (definition) return definition;
    return this.unresolved("XPST0017", name, () => {
      if (!functions.find(name)) {
        return `There is no function ${text}${this.suggest(name, functions.names(), FN_NAMESPACE)}`;
      }
      const arities = Array.from({ length: 10 }, (_, n) => n).filter((n) => functions.find(name, n));
      const allowed = arities.includes(9) ? `${arities[0]} or more` : arities.join(" or ");
      return `The function ${text} cannot take ${arity} argument${arity === 1 ? "" : "s"}${
        allowed && `: it takes ${allowed}`
      }`;
    }, start);
  }
}
