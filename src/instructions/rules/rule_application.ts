/**
 * Applies the template rules of a mode, the built-in ones included (XSLT 6.3 and 6.7). Each function takes a context
 * whose state is already the callee's, and which it may change: one context serves a whole loop.
 */
import { stringValue } from "../../model/accessors.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { appendTo, count, type Item, itemAt, type Sequence } from "../../model/sequence.ts";
import * as columns from "../../model/tree/columns.ts";
import { ATTRIBUTE, DOCUMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE, NODE_OF_KIND, type NodeType } from "../../model/types/node_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { TemplateArguments } from "../components/template.ts";
import type { Rule } from "./rule.ts";
import type { RuleSet } from "./rule_set.ts";

// These are read for each row. See "Constants in hot loops" in docs/architecture.md.
const ELEMENT = columns.ELEMENT;
const TEXT = columns.TEXT;

type Args = TemplateArguments | undefined;

/** Applies templates to each item, with a text node between their results if there is a separator. */
export function applyToItems(
  rules: RuleSet,
  items: Sequence,
  context: Context,
  args: Args,
  out: Receiver,
  separator?: string,
): void {
  const size = context.size = count(items);
  for (let i = 0; i < size; i++) {
    if (separator !== undefined && i > 0) out.text(separator);
    const item = context.item = itemAt(items, i)!;
    const rule = rules.find(item, context);
    context.position = i + 1;
    if (!rule) context.run.budget.tick();
    if (rule) rule.template.invoke(rule.enter(context, args), out, true);
    else applyBuiltIn(rules, item, context, args, out);
  }
}

/** Applies templates to those attributes and children of a node that pass a test, without listing them first. */
export function applyToContent(
  rules: RuleSet,
  { tree, row: parent }: XdmNode,
  test: NodeType,
  context: Context,
  args: Args,
  out: Receiver,
): void {
  const first = test.overlaps(Kinds.ATTRIBUTE) ? parent + 1 : tree.afterAttributes(parent);
  const end = test.kinds === Kinds.ATTRIBUTE ? tree.afterAttributes(parent) : tree.after(parent);
  const { tags } = tree;
  const { kinds, complete } = test;
  const isPlain = !out.collecting && tree.details?.escapingSwitches === undefined;
  // The nodes are counted only when a rule needs their number.
  let size = 0;
  for (let row = first, position = 0; row < end; row = tree.after(row)) {
    if (complete ? (kinds >> tree.kind(row) & 1) === 0 : !test.matchesRow(tree, row)) continue;
    position++;
    if (tags[row] === TEXT && appliesToText(rules, tree, row, isPlain, out)) continue;
    const node = context.item = new XdmNode(tree, row);
    const rule = rules.find(node, context);
    context.position = position;
    if (!rule) applyBuiltIn(rules, node, context, args, out);
    else if (!isDeadEnd(rule, tree, row) && !copyIfUnchanged(rules, node, context, out, rule)) {
      if (rule.template.needsSize) context.size = size ||= position + countSiblings(tree, tree.after(row), end, test);
      rule.template.invoke(rule.enter(context, args), out, true);
    }
  }
}

/** Whether a rule would only apply templates to the content of a node that plainly has none of the kinds it selects. */
function isDeadEnd({ shape: { passesOn } }: Rule, tree: Tree, row: number): boolean {
  if (passesOn === 0) return false;
  const size = tree.after(row) - row;
  return size === 1 || (size === 2 && (passesOn >> tree.kind(row + 1) & 1) === 0);
}

/**
 * Does what the rules do to a text node, if that takes no rule to be found and called. Returns whether it did.
 * @param isPlain Whether a copy of the node may simply be its text.
 */
function appliesToText(rules: RuleSet, tree: Tree, row: number, isPlain: boolean, out: Receiver): boolean {
  if (!isPlain || !rules.copiesText) return rules.skipsText;
  out.valueAt(tree, row);
  return true;
}

/** Applies the built-in rule to an item. It leaves the context as it is. */
export function applyBuiltIn(rules: RuleSet, item: Item, context: Context, args: Args, out: Receiver): void {
  const { builtIn } = rules;
  if (rules.properties.onNoMatch === "fail") throw rules.noMatch(item);
  if (item instanceof XdmNode) {
    const { kind } = item;
    if (builtIn.descends >> kind & 1) descend(rules, item, context.loop(0), args, out);
    else if (builtIn.writesText >> kind & 1) out.textOf(item);
    else if (builtIn.copies >> kind & 1) out.copy(item, baseUriOfCopy(item, out));
  } else if (builtIn.copies) out.item(item);
  else if (!(item instanceof FunctionItem)) {
    if (builtIn.writesText) out.text(stringValue(item));
  } else if (item.members && builtIn.opensArrays) {
    const members: Item[] = [];
    for (const member of item.members) appendTo(members, member);
    applyToItems(rules, members, context.loop(0), args, out);
  }
}

export function baseUriOfCopy(node: XdmNode, out: Receiver): string | undefined {
  return out.collecting ? baseUriOf(node) : undefined;
}

/** Copies an element at once if the rules would only copy it node by node. Returns whether it did. */
export function copyIfUnchanged(rules: RuleSet, node: XdmNode, { run }: Context, out: Receiver, rule?: Rule): boolean {
  const { tree, row } = node;
  if (rule && !rule.isIdentity) return false;
  if (node.kind !== ELEMENT || out.collecting || !rules.copiesWhole(tree, row)) return false;
  run.budget.spend(tree.ends[row] - row);
  out.copy(node);
  return true;
}

function countSiblings(tree: Tree, first: number, end: number, test: NodeType): number {
  let size = 0;
  for (let row = first; row < end; row = tree.after(row)) if (test.matchesRow(tree, row)) size++;
  return size;
}

/** The built-in rule for a document or element, and for all its descendants that it reaches, without recursion. */
function descend(rules: RuleSet, top: XdmNode, context: Context, args: Args, out: Receiver): void {
  const { tree } = top;
  const { typing } = rules.properties;
  const { copiesParent: copies, visitsAttributes } = rules.builtIn;
  const descends = rules.builtIn.descends & Kinds.ELEMENT;
  const hasPlainText = tree.details?.escapingSwitches === undefined;
  const copiesStretches = copies && hasPlainText && !typing && rules.copiesText;
  /** The position and size in each open ancestor. A size is 0 until a rule needs it. */
  const suspended: number[] = [];
  let opening: XdmNode | undefined = top;
  let parent = 0;
  let row = 0;
  let position = 0;
  let size = 0;
  for (;;) {
    if (opening !== undefined) {
      context.run.budget.tick();
      if (copies && opening.kind === DOCUMENT) out.startDocument(baseUriOfCopy(opening, out));
      else if (copies) out.startElement(opening.name, opening.namespaces, true, baseUriOfCopy(opening, out));
      if (copies) typing?.opened(out, opening.kind);
      parent = opening.row;
      row = tree.afterAttributes(parent);
      if (visitsAttributes && row > parent + 1) {
        applyToContent(rules, opening, NODE_OF_KIND[ATTRIBUTE], context, args, out);
      }
      position = 0;
      size = 0;
      opening = undefined;
    } else if (row < tree.ends[parent]) {
      const child = row;
      row = tree.after(child);
      position++;
      if (tree.tags[child] === TEXT && copiesStretches) {
        const last = out.stretch(tree, child, rules.firstChanged(tree, child, tree.ends[top.row], false));
        context.run.budget.spend(last - child);
        // The walk catches up: out of the elements that the stretch has ended, and into those that it has started.
        for (; last >= tree.ends[parent]; parent = tree.parents[parent]) {
          row = tree.ends[parent];
          size = suspended.pop()!;
          position = suspended.pop()!;
        }
        while (row <= last) {
          position++;
          if (row === last || tree.after(row) <= last) row = tree.after(row);
          else {
            suspended.push(position, size);
            parent = row;
            row = tree.afterAttributes(parent);
            position = size = 0;
          }
        }
        continue;
      }
      if (tree.tags[child] === TEXT && appliesToText(rules, tree, child, hasPlainText && !out.collecting, out)) {
        continue;
      }
      const node = context.item = new XdmNode(tree, child);
      const rule = rules.find(node, context);
      context.position = position;
      if (rule) {
        if (rule.template.needsSize) size ||= position + countSiblings(tree, row, tree.ends[parent], ANY_NODE);
        context.size = size;
        rule.template.invoke(rule.enter(context, args), out, true);
      } else if (copies && copyIfUnchanged(rules, node, context, out)) continue;
      else if (descends && node.kind === ELEMENT) {
        suspended.push(position, size);
        opening = node;
      } else applyBuiltIn(rules, node, context, args, out);
    } else {
      if (copies && tree.kind(parent) === DOCUMENT) out.endDocument();
      else if (copies) out.endElement();
      if (parent === top.row) return;
      parent = tree.parents[parent];
      size = suspended.pop()!;
      position = suspended.pop()!;
    }
  }
}
