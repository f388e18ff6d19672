/** Named components, and how a reference to one is bound when packages override each other (XSLT 3.5.3). */
import { fail, located, type Location } from "../model/error.ts";
import type { QName } from "../model/names/qname.ts";
import type { XsltState } from "./xslt_state.ts";

export type ComponentKind = "template" | "function" | "variable" | "attribute-set" | "mode" | "item-type";
export type Visibility = "public" | "private" | "final" | "abstract" | "hidden";

/** What a declaration compiles to: a template, function, global variable, attribute set, mode or item type. */
export interface Implementation {
  /** Whether this may override `original`, which is of the same class (section 3.5.3.3). */
  isCompatibleWith?(original: this): boolean;
}

/** One `xsl:use-package` declaration. */
export class PackageUse {
  /** For each visible component of the used package, what stands for it in the using one: a copy, or an override. */
  readonly successors: Map<Component, Component> = new Map();
}

/** A component as one package sees it. */
export class Component<T extends Implementation = Implementation> {
  /** Whether it was declared abstract, whatever its visibility has become. */
  isAbstract = false;
  /** Whether it is public only to the caller of a run. Its package has no name, so no other can use and override it. */
  isOnlyEntryPoint = false;
  private fixedCopy: Component<T> | undefined = undefined;

  /**
   * @param arity Defined for a function only.
   * @param origin For a component that is taken from a used package: that package's component.
   */
  constructor(
    readonly kind: ComponentKind,
    readonly name: QName,
    readonly arity: number | undefined,
    readonly implementation: T,
    public visibility: Visibility,
    readonly origin?: { readonly use: PackageUse; readonly component: Component<T> },
  ) {}

  /** Makes the copy of this component that a using package has. */
  acceptedThrough(use: PackageUse, visibility: Visibility): Component<T> {
    const copy = new Component(this.kind, this.name, this.arity, this.implementation, visibility, {
      use,
      component: this,
    });
    copy.isAbstract = this.isAbstract;
    return copy;
  }

  /** What a dynamic reference means: this component, whatever the packages that use its own put in its place. */
  get fixed(): Component<T> {
    const { kind, name, arity, implementation, visibility, origin } = this;
    return this.fixedCopy ??= new Component(kind, name, arity, implementation, visibility, origin);
  }

  toString(): string {
    return `${this.kind} ${this.kind === "variable" ? "$" : ""}${this.name}${
      this.arity === undefined ? "" : `#${this.arity}`
    }`;
  }
}

/** What a reference comes to mean in one stylesheet: the code to run, and the linkage to run it with. */
export class Target<T extends Implementation = Implementation> {
  declare readonly implementation: T;

  /** @param slot Distinct for each target of a stylesheet; where a run keeps the value of a global variable. */
  constructor(readonly component: Component<T>, readonly linkage: Linkage, readonly slot: number) {
    this.implementation = component.implementation;
  }

  /** Returns the caller's state with the linkage that the target's code must run with. */
  enter(state: XsltState): XsltState {
    return state.linkage === this.linkage ? state : state.with({ linkage: this.linkage });
  }
}

/**
 * One place of a package in the tree of packages that make a stylesheet. A library is compiled once, so its code
 * cannot know who overrides what; it asks the linkage that it is running with, `XsltState.linkage`.
 */
export class Linkage {
  private readonly children = new Map<PackageUse, Linkage>();
  private readonly targets = new Map<Component, Target>();
  /** The targets that have been resolved so far in the whole stylesheet, by slot. All its linkages share this array. */
  declare readonly allTargets: Target[];

  /** With no arguments, the linkage of a top-level package. */
  constructor(readonly parent?: Linkage, readonly use?: PackageUse) {
    this.allTargets = parent?.allTargets ?? [];
  }

  get isTopLevel(): boolean {
    return this.parent === undefined;
  }

  /** What a component of this linkage's package stands for, after every override by the packages that use it. */
  resolve<T extends Implementation>(component: Component<T>): Target<T> {
    const successor = this.use?.successors.get(component) as Component<T> | undefined;
    return successor && this.parent ? this.parent.resolve(successor) : this.declared(component);
  }

  /** The linkage of a package that this linkage's package uses. */
  child(use: PackageUse): Linkage {
    const child = this.children.get(use) ?? new Linkage(this, use);
    this.children.set(use, child);
    return child;
  }

  /** The target in the package that declares the component. */
  declared<T extends Implementation>(component: Component<T>): Target<T> {
    if (component.origin) return this.child(component.origin.use).declared(component.origin.component);
    if (component.isAbstract) fail("XTDE3052", `The ${component} is abstract, and no package overrides it`);
    if (!this.targets.has(component)) {
      const target = new Target(component, this, this.allTargets.length);
      this.targets.set(component, target);
      this.allTargets.push(target);
    }
    return this.targets.get(component) as Target<T>;
  }
}

/** A place that names a component. It remembers its last binding, which is its only one unless packages share it. */
export class ComponentReference<T extends Implementation> {
  private linkage: Linkage | undefined = undefined;
  private target: Target<T> | undefined = undefined;

  constructor(readonly component: Component<T>) {}

  /** @param location Where the reference stands, for the error if the component turns out to be abstract. */
  resolve(state: XsltState, location?: Location): Target<T> {
    if (state.linkage !== this.linkage) this.bind(state.linkage!, location);
    return this.target!;
  }

  private bind(linkage: Linkage, location: Location | undefined): void {
    try {
      this.target = linkage.resolve(this.component);
      this.linkage = linkage;
    } catch (error) {
      throw located(error, location);
    }
  }
}
