import type { Body } from "../../expressions/body.ts";
import type { RuleSet } from "../../instructions/rules/rule_set.ts";
import type { Linkage } from "../../dynamic_context/component.ts";
import type { SourcePath } from "./place.ts";
import { PlaceGraph, type Places } from "./place_graph.ts";

/** What an expression is evaluated with. */
export interface ProjectionScope {
  readonly flow: ProjectionFlow;
  readonly linkage: Linkage;
  readonly focus: Places;
  /** The modes that may be current. */
  readonly modes: ReadonlySet<RuleSet | undefined>;
}

/** Something that is reached from many sites, such as a body. It is analysed once for all that they give it. */
export class Unit implements ProjectionScope {
  readonly focus: Set<SourcePath> = new Set();
  readonly modes: Set<RuleSet | undefined> = new Set();
  readonly result: Set<SourcePath> = new Set();

  constructor(readonly flow: ProjectionFlow, readonly linkage: Linkage, readonly analyse: (unit: Unit) => Places) {}
}

/** The `modes` of code that is evaluated with no current mode. */
export const NO_MODE: ProjectionScope["modes"] = new Set([undefined]);

/** Where the nodes of the source may get to in a run: an analysis that is repeated until it learns nothing new. */
export class ProjectionFlow {
  readonly graph: PlaceGraph = new PlaceGraph();
  private readonly units = new Set<Unit>();
  private readonly unitsByOwner = new Map<object, Map<Linkage, Unit>>();
  private readonly holders = new Map<unknown, Set<SourcePath>>();

  /**
   * @param linkage That of the top-level package.
   * @param sourceUri The URI by which the run can get at the source once more.
   * @param evaluateBody Gives the places of a body's value.
   */
  constructor(
    readonly linkage: Linkage,
    readonly sourceUri: string | undefined,
    private readonly evaluateBody: (body: Body, scope: ProjectionScope) => Places,
  ) {}

  /** All that a variable, a template parameter of some name or the like may hold, now that it may hold `added`. */
  held(holder: unknown, added: Iterable<SourcePath> = []): Places {
    const places = this.holders.get(holder) ?? this.holders.set(holder, new Set()).get(holder)!;
    this.graph.grow(places, added);
    return places;
  }

  /** Notes that something is evaluated in a scope, and returns what is known so far of its value. */
  reach(owner: object, { linkage, focus, modes }: Omit<ProjectionScope, "flow">, analyse: Unit["analyse"]): Places {
    const { graph, unitsByOwner } = this;
    const byLinkage = unitsByOwner.get(owner) ?? unitsByOwner.set(owner, new Map()).get(owner)!;
    const unit = byLinkage.get(linkage) ?? byLinkage.set(linkage, new Unit(this, linkage, analyse)).get(linkage)!;
    graph.grow(this.units, [unit]);
    graph.grow(unit.focus, focus);
    graph.grow(unit.modes, modes);
    return unit.result;
  }

  call(body: Body, scope: Omit<ProjectionScope, "flow">): Places {
    return this.reach(body, scope, (unit) => this.evaluateBody(body, unit));
  }

  /** Analyses `start` and all that it reaches. */
  settle(start: () => void): void {
    const { graph } = this;
    do {
      graph.hasGrown = false;
      start();
      for (const unit of this.units) graph.grow(unit.result, unit.analyse(unit));
    } while (graph.hasGrown);
  }
}
