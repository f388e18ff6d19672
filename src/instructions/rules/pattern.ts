import type { Body } from "../../expressions/body.ts";
import { type Evaluator, Expression, type Rewriter } from "../../expressions/expression.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import type { Role } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import { juteCode, XsltError } from "../../model/error.ts";
import { JUTE_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Item } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { ONE_BOOLEAN, type SequenceType, unionOf } from "../../model/types/sequence_type.ts";
import { Context } from "../../dynamic_context/context.ts";
import { type Matcher, NodeTerm, type PatternTerm, SUBPATTERN } from "./patterns/term.ts";

export type { Matcher };

/**
 * Whether an error must not be treated as a failure to match: a circularity (XSLT 5.5.4), a static error that the
 * `lazy` option put off, or an exceeded limit.
 */
function isFatal({ code }: XsltError): boolean {
  return /^(XTDE0640|XTDE3400|XTSE|XPST)/.test(code) || code.startsWith(`Q{${JUTE_NAMESPACE}}`);
}

const patternsWarnedOf = (): Set<Pattern> => new Set();

/** A pattern (XSLT 5.5). As an expression, it tells whether the context item matches. No pass replaces it. */
export class Pattern extends Expression {
  /** @internal Made by the parser. `current` is what `current()` reads, if the pattern calls it. */
  constructor(
    alternatives: readonly PatternTerm[],
    private readonly text: string,
    private readonly current?: Variable,
  ) {
    super();
    for (const term of alternatives) this.operand(term, SUBPATTERN);
  }

  /** @internal The operands of a top-level union, or else the whole. */
  get alternatives(): readonly PatternTerm[] {
    return this.operands().map(({ expression }) => expression as PatternTerm);
  }

  /** A type that every matching item has. */
  get itemType(): ItemType {
    return this.alternatives.map(({ itemType }) => itemType).reduce(unionOf);
  }

  /** @internal Whether any XPath expression is in it. If none is, it needs no passes and cannot fail. */
  get hasExpressions(): boolean {
    return this.alternatives.some(({ hasExpressions }) => hasExpressions);
  }

  /** The variable for `current()`, if there is one. */
  override variables(): readonly Variable[] {
    return this.current ? [this.current] : [];
  }

  /** One boolean. */
  protected override inferType(): SequenceType {
    return ONE_BOOLEAN;
  }

  /** Optimises the predicates. */
  override optimize(rewriter: Rewriter, role?: Role): Expression {
    return super.optimize(rewriter, { ...role, fixed: true });
  }

  /** The pattern as written. */
  protected override label(): string {
    return `pattern ${this.text}`;
  }

  /** Tests the context item. */
  override elaborateItem(): Evaluator<Item> {
    const matches = this.matcher();
    return (context) => matches(context.requireItem(), context);
  }

  /** Elaborates to a test of items. It uses the local variables of the context that it is given, but not its focus. */
  matcher(): Matcher {
    const matchers = this.alternatives.map((term) => this.guarded(term));
    return matchers.length === 1 ? matchers[0] : (item, context) => {
      for (let i = 0; i < matchers.length; i++) if (matchers[i](item, context)) return true;
      return false;
    };
  }

  /**
   * @internal Elaborates a declaration's own pattern, or one of its alternatives, to a test with its own frame.
   * @param body The body whose expression is this pattern, if the pattern `hasExpressions`.
   */
  standaloneMatcher(body: Body | undefined, alternative?: PatternTerm): Matcher {
    body?.prepare();
    const matches = alternative ? this.guarded(alternative) : this.matcher();
    if (!body || body.frameSize === 0) return matches;
    return (item, context) => matches(item, new Context(context.run, body.newFrame(), context.state));
  }

  /** Binds `current()`, hides the XSLT state, and takes an error to mean that the item does not match. */
  private guarded(term: PatternTerm): Matcher {
    if (!term.hasExpressions) return term.matcher();
    // Most terms match rows, and are called here without the closure that takes an item.
    const matchesRow = term instanceof NodeTerm ? term.from(undefined) : undefined;
    const matches = matchesRow ? undefined : term.matcher();
    const slot = this.current?.slot ?? -1;
    const seesState = (term.dependencies & Depends.STATE) !== 0;
    return (item, context) => {
      if (slot >= 0) context.frame[slot] = item;
      try {
        const inner = seesState ? context.withState(context.state.cleared) : context;
        return matchesRow ? item instanceof XdmNode && matchesRow(item.tree, item.row, inner) : matches!(item, inner);
      } catch (error) {
        if (!(error instanceof XsltError) || isFatal(error)) throw error;
        this.warnOnce(error, context);
        return false;
      }
    };
  }

  /** Reports, once in a run, that an error made an item fail to match. */
  private warnOnce(cause: XsltError, { run }: Context): void {
    const warned = run.store(patternsWarnedOf);
    if (warned.has(this)) return;
    warned.add(this);
    const description = `An item does not match "${this.text}" because of ${cause.code}: ${cause.description}`;
    run.settings.onWarning?.(new XsltError(juteCode("pattern"), description, { location: this.location, cause }));
  }

  /** @internal */
  override flow(): NodeFlow {
    return { focus: { binds: this.current } };
  }
}

/** Elaborates a declaration's pattern, or one of its alternatives. */
export interface MatcherSource {
  /** @param part A term inside the pattern, to be matched in its place. */
  (part?: PatternTerm): Matcher;
  /** The pattern, prepared, and the terms of it that are meant. */
  parts(): { readonly pattern: Pattern; readonly terms: readonly PatternTerm[] };
}

/** Makes the function that elaborates a declaration's pattern, or one of its alternatives. */
export function matcherSource(
  pattern: Pattern,
  body: (() => Body) | undefined,
  alternative: PatternTerm | undefined,
): MatcherSource {
  return Object.assign((part = alternative) => pattern.standaloneMatcher(body?.(), part), {
    parts() {
      body?.().prepare();
      return { pattern, terms: alternative ? [alternative] : pattern.alternatives };
    },
  });
}
