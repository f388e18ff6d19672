import type { Evaluator } from "../../expressions/expression.ts";
import type { Matcher } from "../../instructions/rules/pattern.ts";
import type { ContextAlternative, SchematronPattern, SchematronRule } from "../../instructions/schematron/rule_book.ts";
import { rethrowUncatchable } from "../../model/error.ts";
import { intern } from "../../model/names/qname.ts";
import { KIND_MASK } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { NodeType } from "../../model/types/node_type.ts";
import { Context } from "../../dynamic_context/context.ts";

/** A rule whose context has matched a node. */
export interface Firing {
  readonly pattern: SchematronPattern;
  readonly rule: SchematronRule;
  readonly node: XdmNode;
}

/** One alternative of a rule's context, in its place among the others. */
class Candidate {
  /** The one name that its nodes have, if there is one. */
  declare private readonly key: string | undefined;
  /** What matches a node at most once: the pattern, or in a group the rule. */
  declare readonly choice: object;
  private nameTest: Evaluator<boolean> | undefined = undefined;
  private matcher: Matcher | undefined = undefined;

  constructor(
    readonly pattern: SchematronPattern,
    readonly rule: SchematronRule,
    readonly alternative: ContextAlternative,
  ) {
    const { itemType } = alternative;
    this.key = itemType instanceof NodeType ? itemType.key : undefined;
    this.choice = pattern.isGroup ? rule : pattern;
  }

  /** Whether a node of the same name might match. */
  allowsNameOf(node: XdmNode, { run, state }: Context): boolean {
    if (this.key !== undefined) return this.key === node.name.key;
    const body = this.alternative.nameTest?.();
    if (!body) return true;
    try {
      this.nameTest ??= body.prepare().elaborateBoolean();
      return this.nameTest(new Context(run, body.newFrame(), state, node));
    } catch (error) {
      // The matcher meets the same error, and warns of it.
      rethrowUncatchable(error);
      return true;
    }
  }

  matches(node: XdmNode, context: Context): boolean {
    const matcher = this.matcher ??= this.alternative.matcher();
    return matcher(node, context);
  }
}

const MOST_NAMES = 4096;

/** The candidates for one kind of node, in the order of the schema. Those for a name are found when it is first met. */
class CandidatesOfKind {
  readonly all: Candidate[] = [];
  private readonly byName = new Map<string, { readonly prefix: string; readonly candidates: readonly Candidate[] }>();

  forNode(tree: Tree, row: number, context: Context): readonly Candidate[] {
    const { key, prefix } = tree.name(row);
    const known = this.byName.get(key);
    if (known?.prefix === prefix) return known.candidates;
    const node = new XdmNode(tree, row);
    const candidates = this.all.filter((candidate) => candidate.allowsNameOf(node, context));
    if (this.byName.size >= MOST_NAMES) this.byName.clear();
    // A prefix may be a slice of a whole document, which it would keep alive.
    this.byName.set(key, { prefix: intern(prefix), candidates });
    return candidates;
  }
}

/** The rules of any number of patterns, indexed by node kind and name, so that one walk serves them all. */
export class RuleIndex {
  private readonly byKind: (CandidatesOfKind | undefined)[] = new Array(KIND_MASK + 1).fill(undefined);

  constructor(patterns: readonly SchematronPattern[]) {
    const candidates = patterns.flatMap((pattern) =>
      pattern.rules.flatMap((rule) => rule.alternatives.map((it) => new Candidate(pattern, rule, it)))
    );
    for (const candidate of candidates) {
      for (let kind = 0; kind < this.byKind.length; kind++) {
        if (candidate.alternative.itemType.overlaps(1 << kind)) {
          (this.byKind[kind] ??= new CandidatesOfKind()).all.push(candidate);
        }
      }
    }
  }

  /** The rules that fire on a node and all under it, in document order, and for one node in the order of the schema. */
  firings({ tree, row: top }: XdmNode, context: Context): Firing[] {
    const { tags } = tree;
    const firings: Firing[] = [];
    for (let row = top, end = tree.after(top); row < end; row++) {
      const candidates = this.byKind[tags[row] & KIND_MASK]?.forNode(tree, row, context);
      if (candidates === undefined || candidates.length === 0) continue;
      context.run.budget.tick();
      const node = new XdmNode(tree, row);
      let made: object | undefined;
      for (let i = 0; i < candidates.length; i++) {
        const candidate = candidates[i];
        if (candidate.choice === made || !candidate.matches(node, context)) continue;
        made = candidate.choice;
        firings.push({ pattern: candidate.pattern, rule: candidate.rule, node });
      }
    }
    return firings;
  }
}
