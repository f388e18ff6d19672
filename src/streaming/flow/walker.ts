/** Follows the nodes of the source through a stylesheet, by the flows that its constructs declare. */
import type { Component, Linkage } from "../../dynamic_context/component.ts";
import type { Body } from "../../expressions/body.ts";
import type { Expression } from "../../expressions/expression.ts";
import {
  type CalledCode,
  ESCAPES,
  INSPECTS,
  type LoadedDocuments,
  type NodeFlow,
  type NodeHolder,
  type NodeUse,
  OPTIONAL_ARGUMENTS,
  READS,
  RETURNS,
  useOf,
} from "../../expressions/node_flow.ts";
import type { Operand } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { Unstreamable } from "../unstreamable.ts";
import type { FlowAnalysis, Visit } from "./analysis.ts";
import { type FlowScope, NO_MODE, Units } from "./units.ts";
import type { Mode } from "../../instructions/rules/mode.ts";
import type { MatcherSource } from "../../instructions/rules/pattern.ts";
import { RuleSet } from "../../instructions/rules/rule_set.ts";
import type { Accumulator } from "../../instructions/components/accumulator.ts";
import { AttributeSet } from "../../instructions/components/attribute_set.ts";
import { GlobalVariable } from "../../instructions/components/global_variable.ts";
import type { Template } from "../../instructions/components/template.ts";
import { UserFunction } from "../../instructions/components/user_function.ts";
import { PatternTerm } from "../../instructions/rules/patterns/term.ts";
import { packageOf } from "../../functions/xslt/arguments.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE, nodeTestOf, NodeType } from "../../model/types/node_type.ts";
import type { QName } from "../../model/names/qname.ts";
import { trim } from "../../model/whitespace.ts";

export class FlowWalker<V> {
  declare readonly units: Units<V>;

  constructor(private readonly analysis: FlowAnalysis<V>) {
    this.units = new Units(analysis);
  }

  /** Notes that a body is evaluated, and returns what is known so far of its value. */
  call(body: Body, scope: FlowScope<V>): V {
    return this.units.reach(body, scope, (inner) => this.walk(body.prepare(), inner));
  }

  /** Notes that the rules of a mode are applied, and returns what is known so far of their result. */
  apply(rules: RuleSet, focus: V): V {
    const scope = { linkage: rules.target.linkage, focus, modes: new Set([rules]) };
    return this.units.reach(rules, scope, (inner) => this.dispatch(rules, inner));
  }

  /** Follows an accumulator, and returns what is known so far of its values. */
  accumulate(accumulator: Accumulator, linkage: Linkage): V {
    const scope = { linkage, focus: this.analysis.accumulated, modes: NO_MODE };
    return this.units.reach(accumulator, scope, (inner) => {
      const results = accumulator.rules.map(({ matcher, body }) => {
        this.units.bind(body().options.parameters?.[0], this.accumulate(accumulator, linkage));
        return this.call(body(), { ...inner, focus: this.search(matcher, inner) });
      });
      return this.union([this.call(accumulator.initialValue(), inner), ...results]);
    });
  }

  private union(values: readonly V[]): V {
    return values.reduce((all, value) => this.analysis.join(all, value), this.analysis.none);
  }

  private walk(expression: Expression, scope: FlowScope<V>, ignoresBarren = false): V {
    try {
      if (expression instanceof PatternTerm) return this.match(expression, scope);
      return this.analysis.shortCut?.(expression, scope.focus) ?? this.follow(expression, scope, ignoresBarren);
    } catch (error) {
      if (error instanceof Unstreamable) error.location ??= expression.location;
      throw error;
    }
  }

  private follow(expression: Expression, scope: FlowScope<V>, ignoresBarren: boolean): V {
    const { analysis, units } = this;
    const { focus } = scope;
    const flow = expression.flow();
    const values: V[] = [];
    const visit: Visit<V> = { expression, flow, focus, values };
    const isBarrenIgnored = (use: NodeUse): boolean =>
      use.ignoresBarren === "inherited" ? ignoresBarren : use.ignoresBarren === true;
    let returned = flow.loads ? analysis.load(flow.loads, visit) : analysis.none;
    let compared = analysis.none;
    const bound = new Set<NodeHolder | undefined>();
    const take = (given: V, use: NodeUse): void => {
      const found = use.steps?.map((step) => analysis.step(expression, given, step, isBarrenIgnored(use), visit));
      const nodes = found ? this.union(found) : given;
      analysis.use(nodes, use, visit);
      if (use.binds) units.bind(use.binds, nodes);
      bound.add(use.binds);
      if (use.compares) compared = analysis.join(compared, nodes);
      if (use.returns || use.escapes) returned = analysis.join(returned, nodes);
    };

    if (flow.runs || !flow.calls && isOpaque(expression, flow)) analysis.runUnknown(flow.runs, visit);
    const ofFocus = flow.focus ?? (!flow.calls && expression.dependsItselfOn(READS_TREE) ? ESCAPES : INSPECTS);
    // A look at the start tag asks nothing of any analysis.
    if (Object.values(ofFocus).some(Boolean)) take(this.itemOf(focus), ofFocus);
    if (flow.loads === undefined && mayLoad(expression)) {
      take(analysis.load({ loaded: "documents or their elements" }, visit), RETURNS);
    }
    for (const [holder, use] of flow.holders ?? []) take(units.held(holder), use);

    let inner = analysis.none;
    for (const operand of expression.operands()) {
      const { role } = operand;
      const use = useOf(operand, flow);
      const own = use.focus ? this.focusFrom(use.focus, visit) : role.focus ? analysis.none : inner;
      const value = this.walk(
        operand.expression,
        role.newFocus ? { ...scope, focus: own } : scope,
        isBarrenIgnored(use),
      );
      values.push(value);
      if (role.setsFocus) inner = value;
      take(value, use);
    }
    for (const variable of expression.variables()) if (!bound.has(variable)) units.bind(variable, analysis.foreign);
    analysis.compare?.(compared);
    if (flow.calls) returned = analysis.join(returned, this.run(flow.calls, scope, visit));
    return analysis.finish ? analysis.finish(returned, visit) : returned;
  }

  private itemOf(focus: V): V {
    return this.analysis.itemOf ? this.analysis.itemOf(focus) : focus;
  }

  private focusFrom(origin: NodeHolder | LoadedDocuments, visit: Visit<V>): V {
    return typeof origin === "object" && "loaded" in origin
      ? this.analysis.load(origin, visit)
      : this.units.held(origin);
  }

  /** The value of the code that a construct calls. */
  private run(code: CalledCode, scope: FlowScope<V>, visit: Visit<V>): V {
    const { analysis } = this;
    const { linkage, focus, modes } = scope;
    const valueOf = (operand: Operand): V => visit.values[visit.expression.operands().indexOf(operand)];
    switch (code.kind) {
      case "function item":
        return analysis.none;
      case "component":
        return this.invoke(code.component, code.args?.map(valueOf) ?? [], scope);
      case "rules": {
        const named = RuleSet.of(linkage.resolve(code.mode as Component<Mode>));
        const selected = valueOf(code.select);
        const nodes = analysis.select?.(selected, code.select.expression, visit) ?? selected;
        return this.union(Array.from(code.isCurrent ? modes : NO_MODE, (rules) => this.apply(rules ?? named, nodes)));
      }
      case "next rule":
        return this.union(
          [...modes].filter((rules) => rules !== undefined).map((rules) => {
            this.units.bind(rules, focus);
            return this.apply(rules, analysis.none);
          }),
        );
      case "accumulator": {
        // The context node may be a copy of a node of the source, which has the values of its original.
        const accumulators = named(packageOf(code.site).accumulators, code.name);
        return this.union(accumulators.map((accumulator) => this.accumulate(accumulator, linkage)));
      }
      case "key": {
        const origins = code.within ? valueOf(code.within) : this.itemOf(focus);
        const definitions = named(packageOf(code.site).keys, code.name).flatMap((key) => key.definitions);
        return this.union(definitions.map(({ matcher, use }) => {
          const nodes = this.candidates(matcher, origins, visit);
          this.units.reach(matcher, { linkage, focus: nodes, modes: NO_MODE }, (inner) => {
            this.test(matcher, inner);
            analysis.use(this.call(use(), inner), READS);
            return analysis.none;
          });
          return nodes;
        }));
      }
    }
  }

  private invoke(component: Component, args: readonly V[], caller: FlowScope<V>): V {
    const { analysis, units } = this;
    const { implementation, linkage } = caller.linkage.resolve(component);
    const scope = { ...caller, linkage };
    if (implementation instanceof AttributeSet) {
      return this.union(implementation.parts.map(({ body }) => this.call(body(), scope)));
    }
    if (implementation instanceof GlobalVariable) {
      if (implementation.staticValue !== undefined || implementation.missingCode) return analysis.none;
      const focus = linkage.isTopLevel ? analysis.globalFocus : analysis.none;
      return this.call(implementation.body(), { linkage, focus, modes: NO_MODE });
    }
    if (!(implementation instanceof UserFunction)) return this.call((implementation as Template).body(), scope);
    const body = implementation.body();
    const { seesCaller } = implementation.traits;
    args.forEach((nodes, i) => units.bind(seesCaller ? OPTIONAL_ARGUMENTS : body.options.parameters?.[i], nodes));
    return this.call(body, seesCaller ? scope : { linkage, focus: analysis.none, modes: NO_MODE });
  }

  /** Follows the rules of a mode, the built-in ones included (XSLT 6.4 and 6.7). */
  private dispatch(rules: RuleSet, { focus: nodes, modes }: FlowScope<V>): V {
    const { analysis } = this;
    const { matched, unmatched } = analysis.chooseRules(rules, nodes, this.units.held(rules));
    const results = rules.rules.map(({ declared, template, linkage }, i) => {
      const focus = matched[i];
      if (focus === undefined) return analysis.none;
      this.test(declared.matcher, { linkage, focus, modes: NO_MODE });
      return this.call(template.body(), { linkage, focus, modes });
    });

    const { descends, copiesParent, visitsAttributes, copies, writesText } = rules.builtIn;
    const parents = analysis.narrow(rules, unmatched, new NodeType(descends));
    const axes = visitsAttributes ? ["attribute", "child"] as const : ["child"] as const;
    const under = axes.map((axis) => analysis.step(rules, parents, { axis, test: ANY_NODE }, true));
    const result = this.apply(rules, this.union(under));
    analysis.use(analysis.narrow(rules, unmatched, new NodeType(copies | writesText)), READS);
    if (copiesParent) {
      // A parent is copied even if nothing is found under it.
      analysis.step(rules, parents, { axis: "self", test: ANY_NODE }, false);
      analysis.use(result, READS);
    }
    return this.union(results);
  }

  /** The nodes, in the trees of some origins, that a declaration's pattern is tested against. */
  private candidates(matcher: MatcherSource, origins: V, visit?: Visit<V>): V {
    return this.union(
      matcher.parts().terms.map((term) =>
        this.analysis.step(term, origins, { axis: "anywhere", test: nodeTestOf(term.itemType) }, false, visit)
      ),
    );
  }

  /** The nodes in the tree of the focus that a declaration's pattern may match. */
  private search(matcher: MatcherSource, scope: FlowScope<V>): V {
    const focus = this.candidates(matcher, scope.focus);
    this.test(matcher, { ...scope, focus });
    return focus;
  }

  private test(matcher: MatcherSource, scope: FlowScope<V>): void {
    const { pattern, terms } = matcher.parts();
    try {
      for (const term of terms) {
        const current = this.analysis.test(term, scope.focus, { matches: {} });
        for (const variable of pattern.variables()) this.units.bind(variable, current);
        this.walk(term, scope);
      }
    } catch (error) {
      if (error instanceof Unstreamable) error.location ??= pattern.location;
      throw error;
    }
  }

  /** Matches a term upwards from the focus, and returns the origins that would select it. */
  private match(term: PatternTerm, scope: FlowScope<V>): V {
    const { analysis } = this;
    const flow = term.flow();
    const { upwards, chains = [], predicates = [] } = flow.matches ?? { predicates: term.operands() };
    const focus = analysis.test(term, scope.focus, flow);
    for (const { expression } of predicates) this.walk(expression, { ...scope, focus });
    if (upwards) return analysis.step(term, focus, { axis: upwards, test: ANY_NODE }, true);
    return this.union(
      chains.map((chain) => chain.reduce((nodes, next) => this.walk(next, { ...scope, focus: nodes }), focus)),
    );
  }
}

const READS_TREE = Depends.ITEM | Depends.ROOT;

/** Whether a construct that does not say what it calls may run any code, or get at nodes through the state. */
function isOpaque(expression: Expression, { focus }: NodeFlow): boolean {
  return expression.dependsItselfOn(Depends.CALLS) ||
    !focus && expression.dependsItselfOn(READS_TREE) && expression.dependsItselfOn(Depends.STATE);
}

/** Whether a construct reads a resource, and may return nodes of it that are not new. */
function mayLoad(expression: Expression): boolean {
  return (expression.ownFlags & (Depends.WAITS | Depends.NEW_NODES)) === Depends.WAITS &&
    expression.type.item.overlaps(Kinds.NODE);
}

/** The declarations that a lexical name may mean. */
function named<T extends { readonly name: QName }>(declared: ReadonlyMap<string, T>, text: string | undefined): T[] {
  return [...declared.values()].filter(({ name }) => text === undefined || trim(text).endsWith(name.local));
}
