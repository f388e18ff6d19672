import type { XsltError } from "../model/error.ts";
import type { ItemType } from "../model/types/item_type.ts";
import { ANY_ITEM } from "../model/types/sequence_type.ts";
import { type Frame, NO_FRAME } from "../dynamic_context/context.ts";
import { coerce } from "./conversion/type_check.ts";
import { TypedAtomize } from "./conversion/typed_atomize.ts";
import type { Expression, TypeChecker } from "./expression.ts";
import { layOutFrame } from "./frame_layout.ts";
import type { Requirement } from "./operand.ts";
import type { Variable } from "./variable.ts";

/** @internal What a {@linkcode Body} needs from an optimizer. */
export interface BodyOptimizer {
  /** Replaces `body.expression`, which is type-checked, by a better one with the same meaning. */
  optimizeBody(body: Body): void;
}

/** The settings of the passes over a body. */
export interface Analysis {
  readonly optimizer?: BodyOptimizer;
  /** Whether the nodes that the body meets may have been validated. */
  readonly isTyped?: boolean;
  readonly onWarning?: (warning: XsltError) => void;
}

/** What surrounds a body's expression. */
export interface BodyOptions {
  /** The variables that the caller puts in the frame: they get the slots from 0 up, in this order. */
  readonly parameters?: readonly Variable[];
  /** The static type of the context item. */
  readonly focus?: ItemType;
  /** What the result is converted to. */
  readonly required?: Requirement;
  /** Whether the caller runs the `Run.tailCall` that the body may leave. */
  readonly tailCalls?: boolean;
}

/**
 * An expression with a frame of its own: a template, a function, a global variable, a pattern, a whole XPath.
 *
 * @internal
 */
export class Body {
  /** The number of slots, once prepared. */
  frameSize = 0;
  private stage: "new" | "checked" | "prepared" = "new";

  constructor(
    public expression: Expression,
    private readonly analysis: Analysis = {},
    readonly options: BodyOptions = {},
  ) {}

  /** Runs the passes that infer types and can warn, unless they have run. */
  check(): this {
    if (this.stage !== "new") return this;
    this.stage = "checked";
    const { focus = ANY_ITEM, required } = this.options;
    const checker: TypeChecker = {
      coerce: (expression, requirement) => coerce(expression, requirement, checker),
      atomized: (expression, keepsText) =>
        this.analysis.isTyped ? TypedAtomize.around(expression, keepsText) : expression,
      warn: (warning) => this.analysis.onWarning?.(warning),
    };
    const checked = this.expression.simplify().typeCheck(checker, focus);
    this.expression = required ? checker.coerce(checked, required) : checked;
    return this;
  }

  /** Runs all the passes, unless they have run, and returns the expression, ready to be elaborated. */
  prepare(): Expression {
    if (this.stage !== "prepared") this.runPasses();
    return this.expression;
  }

  private runPasses(): void {
    this.check().stage = "prepared";
    this.analysis.optimizer?.optimizeBody(this);
    this.frameSize = layOutFrame(this.expression, this.options.parameters ?? []);
    if (this.options.tailCalls) this.expression.markTailPosition();
  }

  /** A frame for one evaluation of the prepared body. */
  newFrame(): Frame {
    return this.frameSize === 0 ? NO_FRAME : new Array(this.frameSize);
  }
}
