import { Depends } from "../../expressions/traits.ts";
import { describe } from "../../model/accessors.ts";
import { fail, XsltError } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Item } from "../../model/sequence.ts";
import { annotationOf } from "../../model/tree/annotations.ts";
import * as columns from "../../model/tree/columns.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import { whileProcessing } from "../../model/tree/item_in_hand.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { KIND_NAMES } from "../../model/types/node_type.ts";
import type { Target } from "../../dynamic_context/component.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { CurrentMode } from "../../dynamic_context/xslt_state.ts";
import { AttributeSieve, FEWEST_SIEVED } from "./attribute_sieve.ts";
import { BUILT_IN_RULES, type BuiltInRules } from "./built_in_rules.ts";
import type { Mode, ModeProperties, TemplateRule } from "./mode.ts";
import { copiesTextNode, Rule } from "./rule.ts";
import { areTied, conflictOver, watchForTies } from "./ties.ts";

// These are read for each row. See "Constants in hot loops" in docs/architecture.md.
const ELEMENT = columns.ELEMENT;
const KIND_MASK = columns.KIND_MASK;
const NAME_SHIFT = columns.NAME_SHIFT;
const TEXT = columns.TEXT;

function byPreference(a: TemplateRule, b: TemplateRule): number {
  return b.precedence - a.precedence || b.priority - a.priority || b.order - a.order;
}

const RECENT_NAMES = 64;

/** The rules for one kind of node, best first: for each name that a rule mentions, and for all other names. */
class Candidates {
  private readonly named = new Map<string, Rule[]>();
  readonly others: Rule[] = [];
  /** A direct-mapped cache of look-ups in `named`. A name's index in its tree, modulo the size, picks the entry. */
  private readonly recentKeys: string[] = [];
  private readonly recentRules: Rule[][] = [];

  constructor(rules: readonly Rule[]) {
    const { named, others } = this;
    for (const rule of rules) {
      if (rule.key === undefined) {
        others.push(rule);
        for (const list of named.values()) list.push(rule);
      } else {
        const list = named.get(rule.key);
        if (list) list.push(rule);
        else named.set(rule.key, [...others, rule]);
      }
    }
    for (let i = 0; named.size > 0 && i < RECENT_NAMES; i++) this.remember(i, "");
  }

  forName(names: readonly QName[], index: number): readonly Rule[] {
    if (this.recentKeys.length === 0) return this.others;
    const { key } = names[index];
    const place = index % RECENT_NAMES;
    if (this.recentKeys[place] !== key) this.remember(place, key);
    return this.recentRules[place];
  }

  private remember(place: number, key: string): void {
    this.recentKeys[place] = key;
    this.recentRules[place] = this.named.get(key) ?? this.others;
  }
}

const ruleSets = new WeakMap<Target<Mode>, RuleSet>();

/** All the rules of a mode in one stylesheet, whichever packages they come from, indexed by node kind and name. */
export class RuleSet implements CurrentMode {
  readonly properties: ModeProperties;
  declare readonly builtIn: BuiltInRules;
  /** All the rules, with the best first. */
  readonly rules: Rule[] = [];
  private knownToCopyText: boolean | undefined = undefined;
  private knownToSkipText: boolean | undefined = undefined;
  private knownToNeedSize: boolean | undefined = undefined;
  /**
   * The rows that `firstChanged` last found to be only copied, for each value of `trustsIdentity`. They are kept so that
   * the search is not repeated for each ancestor of the row that ended it.
   */
  private readonly searched = [{ tree: -1, from: 0, to: 0 }, { tree: -1, from: 0, to: 0 }];
  /** What messages call it. */
  declare readonly label: string;
  declare private readonly byKind: readonly Candidates[];
  declare private readonly forOtherItems: readonly Rule[];
  /** The sieve of each long list of candidates. */
  private readonly sieves = new Map<readonly Rule[], AttributeSieve<Rule>>();
  /** Whether there is more to choosing a rule than taking the first that matches. */
  declare private readonly hasChecks: boolean;

  private constructor(readonly target: Target<Mode>) {
    const { rules } = this;
    let layer = target;
    // The rules of a using package come before those of the package that it uses (XSLT 3.5.4).
    for (;;) {
      const { rules: own, commonRules, overridden } = layer.implementation;
      let previous: Rule | undefined;
      for (const rule of [...own, ...commonRules].sort(byPreference)) {
        const rank = previous?.declared.order === rule.order ? previous.rank : rules.length;
        previous = new Rule(rule, this, layer.linkage, rank);
        rules.push(previous);
      }
      if (!overridden) break;
      layer = layer.linkage.resolve(overridden);
    }
    const ofKinds = (kinds: number): Rule[] => rules.filter(({ declared }) => declared.itemType.overlaps(kinds));
    this.byKind = KIND_NAMES.map((_, kind) => new Candidates(ofKinds(1 << kind)));
    this.forOtherItems = ofKinds(Kinds.ITEM & ~Kinds.NODE);
    const { typed, failsOnMultipleMatch, warnsOnMultipleMatch, warnsOnNoMatch } = this.properties =
      layer.implementation.properties;
    this.hasChecks = (typed !== undefined && (typed !== false || this.properties.typing !== undefined)) ||
      failsOnMultipleMatch || warnsOnMultipleMatch || warnsOnNoMatch || this.properties.isTraced === true;
    if (this.properties.warnsOfTies && warnsOnMultipleMatch === undefined && !failsOnMultipleMatch) watchForTies(rules);
    this.builtIn = BUILT_IN_RULES[this.properties.onNoMatch];
    this.label = `the ${target.implementation.label}`;
  }

  /** The rules of a mode, gathered on first use. */
  static of(target: Target<Mode>): RuleSet {
    let set = ruleSets.get(target);
    if (!set) {
      set = new RuleSet(target);
      ruleSets.set(target, set);
    }
    return set;
  }

  /** Whether all that happens to any text node is that it is copied, by the built-in rule or an identity rule. */
  get copiesText(): boolean {
    return this.knownToCopyText ??= !this.hasChecks && this.isTextCopied(this.byKind[TEXT].others.at(0));
  }

  /** Whether nothing happens to any text node: the built-in rule skips it, or an empty rule hides it. */
  get skipsText(): boolean {
    return this.knownToSkipText ??= !this.hasChecks && this.isTextSkipped(this.byKind[TEXT].others.at(0));
  }

  /** Whether a rule may ask how many items were selected. */
  get mayNeedSize(): boolean {
    return this.knownToNeedSize ??= !this.properties.streamable &&
      this.rules.some(({ template }) => template.body().expression.dependencies & Depends.SIZE);
  }

  /** Whether applying the rules to an element, inside another node, amounts to a deep copy. */
  copiesWhole(tree: Tree, top: number): boolean {
    return this.firstChanged(tree, top, tree.ends[top], true) === tree.ends[top];
  }

  /**
   * The first row from `from` on to which the rules may do something else than copy it shallowly, or `end`.
   * @param trustsIdentity Whether an identity rule counts as copying, and not only the built-in rule.
   */
  firstChanged(tree: Tree, from: number, end: number, trustsIdentity: boolean): number {
    if (this.hasChecks || tree.annotations || tree.details?.escapingSwitches) return from;
    const { tags, parents, starts, names, serial } = tree;
    const searched = this.searched[trustsIdentity ? 1 : 0];
    const isKnown = serial === searched.tree && searched.from <= from && from <= searched.to;
    const { copiesText } = this;
    const copiesByDefault = this.properties.onNoMatch === "shallow-copy" && !this.properties.typing;
    let row = isKnown ? searched.to : from;
    for (; row < end; row++) {
      const tag = tags[row];
      const kind = tag & KIND_MASK;
      if (kind === TEXT && copiesText) continue;
      // A shallow copy gets back the namespaces that its original undeclares, and a deep one does not.
      if (kind === ELEMENT && row > from && starts[row] !== starts[parents[row]]) break;
      const rules = this.byKind[kind].forName(names, tag >>> NAME_SHIFT);
      if (!(rules.length > 0 ? trustsIdentity && rules[0].isIdentity : copiesByDefault)) break;
      if (rules.length > 0 && rules[0].shape.copiesAttributes) row = tree.afterAttributes(row) - 1;
    }
    searched.tree = serial;
    searched.from = from;
    searched.to = row;
    return Math.min(row, end);
  }

  private isTextCopied(best: Rule | undefined): boolean {
    if (best === undefined) return ["text-only-copy", "shallow-copy"].includes(this.properties.onNoMatch);
    return best.isCertain && copiesTextNode(best.template.body().prepare());
  }

  private isTextSkipped(best: Rule | undefined): boolean {
    return best ? best.isCertain && best.template.isEmpty : this.properties.onNoMatch.endsWith("-skip");
  }

  /** The best rule for an item (XSLT 6.4), or undefined if the built-in one applies. */
  find(item: Item, context: Context): Rule | undefined {
    if (this.hasChecks) return this.findAmong(item, context, () => true);
    let rules = this.candidates(item);
    if (rules.length >= FEWEST_SIEVED) rules = this.sieveOf(rules).rulesFor(item, context);
    for (let i = 0; i < rules.length; i++) if (rules[i].matches(item, context)) return rules[i];
    return undefined;
  }

  /** The best rule for an item among the eligible ones. It also makes the checks that the mode's properties ask for. */
  findAmong(item: Item, context: Context, isEligible: (rule: Rule) => boolean): Rule | undefined {
    const { typed, failsOnMultipleMatch, warnsOnMultipleMatch, warnsOnNoMatch } = this.properties;
    if (typed !== undefined && item instanceof XdmNode && (item.kind === ELEMENT || item.kind === ATTRIBUTE)) {
      const isTyped = annotationOf(item) !== undefined;
      const subject = `can be processed in ${this.label}, and ${describe(item)}`;
      if (typed && !isTyped) fail("XTTE3100", `Only typed nodes ${subject} is untyped. Validate the source`);
      if (!typed && isTyped) fail("XTTE3110", `Only untyped nodes ${subject} has a type`);
    }
    const rules = this.candidates(item);
    const best = rules.find((rule) => isEligible(rule) && rule.matches(item, context));
    if (!best) {
      if (warnsOnNoMatch) context.run.settings.onWarning?.(this.noMatch(item));
    } else if (failsOnMultipleMatch || warnsOnMultipleMatch) {
      const rival = rules.find((rule) => rule.rank > best.rank && areTied(rule, best) && rule.matches(item, context));
      if (rival && failsOnMultipleMatch) throw conflictOver(item, best, rival);
      if (rival) context.run.settings.onWarning?.(conflictOver(item, best, rival));
    }
    if (this.properties.isTraced) {
      context.run.settings.tracer?.choose({ mode: this, item, winner: best, isEligible, context });
    }
    return best;
  }

  /** The error or warning that no rule matches. */
  noMatch(item: Item): XsltError {
    const description = `No template rule in ${this.label} matches ${describe(item)}`;
    return whileProcessing(new XsltError("XTDE0555", description), item);
  }

  private sieveOf(rules: readonly Rule[]): AttributeSieve<Rule> {
    let sieve = this.sieves.get(rules);
    if (!sieve) {
      sieve = new AttributeSieve(rules);
      this.sieves.set(rules, sieve);
    }
    return sieve;
  }

  private candidates(item: Item): readonly Rule[] {
    if (!(item instanceof XdmNode)) return this.forOtherItems;
    const { tree } = item;
    const tag = tree.tags[item.row];
    return this.byKind[tag & KIND_MASK].forName(tree.names, tag >>> NAME_SHIFT);
  }
}
