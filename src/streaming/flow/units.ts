import type { Linkage } from "../../dynamic_context/component.ts";
import type { RuleSet } from "../../instructions/rules/rule_set.ts";
import type { FlowAnalysis } from "./analysis.ts";

/** What an expression is evaluated with. */
export interface FlowScope<V> {
  readonly linkage: Linkage;
  readonly focus: V;
  /** The modes that may be current. Undefined among them means that none may be. */
  readonly modes: ReadonlySet<RuleSet | undefined>;
}

export const NO_MODE: FlowScope<unknown>["modes"] = new Set([undefined]);

/** Something that is reached from many places, such as a body. It is followed once for all that they give it. */
interface Unit<V> extends FlowScope<V> {
  focus: V;
  result: V;
  readonly modes: Set<RuleSet | undefined>;
  readonly follow: (scope: FlowScope<V>) => V;
}

/** What has been reached, and the nodes that each holder, focus and result may have. All of it only grows. */
export class Units<V> {
  private readonly units: Unit<V>[] = [];
  private readonly byOwner = new Map<object, Unit<V>[]>();
  private readonly holders = new Map<unknown, V>();
  private hasGrown = false;

  constructor(private readonly analysis: FlowAnalysis<V>) {}

  held(holder: unknown): V {
    return this.holders.get(holder) ?? this.analysis.none;
  }

  bind(holder: unknown, nodes: V): void {
    this.holders.set(holder, this.grow(this.held(holder), nodes));
  }

  /** Notes that something is evaluated in a scope, and returns what is known so far of its value. */
  reach(owner: object, { linkage, focus, modes }: FlowScope<V>, follow: Unit<V>["follow"]): V {
    const known = this.byOwner.get(owner) ?? [];
    let unit = known.find((each) => each.linkage === linkage);
    if (!unit) {
      unit = { linkage, focus, result: this.analysis.none, modes: new Set(), follow };
      this.byOwner.set(owner, [...known, unit]);
      this.units.push(unit);
    }
    unit.focus = this.grow(unit.focus, focus);
    for (const mode of modes) {
      this.hasGrown ||= !unit.modes.has(mode);
      unit.modes.add(mode);
    }
    return unit.result;
  }

  /** Follows `start` and all that it reaches, again and again until nothing new is learnt. */
  settle(start: () => void): void {
    do {
      this.hasGrown = false;
      start();
      for (const unit of this.units) unit.result = this.grow(unit.result, unit.follow({ ...unit }));
    } while (this.analysis.hasLearnt?.() || this.hasGrown);
  }

  private grow(known: V, added: V): V {
    const joined = this.analysis.join(known, added);
    this.hasGrown ||= joined !== known;
    return joined;
  }
}
