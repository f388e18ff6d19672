import type { Body, BodyOptimizer } from "../expressions/body.ts";
import type { Expression, Rewriter } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import type { Role } from "../expressions/operand.ts";
import type { Location } from "../model/error.ts";
import { toValueComparison } from "./comparisons.ts";
import { foldConstants } from "./constant_folding.ts";
import { testForEmptyText } from "./empty_text.ts";
import { indexFilter } from "./joins/filter_indexing.ts";
import { indexLoop } from "./joins/indexed_loop.ts";
import { inlineFunction } from "./inlining.ts";
import { hoistInvariants } from "./invariants.ts";
import { lastOfUnion } from "./last_of_union.ts";
import { cacheStep, startFromParents } from "./cached_step.ts";
import { toNameSwitch } from "./name_switch.ts";
import { Promoted } from "./promotion.ts";
import { runningCount } from "./running_count.ts";
import { SharedBySiblings } from "./shared_by_siblings.ts";
import { removeSort } from "./sorts.ts";
import { toSwitch } from "./switch.ts";
import { skipTemporaryTree } from "./temporary_trees.ts";

/** One rewrite that fired. */
export interface Rewrite {
  /** The name of the method of {@linkcode Optimizer} that made it. */
  readonly name: string;
  /** The expression that it was applied to. */
  readonly before: Expression;
  /** What stands in its place now. */
  readonly after: Expression;
  /** Where the expression was written. */
  readonly location: Location | undefined;
}

/** The settings of an {@linkcode Optimizer}. */
export interface OptimizerOptions {
  /** Told of each rewrite that fires. */
  readonly trace?: (rewrite: Rewrite) => void;
}

/**
 * Rewrites expression trees to faster ones with the same meaning. Each rewrite is a method that returns the
 * replacement, or undefined to leave the expression alone; a subclass overrides one to change it or turn it off, and
 * overrides `rewrite` to add its own. No rewrite raises an error from a branch that is not taken, or moves one across a
 * `TryCatch`.
 */
export class Optimizer implements BodyOptimizer, Rewriter {
  /** Makes an optimizer, which can serve any number of compilations. */
  constructor(private readonly options: OptimizerOptions = {}) {}

  /** Optimises one template, function, global variable, pattern or whole XPath expression. */
  optimizeBody(body: Body): void {
    body.expression = hoistInvariants(body.expression.optimize(this), body.options.parameters ?? [], {
      promote: (expression) => this.traced("promoteToGlobal", expression, this.promoteToGlobal(expression)),
      share: (expression) => this.traced("shareWithSiblings", expression, this.shareWithSiblings(expression)),
      lift: (expression, reference) =>
        this.traced("liftInvariant", expression, this.liftInvariant(expression, reference)),
    });
  }

  /** Applies the first rewrite that fires to an expression whose operands are optimised already. */
  rewrite(expression: Expression, role: Role): Expression {
    if (expression instanceof Literal) return expression;
    return this.traced("foldConstants", expression, this.foldConstants(expression)) ??
      this.traced("inlineFunction", expression, this.inlineFunction(expression)) ??
      this.traced("testForEmptyText", expression, this.testForEmptyText(expression)) ??
      this.traced("toValueComparison", expression, this.toValueComparison(expression)) ??
      this.traced("toSwitch", expression, this.toSwitch(expression)) ??
      this.traced("indexFilter", expression, this.indexFilter(expression)) ??
      this.traced("indexLoop", expression, this.indexLoop(expression)) ??
      this.traced("shortenWalk", expression, this.shortenWalk(expression)) ??
      this.traced("removeSort", expression, this.removeSort(expression, role)) ??
      this.traced("skipTemporaryTree", expression, this.skipTemporaryTree(expression)) ??
      expression;
  }

  /** Computes now what depends only on literals, unless that fails, and drops the branches that cannot be taken. */
  protected foldConstants(expression: Expression): Expression | undefined {
    return foldConstants(expression);
  }

  /** Puts the body of a small stylesheet function that calls no other in place of a call. */
  protected inlineFunction(expression: Expression): Expression | undefined {
    return inlineFunction(expression);
  }

  /** Turns `string-length($text) > 0` and the like into a test that need not read the whole text. */
  protected testForEmptyText(expression: Expression): Expression | undefined {
    return testForEmptyText(expression);
  }

  /** Turns `=` into `eq`, and so on, where each side is one value of a type for which they agree. */
  protected toValueComparison(expression: Expression): Expression | undefined {
    return toValueComparison(expression);
  }

  /** Turns a choice that compares one value with many literals, or asks for many names of the context node, into a look-up. */
  protected toSwitch(expression: Expression): Expression | undefined {
    return toSwitch(expression) ?? toNameSwitch(expression);
  }

  /** Gives `items[key = value]` or `items[key < value]` an index, for when the same items are filtered again and again. */
  protected indexFilter(expression: Expression): Expression | undefined {
    return indexFilter(expression);
  }

  /** Gives an index to a loop whose body starts with such a comparison, and to `value = preceding::a/key`. */
  protected indexLoop(expression: Expression): Expression | undefined {
    return indexLoop(expression);
  }

  /** Avoids most of a walk along an axis, where only the number of its nodes or the node at one position is wanted. */
  protected shortenWalk(expression: Expression): Expression | undefined {
    return lastOfUnion(expression) ?? runningCount(expression) ?? cacheStep(expression) ?? startFromParents(expression);
  }

  /** Stops a path from sorting its nodes where its role says that their order does not matter. */
  protected removeSort(expression: Expression, role: Role): Expression | undefined {
    return removeSort(expression, role);
  }

  /** Writes the content of a variable straight to the output, where the variable is only ever copied there. */
  protected skipTemporaryTree(expression: Expression): Expression | undefined {
    return skipTemporaryTree(expression);
  }

  /** Makes an expression that reads no local variable keep its value for the run, or for each document if it reads `/`. */
  protected promoteToGlobal(expression: Expression): Expression | undefined {
    return new Promoted(expression);
  }

  /** Makes an expression that reads only the parent of the context node keep its value for the other children. */
  protected shareWithSiblings(expression: Expression): Expression | undefined {
    return new SharedBySiblings(expression);
  }

  /**
   * Takes an expression whose value is the same in every iteration out of a loop, by returning `reference`. That reads
   * a variable which is bound outside the loop and computed on first use.
   */
  protected liftInvariant(_expression: Expression, reference: Expression): Expression | undefined {
    return reference;
  }

  /** Reports a rewrite that fired, and gives its result the location of the original. */
  private traced(name: string, before: Expression, after: Expression | undefined): Expression | undefined {
    if (after) this.options.trace?.({ name, before, after, location: before.location });
    return after?.at(before.location);
  }
}
