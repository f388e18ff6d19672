import type { Expression } from "../expressions/expression.ts";
import { AxisStep, principalKind, Reversed } from "../expressions/paths/axis_step.ts";
import { Filter } from "../expressions/paths/filter.ts";
import { Path } from "../expressions/paths/path.ts";
import { Root } from "../expressions/paths/root.ts";
import { didYouMean } from "../model/suggestion.ts";
import { AXES, type Axis, isAxis, isReverse } from "../model/tree/axes.ts";
import { Kinds } from "../model/types/item_type.ts";
import { ANY_NODE, NodeType } from "../model/types/node_type.ts";
import { PrimaryParser } from "./primary_parser.ts";

/** The symbols that can start a step, and so keep a leading `/` from standing alone. */
const STEP_SYMBOLS = new Set(["*", "@", ".", "..", "$", "(", "[", "?"]);

/** The layer of the parser for paths (XPath 3.1 section 3.3). */
export abstract class PathParser extends PrimaryParser {
  /** `PathExpr`. */
  parsePath(): Expression {
    if (this.is("/")) {
      const { kind, text } = this.peek();
      const standsAlone = kind === "end" || (kind === "symbol" && !STEP_SYMBOLS.has(text));
      if (standsAlone) return this.placed(new Root(), this.next().start);
    }
    const outer = this.beginChain();
    const isRooted = this.is("/") || this.is("//");
    let path = isRooted ? this.placed(new Root(), this.token.start) : this.parseStep();
    while (this.is("/") || this.is("//")) {
      const { text, start } = this.next();
      this.lengthenChain();
      if (text === "//") path = this.placed(new Path(path, new AxisStep("descendant-or-self", ANY_NODE)), start);
      path = this.placed(new Path(path, this.parseStep()), start);
    }
    this.endChain(outer);
    return path;
  }

  /** `StepExpr`. */
  private parseStep(): Expression {
    if (this.isPrimary) return this.parsePostfix();
    const outer = this.beginChain();
    const { start } = this.token;
    const { axis, test } = this.parseAxisAndTest();
    const backwards = this.is("[") && isReverse(axis) && axis !== "parent";
    let step: Expression = this.placed(new AxisStep(axis, test, backwards), start);
    for (; this.is("["); this.lengthenChain()) step = this.placed(new Filter(step, this.parsePredicate()), start);
    this.endChain(outer);
    return backwards ? this.placed(new Reversed(step), start) : step;
  }

  /** An axis step up to its predicates, in full or abbreviated. */
  parseAxisAndTest(): { axis: Axis; test: NodeType } {
    if (this.accept("..")) return { axis: "parent", test: ANY_NODE };
    const axis = this.parseAxis();
    if (this.isKindTest) return { axis, test: this.parseKindTest() };
    const kinds = principalKind(axis);
    const name = this.parseNameTest(kinds === Kinds.ELEMENT ? this.site.defaultElementNamespace : "");
    return { axis, test: new NodeType(kinds, name) };
  }

  private parseAxis(): Axis {
    if (this.accept("@")) return "attribute";
    const { text, kind } = this.token;
    if (this.isKindTest) {
      return text.endsWith("attribute") ? "attribute" : text === "namespace-node" ? "namespace" : "child";
    }
    if (kind !== "name" || this.peek().text !== "::") return "child";
    if (!isAxis(text)) throw this.error("XPST0003", `There is no axis "${text}"${didYouMean(text, AXES)}`);
    this.next();
    this.next();
    return text;
  }
}
