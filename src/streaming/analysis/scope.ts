/** What the analysis of a construct knows about its surroundings. */
import type { Location } from "../../model/error.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { Variable } from "../../expressions/variable.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { ANY_ITEM } from "../../model/types/sequence_type.ts";
import { type Assessment, groundedAndMotionless } from "./assessment.ts";
import { Claim, type Claimant } from "./claims.ts";

/** What is gathered in the analysis of one construct that is declared streamable. */
export class Findings {
  /** The claims that must hold for this construct to be streamable. */
  readonly requiredClaims: Set<Claim> = new Set();
  /** The reason, if there is one, why the construct is not streamed although it satisfies the rules of section 19. */
  reasonNotToStream: string | undefined = undefined;
  /** The assessment of each instruction, by its location. */
  readonly instructions: Map<Location, Assessment> = new Map();
  /** The types of the variables that are bound inside it. */
  readonly types: Map<Variable, ItemType> = new Map();
  /** The variables that may hold streamed nodes: a streaming parameter, and those that stand for `current()`. */
  readonly streamed: Map<Variable, StreamedBinding> = new Map();

  /**
   * @param elements The locations of the elements of the stylesheet that it is made of. They tell `xsl:for-each` from
   * `!`, and a sequence constructor from a comma, which compile to the same classes and have different rules.
   */
  constructor(private readonly elements: { has(location: Location): boolean }) {}

  /** Whether an expression was written as XSLT, and not as XPath. */
  isInstruction({ location }: Expression): boolean {
    return location === undefined || this.elements.has(location);
  }

  /** Whether something is declared streamable. If so, the construct relies on that. */
  relyOn(claimant: Claimant): Claim | undefined {
    const claim = Claim.of(claimant);
    if (claim) this.requiredClaims.add(claim);
    return claim;
  }
}

/**
 * Streamed nodes that are bound to a variable or are the current group. They cannot be read from inside a construct
 * that is evaluated repeatedly.
 */
export interface StreamedBinding {
  readonly value: Assessment;
  /** The {@link AnalysisScope.depth} where they are bound. */
  readonly depth: number;
}

export interface AnalysisScope {
  readonly findings: Findings;
  /** The context posture and the context item type. */
  readonly focus: Assessment;
  /** The number of higher-order operands that enclose the expression. */
  readonly depth: number;
  /** The selection of the innermost `xsl:for-each-group`. */
  readonly group?: StreamedBinding;
  /** Whether it is in the body of a function item. */
  readonly isCaptured?: boolean;
  /** Whether the current mode is known to be streamable, as it is in a template rule. */
  readonly hasStreamableMode?: boolean;
  /**
   * Whether the content of the context node is still to be read (`"ahead"`) or has been read (`"behind"`). It is
   * undefined where `accumulator-after` cannot rely on either.
   */
  readonly content?: "ahead" | "behind";
}

/** The scope of a body whose context item is a streamed node. */
export function streamedScope(findings: Findings, type: ItemType): AnalysisScope {
  return { findings, focus: { posture: "striding", consumes: false, type }, depth: 0, content: "ahead" };
}

/** The scope of an operand that is evaluated for each item of a selection. */
export function focusedOn(selection: Assessment, scope: AnalysisScope, isInstruction = false): AnalysisScope {
  const content = !isInstruction ? undefined : selection.consumes ? "ahead" : scope.content;
  const focus = { posture: selection.posture, consumes: false, type: selection.type };
  return { ...scope, focus, depth: scope.depth + 1, content };
}

/** The scope of an operand whose context item, if it has one, is no streamed node. */
export function unfocused(scope: AnalysisScope): AnalysisScope {
  return focusedOn(groundedAndMotionless(ANY_ITEM), scope);
}
