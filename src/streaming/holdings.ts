/**
 * What a streamed run holds that grows with its source, where that is a long list of small records. It asks the
 * executor how it would evaluate each construct, so it is about the tree that runs. No result depends on it.
 */
import type { FlowAnalysis, NodesByRule, Visit } from "./flow/analysis.ts";
import { admits, elementNameOf, expectedOutermost, mayTakeOutermost, takesOutermost } from "./flow/outermost.ts";
import { NO_MODE } from "./flow/units.ts";
import { FlowWalker } from "./flow/walker.ts";
import { obstacleTo } from "./unstreamable.ts";
import type { QName } from "../model/names/qname.ts";
import { type ItemType, Kinds } from "../model/types/item_type.ts";
import { ANY_NODE } from "../model/types/node_type.ts";
import type { Body } from "../expressions/body.ts";
import type { Expression } from "../expressions/expression.ts";
import { Instruction } from "../expressions/instruction.ts";
import { type LoadedDocuments, type NodeStep, type NodeUse, useOf } from "../expressions/node_flow.ts";
import type { Operand } from "../expressions/operand.ts";
import { Depends, Nodes } from "../expressions/traits.ts";
import type { RuleSet } from "../instructions/rules/rule_set.ts";
import { needsOf } from "../expressions/resumable/needs.ts";
import { elaborationOf, type StreamingPlan } from "../expressions/resumable/resumable.ts";
import { type StreamRoot, Use } from "../expressions/resumable/stream_traits.ts";
import type { Linkage } from "../dynamic_context/component.ts";
import type { Location } from "../model/error.ts";

/** The ways in which a value may be large, one bit each. */
const Large = {
  /** The open document node, or its open outermost element. */
  DOCUMENT: 1,
  OUTERMOST: 2,
  OPEN: 3,
  /** Nodes from all over the source, each of which keeps its segment in memory. */
  RECORDS: 4,
  /** As many other items, which are made one by one. */
  VALUES: 8,
  /** The results of an instruction, which cost no memory as long as they are pushed to a receiver. */
  OUTPUT: 16,
  LONG: 28,
  /** Elements that may be inside one another. The outermost may be among them, and with an `OPEN` bit it is. */
  NESTED: 32,
} as const;

/** Something that a run holds. */
export interface Holding {
  /** What the code does, such as "sorts a selection". */
  readonly what: string;
  readonly location: Location | undefined;
  /** Whether it costs about as much memory as not streaming would. */
  readonly isWasteful: boolean;
}

/** What is taken to be true of the run. */
export interface Supposition {
  /** The name of the outermost element. */
  readonly outermost?: QName;
  /** Whether to count the rules that match it only if a predicate holds. */
  readonly isCautious?: boolean;
}

class Holdings implements FlowAnalysis<number> {
  readonly none = 0;
  readonly globalFocus = 0;
  readonly accumulated = 0;
  readonly foreign = 0;
  readonly walker: FlowWalker<number> = new FlowWalker(this);
  readonly found: Map<string, Holding> = new Map();
  /** The names that steps ask the outermost element for, and those that rules may match it by. */
  readonly asked: QName[] = [];
  readonly matchable: Map<string, QName> = new Map();

  constructor(private readonly supposed: Supposition) {}

  join(known: number, added: number): number {
    return known | added;
  }

  narrow(_site: object, large: number, type: ItemType): number {
    if (!type.overlaps(Kinds.DOCUMENT)) large &= ~Large.DOCUMENT;
    const { outermost } = this.supposed;
    return (outermost ? admits(type, outermost) : type.overlaps(Kinds.ELEMENT)) ? large : large & ~Large.OUTERMOST;
  }

  itemOf(focus: number): number {
    return focus & ~Large.LONG;
  }

  step(site: object, origins: number, { axis, test = ANY_NODE }: NodeStep): number {
    if (axis === "self") return this.narrow(site, origins, test);
    if (axis === "root") return origins & Large.DOCUMENT;
    if (axis !== "child") {
      const self = axis === "descendant-or-self" && !elementNameOf(test)
        ? this.narrow(site, origins & Large.OPEN, test)
        : 0;
      return axis.startsWith("descendant") ? searched(origins, test) | (self && self | Large.NESTED) : 0;
    }
    const name = elementNameOf(test);
    if (name && origins & Large.DOCUMENT) this.asked.push(name);
    return (origins & Large.DOCUMENT ? this.narrow(site, Large.OUTERMOST, test) : 0) |
      (origins & Large.OUTERMOST ? Large.RECORDS : 0);
  }

  load({ isStreamed }: LoadedDocuments): number {
    return isStreamed ? Large.DOCUMENT : 0;
  }

  use(): void {}

  runUnknown(): void {}

  test(): number {
    return 0;
  }

  chooseRules({ rules }: RuleSet, selected: number, passedOn: number): NodesByRule<number> {
    const { outermost, isCautious } = this.supposed;
    let left = selected & Large.OPEN;
    let isTaken = 0;
    const matched = rules.map((rule) => {
      const { itemType } = rule.declared;
      const name = elementNameOf(itemType);
      if (name && left & Large.OUTERMOST && mayTakeOutermost(rule, name)) this.matchable.set(name.key, name);
      const taken = (rule.isCertain && itemType.overlaps(Kinds.DOCUMENT) ? Large.DOCUMENT : 0) |
        (takesOutermost(rule, outermost) ? Large.OUTERMOST : 0);
      const focus = left & (taken | (isCautious && mayTakeOutermost(rule, outermost) ? Large.OUTERMOST : 0));
      // A rule that has passed a node on hands it to the next one that is sure to take it.
      left &= ~taken | passedOn & ~isTaken;
      isTaken |= taken;
      return focus || undefined;
    });
    return { matched, unmatched: left };
  }

  shortCut(expression: Expression, focus: number): number | undefined {
    const { uses } = needsOf(expression);
    const isOpen = this.openRoots(focus);
    if (focus & Large.NESTED && (uses.get("focus") ?? 0) & Use.READS) {
      this.note(NESTING, (focus & Large.OPEN) !== 0, expression);
    }
    if (![...uses.keys()].some(isOpen)) {
      return expression.dependencies & (Depends.CALLS | Depends.WAITS) ? undefined : 0;
    }
    const { way } = elaborationOf(expression).plan(isOpen, (focus & Large.DOCUMENT) !== 0);
    if (way === "scan") {
      return expression.properties & Nodes.PEERS ? Large.RECORDS : searched(focus, expression.type.item);
    }
    if (way !== "whole") return undefined;
    const readers = needsOf(expression).byOperand.filter((each) => [...each.keys()].some(isOpen));
    this.note(readers.length > 0 ? "goes down into the source more than once" : WHOLE, true, expression);
    return 0;
  }

  finish(returned: number, visit: Visit<number>): number {
    const { expression, flow, focus, values } = visit;
    const { type, dependencies } = expression;
    const isOpen = this.openRoots(focus);
    const isStreaming = [...needsOf(expression).uses.keys()].some(isOpen);
    const plan = isStreaming ? elaborationOf(expression).plan(isOpen, (focus & Large.DOCUMENT) !== 0) : undefined;
    /** Whether the construct does some work for each of many items, and the large values that it has held. */
    let isLong = false;
    let held = 0;
    let origins = 0;
    expression.operands().forEach((operand, i) => {
      const use = useOf(operand, flow);
      // What is found from each of many origins is as long as they are.
      const isForEach = use.retains && operand.role.newFocus && operand.expression.type.item.overlaps(Kinds.NODE);
      const large = values[i] | (isForEach ? origins & Large.RECORDS : 0);
      if (operand.role.setsFocus) origins = large;
      const what = large & (Large.OPEN | Large.LONG) ? retention(operand, use, large, expression, plan) : undefined;
      if (large & Large.NESTED && (use.reads || use.buildsEach || flow.calls)) {
        this.note(NESTING, (large & Large.OPEN) !== 0, expression);
      }
      if (large & Large.LONG && use.retainsSome) this.note(use.retainsSome, false, expression);
      if (what) {
        this.note(what, (large & (Large.OPEN | Large.RECORDS)) !== 0 || what === LATER_BRANCH, expression);
        held |= large;
      } else if (expression instanceof Instruction) isLong ||= large !== 0 && (use.reads || !(large & Large.OPEN));
      else isLong ||= (large & Large.LONG) !== 0 && Boolean(use.reads || use.binds || operand.role.setsFocus);
    });
    const result = this.narrow(expression, returned & ~held, type.item);
    if (expression instanceof Instruction && !expression.streamTraits().concatenates) {
      const appliesToOpen = flow.calls && flow.calls.kind !== "component" &&
        values.reduce(this.join, focus) & Large.OPEN;
      const isPushed = (isLong || appliesToOpen || result & Large.LONG) && type.item.overlaps(Kinds.ITEM);
      return result & ~Large.LONG | (isPushed ? Large.OUTPUT : 0);
    }
    if (!type.allowsMany) return result & ~(Large.RECORDS | Large.VALUES);
    const givesRecords = type.item.overlaps(Kinds.NODE) && !(dependencies & Depends.NEW_NODES);
    return result | (!isLong ? 0 : givesRecords ? Large.RECORDS : Large.VALUES);
  }

  /** Tells the roots through which an expression would get at what is being streamed. */
  private openRoots(focus: number): (root: StreamRoot) => boolean {
    return (root) => {
      if (typeof root === "string") return root === "focus" && (focus & Large.OPEN) !== 0;
      return (this.walker.units.held(root) & (root.takesStream ? Large.OPEN | Large.LONG : Large.OPEN)) !== 0;
    };
  }

  private note(what: string, isWasteful: boolean, expression: Expression): void {
    const location = locationOf(expression);
    const key = `${what} ${location?.module} ${location?.line}`;
    this.found.set(key, { what, location, isWasteful: isWasteful || this.found.get(key)?.isWasteful === true });
  }
}

const WHOLE = "needs all of the source at once";
const NESTING = "keeps each element of a selection that may nest, while it is processed";
const LATER_BRANCH = "goes down into the source more than once, and keeps the results of the later readings";

function locationOf(expression: Expression): Location | undefined {
  return expression.location ?? expression.operands().map((it) => locationOf(it.expression)).find((it) => it);
}

/** The value of a search among the descendants of some nodes. */
function searched(origins: number, type: ItemType): number {
  if (!(origins & Large.OPEN)) return 0;
  const mayBeOutermost = origins & Large.DOCUMENT && type.overlaps(Kinds.ELEMENT) && !elementNameOf(type);
  return mayBeOutermost ? Large.RECORDS | Large.NESTED : Large.RECORDS;
}

/** How a construct holds the whole of an operand's large value, if it does. */
function retention(
  operand: Operand,
  use: NodeUse,
  large: number,
  parent: Expression,
  plan: StreamingPlan | undefined,
): string | undefined {
  const { role } = operand;
  const isInstruction = parent instanceof Instruction;
  const { concatenates, isSequential } = parent.streamTraits();
  if (use.retains) return use.retains;
  if (large & Large.OPEN && (use.buildsEach || use.escapes || use.reads && !isInstruction)) return WHOLE;
  if (!(large & Large.LONG)) return undefined;
  if (role.setsFocus && parent.operands().some((it) => it.role.newFocus && it.expression.dependencies & Depends.SIZE)) {
    return "needs the size of a selection";
  }
  if (plan?.way === "lockstep" && plan.readers.indexOf(operand) > 0) return LATER_BRANCH;
  if (plan?.way === "slots" && elaborationOf(parent).gathers(operand)) return "keeps a selection";
  const isPushed = isInstruction
    ? !role.setsFocus
    : use.returns && (role.tail || role.repeated || role.errorBarrier || concatenates || isSequential);
  return large & Large.OUTPUT && !isPushed ? "builds its results in memory" : undefined;
}

export interface HasBody {
  readonly body: () => Body;
}

/** What runs hold, with the names of the outermost element that could make a difference to that. */
export interface HoldingsReport {
  readonly holdings: readonly Holding[];
  /** The name that the stylesheet seems to expect. */
  readonly expected: QName | undefined;
  /** The names by which rules may match it. */
  readonly names: readonly QName[];
}

/**
 * @param rules The rules that are applied to the streamed principal source, if it is streamed.
 * @param bodies Code that is followed for the documents that it streams itself.
 */
export function holdingsOf(
  linkage: Linkage,
  rules: RuleSet | undefined,
  supposed: Supposition,
  bodies: readonly HasBody[] = [],
): HoldingsReport {
  const analysis = new Holdings(supposed);
  const { walker, found, asked, matchable } = analysis;
  // Code that has an error holds nothing, so what was found before it stands.
  obstacleTo(() =>
    walker.units.settle(() => {
      if (rules) walker.apply(rules, Large.DOCUMENT);
      for (const { body } of bodies) walker.call(body(), { linkage, focus: 0, modes: NO_MODE });
    })
  );
  const expected = (rules && expectedOutermost(rules)) ?? asked.at(0);
  return { holdings: [...found.values()], expected, names: [...matchable.values()] };
}
