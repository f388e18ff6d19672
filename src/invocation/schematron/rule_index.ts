import type { Matcher } from "../../instructions/rules/pattern.ts";
import type { ContextAlternative, SchematronPattern, SchematronRule } from "../../instructions/schematron/rule_book.ts";
import { KIND_MASK, NAME_SHIFT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { NodeType } from "../../model/types/node_type.ts";
import type { Context } from "../../dynamic_context/context.ts";

/** A rule whose context has matched a node. */
export interface Firing {
  readonly pattern: SchematronPattern;
  readonly rule: SchematronRule;
  readonly node: XdmNode;
}

/** One alternative of a rule's context, in its place among the others. */
class Candidate {
  /** The one name that its nodes have, if there is one. */
  readonly key: string | undefined;
  /** What matches a node at most once: the pattern, or in a group the rule. */
  readonly choice: object;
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

  matches(node: XdmNode, context: Context): boolean {
    const matcher = this.matcher ??= this.alternative.matcher();
    return matcher(node, context);
  }
}

/** The candidates for one kind of node, in the order of the schema: by name, and for the names that none mentions. */
class CandidatesOfKind {
  private readonly named = new Map<string, Candidate[]>();
  private readonly others: Candidate[] = [];

  add(candidate: Candidate): void {
    const { key } = candidate;
    if (key === undefined) {
      for (const list of [this.others, ...this.named.values()]) list.push(candidate);
    } else this.named.set(key, [...this.forName(key), candidate]);
  }

  forName(key: string): readonly Candidate[] {
    return this.named.get(key) ?? this.others;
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
          (this.byKind[kind] ??= new CandidatesOfKind()).add(candidate);
        }
      }
    }
  }

  /** The rules that fire on a node and all under it, in document order, and for one node in the order of the schema. */
  firings({ tree, row: top }: XdmNode, context: Context): Firing[] {
    const { tags, names } = tree;
    const firings: Firing[] = [];
    for (let row = top, end = tree.after(top); row < end; row++) {
      const tag = tags[row];
      const candidates = this.byKind[tag & KIND_MASK]?.forName(names[tag >>> NAME_SHIFT].key);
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
