/** How nodes of the source flow between the bodies of a stylesheet. All that is known here only grows. */
import type { Body } from "../../expressions/body.ts";
import type { Variable } from "../../expressions/variable.ts";
import type { GlobalVariable } from "../../instructions/components/global_variable.ts";
import type { Package } from "../../instructions/components/package.ts";
import type { Mode, TemplateRule } from "../../instructions/rules/mode.ts";
import { type Component, Linkage, type Target } from "../../dynamic_context/component.ts";
import { From } from "./origins.ts";

/** A body in one place of the tree of packages, with what all its callers together give it. */
export class Callee {
  /** The modes that may be current. */
  readonly modes: Set<Target<Mode>> = new Set();

  constructor(readonly body: () => Body, readonly linkage: Linkage) {}
}

/** A mode, and then the modes of used packages that it adds rules to. The last has the properties. */
export function layersOf(mode: Target<Mode>): Target<Mode>[] {
  const { overridden } = mode.implementation;
  return overridden ? [mode, ...layersOf(mode.linkage.resolve(overridden))] : [mode];
}

/** The rules that one layer of a mode has. */
export function rulesOf({ implementation: { rules, commonRules } }: Target<Mode>): TemplateRule[] {
  return [...rules, ...commonRules];
}

/** A parameter of a template is known by the key of its name, whichever template it is passed to. */
type Holder = Variable | Callee | Target<Mode> | string;

/** What has been found to be reachable, and the origins of the nodes that each variable, focus and result may have. */
export class LocalityFlow {
  readonly linkage: Linkage = new Linkage();
  readonly callees: Callee[] = [];
  readonly modes: Set<Target<Mode>> = new Set();
  /** The origins of the items of every group. */
  readonly groups = "current-group()";
  /** The origins of the nodes that `generate-id` is called for. */
  readonly identified = "generate-id()";
  /** Whether anything was learnt since this was last cleared. */
  hasGrown = false;
  private readonly inputs = new Map<Holder, number>();
  private readonly results = new Map<Holder, number>();
  private readonly byBody = new Map<() => Body, Callee[]>();

  constructor(private readonly compiled: Package) {}

  /** The value of a variable or parameter, or the focus of a callee or of the rules of a mode. */
  input(holder: Holder): number {
    return this.inputs.get(holder) ?? 0;
  }

  give(holder: Holder, origins: number): void {
    this.add(this.inputs, holder, origins);
  }

  result(holder: Callee | Target<Mode>): number {
    return this.results.get(holder) ?? 0;
  }

  giveResult(holder: Callee | Target<Mode>, origins: number): void {
    this.add(this.results, holder, origins);
  }

  /** Notes a call of a body, and returns its result. */
  call(body: () => Body, linkage: Linkage, focus: number, modes: Iterable<Target<Mode>> = []): number {
    const known = this.byBody.get(body) ?? [];
    let callee = known.find((each) => each.linkage === linkage);
    if (!callee) {
      callee = new Callee(body, linkage);
      this.byBody.set(body, [...known, callee]);
      this.callees.push(callee);
    }
    for (const mode of modes) this.include(callee.modes, mode);
    this.give(callee, focus);
    return this.result(callee);
  }

  /** Notes that the rules of a mode are applied, and returns their result. */
  apply(mode: Target<Mode>, focus: number): number {
    this.include(this.modes, mode);
    // The built-in rules go down.
    this.give(mode, focus & From.SOURCE ? focus | From.BELOW | From.UNCOUNTED : focus);
    return this.result(mode);
  }

  /** Notes that a global variable is read, and returns its value. */
  read({ implementation, linkage }: Target<GlobalVariable>): number {
    const { body } = implementation as Partial<GlobalVariable>;
    return body ? this.call(body, linkage, linkage.isTopLevel ? From.GLOBAL : 0) : 0;
  }

  /**
   * Stands in for the code of keys and accumulators. Unless it is run on the source, it can get there only through a
   * global variable of the top-level package.
   */
  readAllGlobals(): void {
    for (const component of this.compiled.components.all()) {
      if (component.kind !== "variable" || component.origin) continue;
      this.read(this.linkage.resolve(component as Component<GlobalVariable>));
    }
  }

  private include(modes: Set<Target<Mode>>, mode: Target<Mode>): void {
    this.hasGrown ||= !modes.has(mode);
    modes.add(mode);
  }

  private add(table: Map<Holder, number>, holder: Holder, origins: number): void {
    const known = table.get(holder) ?? 0;
    if (!(origins & ~known)) return;
    table.set(holder, known | origins);
    this.hasGrown = true;
  }
}
