/** The parser of patterns (XSLT 5.5.2). */
import type { Expression } from "../expressions/expression.ts";
import { Filter, isPositional } from "../expressions/paths/filter.ts";
import type { StaticContext } from "../expressions/static_context.ts";
import type { Variable } from "../expressions/variable.ts";
import { Pattern } from "../instructions/rules/pattern.ts";
import { OverlapPattern, PathPattern, UnionPattern } from "../instructions/rules/patterns/combinations.ts";
import { FilteredPattern } from "../instructions/rules/patterns/filtered.ts";
import { ItemPattern, priorityOfType } from "../instructions/rules/patterns/item.ts";
import { SelectionPattern } from "../instructions/rules/patterns/selection.ts";
import { PATTERN_AXES, type PatternAxis, RootPattern, StepPattern } from "../instructions/rules/patterns/step.ts";
import type { NodeTerm, PatternTerm } from "../instructions/rules/patterns/term.ts";
import { dialectHint } from "../model/dialect.ts";
import { extended, XsltError } from "../model/error.ts";
import { FN_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { ELEMENT } from "../model/tree/columns.ts";
import { Kinds } from "../model/types/item_type.ts";
import { ANY_NODE, type NodeType } from "../model/types/node_type.ts";
import { ANY_ITEM } from "../model/types/sequence_type.ts";
import type { Locator } from "./lexer.ts";
import { Parser } from "./parser.ts";

/** The functions that a pattern may start with. */
const OUTER_FUNCTIONS = ["doc", "id", "element-with-id", "key", "root"];

/** The functions that a pattern may not call, with the error for each. */
const FORBIDDEN_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ["current-group", "XTSE1060"],
  ["current-grouping-key", "XTSE1070"],
  ["current-merge-group", "XTSE3470"],
  ["current-merge-key", "XTSE3500"],
]);

/** The keywords that start a type pattern without a `~`. */
const TYPE_KEYWORDS = ["type", "record", "map", "array"];

/** Each method's `isFirst` says whether it is at the start of the pattern, where a step may match a parentless node. */
class PatternParser extends Parser {
  /** In a mode with `typed="strict"` or `"lax"`, the first name of a path stands for its declaration (XSLT 6.6.3). */
  typed: "strict" | "lax" | undefined = undefined;
  private pathStart = -1;

  /** `Pattern30`, as its alternatives. */
  parseAlternatives(): PatternTerm[] {
    const alternatives: PatternTerm[] = [];
    if (this.is(".") && !this.site.version4) alternatives.push(this.parseItemPattern()!);
    else {
      do alternatives.push(
        ...(this.site.version4 && this.parseItemPattern() || this.parseOverlap(true)).alternatives,
      ); while (this.acceptUnion());
    }
    if (this.token.kind !== "end") throw this.unexpected("the end of the pattern");
    this.raiseFaults();
    return alternatives;
  }

  protected override parseStaticCall(leading: (Expression | undefined)[]): Expression {
    const { start } = this.token;
    const local = this.peekFunctionName();
    const code = FORBIDDEN_FUNCTIONS.get(local);
    if (code) this.fault(code, () => `A pattern cannot call ${local}()`, start);
    return super.parseStaticCall(leading);
  }

  /** The local name of the function that is called next, if it is in the standard namespace; otherwise "". */
  private peekFunctionName(): string {
    const { start } = this.token;
    const { uri, local } = this.parseName(FN_NAMESPACE);
    this.restartAt(start);
    return uri === FN_NAMESPACE ? local : "";
  }

  private acceptUnion(): boolean {
    return this.accept("|") || this.accept("union");
  }

  private parsePredicates(): Expression[] {
    const predicates: Expression[] = [];
    for (; this.is("["); this.deepen()) predicates.push(this.parsePredicate());
    return predicates;
  }

  /** `PredicatePattern` or `TypePattern`, if one comes next. */
  private parseItemPattern(): ItemPattern | undefined {
    if (this.accept(".")) {
      const predicates = this.parsePredicates();
      return new ItemPattern(ANY_ITEM, predicates, predicates.length > 0 ? 1 : -1);
    }
    const isKeyword = TYPE_KEYWORDS.includes(this.token.text) && this.peek().text === "(";
    if (!isKeyword && !this.accept("~")) return undefined;
    const isWrapped = this.acceptCall("type");
    const type = this.parseItemType();
    if (isWrapped) this.expect(")");
    const predicates = this.parsePredicates();
    return new ItemPattern(type, predicates, priorityOfType(type) + (predicates.length > 0 ? 0.5 : 0));
  }

  /** `IntersectExceptExprP`. */
  private parseOverlap(isFirst: boolean): NodeTerm {
    const { depth } = this;
    let term = this.parsePathPattern(isFirst);
    for (; this.is("intersect") || this.is("except"); this.deepen()) {
      const { text, start } = this.next();
      const overlap = new OverlapPattern(text as "intersect" | "except", term, this.parsePathPattern(isFirst));
      this.placed(overlap, start);
      term = overlap.isSeparable ? overlap : SelectionPattern.of(overlap, isFirst);
    }
    this.depth = depth;
    return term;
  }

  /** `PathExprP`. */
  private parsePathPattern(isFirst: boolean): NodeTerm {
    const { start } = this.token;
    let isRooted = this.is("/") || this.is("//");
    this.pathStart = start;
    let path = isRooted ? this.placed(new RootPattern(), start) : this.parseStart(isFirst);
    if (this.is("/") && path instanceof RootPattern && this.token.start === start) {
      const { kind, text } = this.peek();
      if (kind === "end" || text === "|" || text === ")") {
        this.next();
        return path;
      }
    }
    for (; this.is("/") || this.is("//"); this.deepen()) {
      const { text, start } = this.next();
      if (text === "//") {
        path = this.placed(new PathPattern(path, new StepPattern("descendant-or-self", ANY_NODE)), start);
      }
      if (isRooted) this.pathStart = this.token.start;
      isRooted = false;
      path = this.placed(new PathPattern(path, this.parseStepPattern(false)), start);
    }
    return path;
  }

  /** The first step of a path, which may be a variable or a call. */
  private parseStart(isFirst: boolean): NodeTerm {
    const { start, kind } = this.token;
    const isCall = kind === "name" && this.isPrimary;
    if (!isCall && !this.is("$")) return this.parseStepPattern(isFirst);
    if (isCall) this.checkOuterCall();
    const selection = this.parsePredicatesOf(this.parsePrimary());
    return this.placed(new SelectionPattern(selection), start);
  }

  private parsePredicatesOf(base: Expression): Expression {
    return this.parsePredicates().reduce((all, predicate) => new Filter(all, predicate).at(base.location), base);
  }

  /** `FunctionCallP`: reads ahead over a call, and returns to its start. */
  private checkOuterCall(): void {
    const { start } = this.token;
    const local = this.peekFunctionName();
    if (!OUTER_FUNCTIONS.includes(local)) throw this.unexpected(`a step, or a call of ${OUTER_FUNCTIONS.join(", ")}`);
    this.next();
    this.expect("(");
    if (local === "root") this.expect(")");
    else {
      this.parseList(")", () => {
        if (this.is("$")) return this.parseVariableName();
        if (["string", "integer", "decimal", "double"].includes(this.token.kind)) return this.next();
        throw this.unexpected("a literal or a variable");
      });
    }
    this.restartAt(start);
  }

  /** `StepExprP`. */
  private parseStepPattern(isFirst: boolean): NodeTerm {
    const { start } = this.token;
    let term = this.placed(this.is("(") ? this.parseParenthesized(isFirst) : this.parseAxisStep(isFirst), start);
    for (const predicate of this.parsePredicates()) {
      const isUpward = term.height === 0 || term.height === 1 || !isPositional(predicate);
      term = this.placed(new FilteredPattern(term, predicate), start);
      if (!isUpward) term = SelectionPattern.of(term, isFirst);
    }
    return term;
  }

  private parseParenthesized(isFirst: boolean): NodeTerm {
    this.expect("(");
    this.deepen();
    let term = this.parseOverlap(isFirst);
    for (; this.acceptUnion(); this.deepen()) {
      term = new UnionPattern(term, this.parseOverlap(isFirst)).at(term.location);
    }
    this.expect(")");
    return term;
  }

  private parseAxisStep(isFirst: boolean): NodeTerm {
    if (!isFirst && this.is(".")) return this.parseDotStep();
    if (this.isPrimary) throw this.unexpected("a step");
    const { start, text } = this.token;
    const isDocumentTest = text === "document-node" && this.isKindTest;
    const isName = !this.isKindTest;
    const { axis, test } = this.parseAxisAndTest();
    if (!(axis in PATTERN_AXES)) throw this.error("XTSE0340", `A pattern cannot use the ${axis} axis`, start);
    return new StepPattern(
      isFirst && isDocumentTest ? "self" : axis as PatternAxis,
      this.declared(test, start, isName),
    );
  }

  private parseDotStep(): NodeTerm {
    if (!this.site.dialect.dotSteps) throw extended(this.unexpected("a step"), dialectHint("saxon"));
    this.next();
    return new StepPattern("self", ANY_NODE);
  }

  private declared(test: NodeType, start: number, isName: boolean): NodeType {
    const { key, kinds } = test;
    if (!this.typed || !isName || start !== this.pathStart || kinds !== Kinds.ELEMENT || key === undefined) return test;
    const declared = this.site.schema?.declarationTest(ELEMENT, QName.fromKey(key));
    if (declared || this.typed === "lax") return declared ?? test;
    throw this.error("XTSE3105", `The mode has typed="strict", but no schema declares the element ${key}`, start);
  }
}

/** Parses a pattern. */
export function parsePattern(
  text: string,
  site: StaticContext & { takeCurrent(): Variable | undefined },
  locate: Locator,
  typed?: "strict" | "lax",
): Pattern {
  try {
    const alternatives = Object.assign(new PatternParser(text, site, locate), { typed }).parseAlternatives();
    return new Pattern(alternatives, text, site.takeCurrent()).at(locate(0));
  } catch (error) {
    if (!(error instanceof XsltError) || error.code !== "XPST0003") throw error;
    throw new XsltError("XTSE0340", error.description, { location: error });
  }
}
