/** Applies template rules as tasks: to open nodes, in a deep recursion, and in a run that waits. */
import { emit } from "../../expressions/resumable/output.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { count, itemAt, type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { isPlainRun, retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import type { TemplateArguments } from "../components/template.ts";
import { applyBuiltIn, baseUriOfCopy } from "./rule_application.ts";
import type { Rule } from "./rule.ts";
import type { RuleSet } from "./rule_set.ts";

type Args = TemplateArguments | undefined;

/** The best rule for the context item, among those that are eligible. A pattern may have to wait. */
export function findRule(
  rules: RuleSet,
  context: Context,
  isEligible?: (rule: Rule) => boolean,
): Task<Rule | undefined> {
  const item = context.item!;
  return retryAfterWaits(
    context.run,
    () => isEligible ? rules.findAmong(item, context, isEligible) : rules.find(item, context),
  );
}

/** Applies templates to the context item, in a context of its own. Returns a task only if it needs one. */
export function resumeRule(
  rules: RuleSet,
  context: Context,
  args: Args,
  out: Receiver,
  isTail = false,
): Task | undefined {
  const item = context.item!;
  if (context.run.waits) return findAndResume(rules, context, args, out, isTail);
  const rule = rules.find(item, context);
  if (item instanceof OpenNode || !isPlainRun(context.run)) {
    return resumeChosen(rules, rule, context, args, out, isTail);
  }
  if (rule) rule.template.invoke(rule.enter(context, args), out, true);
  else applyBuiltIn(rules, item, context, args, out);
}

function* findAndResume(rules: RuleSet, context: Context, args: Args, out: Receiver, isTail: boolean): Task {
  const task = resumeChosen(rules, yield* findRule(rules, context), context, args, out, isTail);
  if (task) yield* task;
}

/** Applies a rule, or else the built-in one, to the context item. */
export function resumeChosen(
  rules: RuleSet,
  rule: Rule | undefined,
  context: Context,
  args: Args,
  out: Receiver,
  isTail: boolean,
): Task | undefined {
  if (!rule) return resumeBuiltIn(rules, context, args, out);
  if (!isTail) return rule.template.resume(rule.enter(context, args), out, true);
  rule.template.invokeLater(rule.enter(context, args));
}

/** @param isTail Whether the rule for a lone item may be left for the caller of the running body to invoke. */
export function* resumeOnItems(
  rules: RuleSet,
  items: Sequence,
  context: Context,
  args: Args,
  out: Receiver,
  separator?: string,
  isTail = false,
): Task {
  for (let i = 0, size = count(items); i < size; i++) {
    if (separator !== undefined && i > 0) out.text(separator);
    const task = resumeRule(rules, context.at(itemAt(items, i)!, i + 1, size), args, out, isTail && size === 1);
    if (task) yield* task;
  }
}

function* resumeBuiltIn(rules: RuleSet, context: Context, args: Args, out: Receiver): Task {
  const item = context.item!;
  const { descends, copies, opensArrays } = rules.builtIn;
  context.run.budget.tick();
  if (item instanceof XdmNode && descends >> item.kind & 1) {
    return void (yield descend(rules, item, context, args, out));
  }
  if (item instanceof OpenNode && copies >> item.kind & 1) {
    if (out.collecting) applyBuiltIn(rules, yield* item.whole(), context, args, out);
    else yield* emit(item, context, out);
  } else if (item instanceof FunctionItem && item.members && opensArrays) {
    yield* resumeOnItems(rules, item.members.flatMap(toArray), context, args, out);
  } else applyBuiltIn(rules, item, context, args, out);
}

function* descend(rules: RuleSet, node: XdmNode, context: Context, args: Args, out: Receiver): Task {
  const { copiesParent: copies, visitsAttributes } = rules.builtIn;
  const isDocument = node.kind === DOCUMENT;
  if (copies && isDocument) out.startDocument(baseUriOfCopy(node, out));
  else if (copies) out.startElement(node.name, node.namespaces, true, baseUriOfCopy(node, out));
  if (copies) rules.properties.typing?.opened(out, node.kind);
  if (visitsAttributes) yield* resumeOnItems(rules, node.attributes(), context, args, out);
  let position = 0;
  if (!(node instanceof OpenNode)) yield* resumeOnItems(rules, node.children(), context, args, out);
  else {
    yield* node.readChildren(ANY_NODE, (child) => {
      position++;
      return resumeRule(rules, context.at(child, position, 0), args, out);
    });
  }
  if (copies && isDocument) out.endDocument();
  else if (copies) out.endElement();
}
