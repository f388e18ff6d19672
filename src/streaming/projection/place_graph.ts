import type { Axis } from "../../model/tree/axes.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { NameTest } from "../../model/types/node_type.ts";
import { type PlaceTest, SourcePath } from "./place.ts";
import type { QName } from "../../model/names/qname.ts";
import { refuse } from "../unstreamable.ts";
import type { NodeStep } from "../../expressions/node_flow.ts";

/** The places in which the nodes of a value may be, as far as they are nodes of the source. */
export type Places = ReadonlySet<SourcePath>;

export const NOWHERE: Places = new Set();
export const CHILD_KINDS: number = Kinds.ELEMENT | Kinds.TEXT | Kinds.COMMENT | Kinds.PROCESSING_INSTRUCTION;
export const ANY_ELEMENT: PlaceTest = { kinds: Kinds.ELEMENT, name: NameTest.ANY };
const ANY: PlaceTest = { kinds: Kinds.NODE, name: NameTest.ANY };

/** The analysis gives up after this many steps, which take about a second. */
const MOST_WORK = 10_000_000;

export function union(...sets: Places[]): Places {
  const filled = sets.filter(({ size }) => size > 0);
  return filled.length > 1 ? new Set(filled.flatMap((set) => [...set])) : filled[0] ?? NOWHERE;
}

/** What passes both tests; undefined if nothing can. */
export function intersection(a: PlaceTest, b: PlaceTest): PlaceTest | undefined {
  const kinds = a.kinds & b.kinds;
  if (kinds === 0) return undefined;
  const name = b.name.subsumes(a.name) ? a.name : new NameTest(a.name.uri ?? b.name.uri, a.name.local ?? b.name.local);
  if (!b.name.subsumes(name)) return undefined;
  const except = b.except ? [...new Set([...a.except ?? [], ...b.except])].sort() : a.except;
  if (name.key === undefined) return { kinds, name, except };
  return except?.includes(name.key) ? undefined : { kinds, name };
}

function signature({ kinds, name, except = [] }: PlaceTest): string {
  return `${kinds} ${name} ${except.join(" ")}`;
}

/**
 * A path map under construction. A place belongs to a site, such as a step, and all the origins that reach the site share
 * it: so there are finitely many, and facts are only ever added.
 */
export class PlaceGraph {
  readonly root: SourcePath = new SourcePath(0, { kinds: Kinds.DOCUMENT, name: NameTest.ANY });
  readonly document: Places = new Set([this.root]);
  /** Whether a fact has been added since this was last cleared. */
  hasGrown = false;
  private readonly sites = new Map<object, Map<string, SourcePath>>();
  /** The place of the outermost element alone, if its name is known. */
  declare readonly outermost: SourcePath | undefined;
  private size = 1;
  private work = 0;

  constructor(readonly outermostName?: QName) {
    const test = outermostName && { kinds: Kinds.ELEMENT, name: NameTest.of(outermostName) };
    this.outermost = test && this.place(this, "outermost", test, [this.root]);
    // A test such as `document-node(element(a))` looks at it.
    this.keep(this.under(this, this.document, ANY_ELEMENT));
  }

  spend(steps = 1): void {
    this.work += steps;
    if (this.work > MOST_WORK) refuse("its paths are too many to follow");
  }

  keep(places: Iterable<SourcePath>): void {
    for (const place of places) {
      place.isKept = true;
      // A namespace node has no row of its own.
      if (place.test.kinds & Kinds.NAMESPACE) { for (const parent of place.parents) parent.isKept = true; }
    }
  }

  keepWhole(places: Places): void {
    this.keep(places);
    for (const place of places) {
      const { test: { kinds, name }, parents } = place;
      const isOutermost = kinds & Kinds.ELEMENT && parents.has(this.root) &&
        (name.key === undefined || parents.size === 1);
      if (place === this.root || isOutermost) refuse("it may read the whole document");
      place.isWhole = true;
    }
  }

  /** The places on an axis. Nothing is kept for that. */
  along(site: object, origins: Places, axis: NodeStep["axis"], test: PlaceTest): Places {
    if (origins.size === 0) return NOWHERE;
    const of = (kinds: number): PlaceTest => ({ kinds: test.kinds & kinds, name: test.name });
    switch (axis) {
      case "root":
        return this.document;
      case "anywhere":
        return this.anywhere(site, test);
      case "beside":
        return this.under(site, this.ancestorsOf(origins), of(~Kinds.DOCUMENT));
      case "self":
        return this.narrow(site, origins, test);
      case "attribute":
        return this.under(site, origins, of(Kinds.ATTRIBUTE));
      case "namespace":
        return this.under(site, origins, of(Kinds.NAMESPACE));
      case "child":
        return this.under(site, origins, of(CHILD_KINDS));
      case "descendant":
        return this.anywhereUnder(site, origins, of(CHILD_KINDS));
      case "parent":
        return this.narrow(site, this.parentsOf(origins), test);
      case "ancestor":
        return this.narrow(site, this.ancestorsOf(origins), test);
      case "descendant-or-self":
      case "ancestor-or-self":
        return union(this.narrow(site, origins, test), this.along(site, origins, axis.slice(0, -8) as Axis, test));
      case "following-sibling":
      case "preceding-sibling":
        return this.under(site, this.parentsOf(origins), of(CHILD_KINDS));
      default:
        return this.anywhereUnder(site, this.document, of(CHILD_KINDS));
    }
  }

  /** The children, attributes and namespaces that pass a test. */
  under(site: object, origins: Places, test: PlaceTest, purpose = "under"): Places {
    const { root, outermost } = this;
    const among = (parents: SourcePath[], own: PlaceTest): Places =>
      parents.length === 0 || own.kinds === 0 ? NOWHERE : new Set([this.place(site, purpose, own, parents)]);
    const parents = [...origins].filter((origin) => origin.test.kinds & (Kinds.ELEMENT | Kinds.DOCUMENT));
    if (!outermost || !origins.has(root)) return among(parents, test);
    return union(
      among(parents.filter((parent) => parent !== root), test),
      among([root], { kinds: test.kinds & (Kinds.COMMENT | Kinds.PROCESSING_INSTRUCTION), name: test.name }),
      intersection(outermost.test, test) ? new Set([outermost]) : NOWHERE,
    );
  }

  /** Every node of the document that passes a test. */
  anywhere(site: object, test: PlaceTest): Places {
    const below = this.anywhereUnder(site, this.document, { kinds: test.kinds & ~Kinds.DOCUMENT, name: test.name });
    return test.kinds & Kinds.DOCUMENT ? union(this.document, below) : below;
  }

  /** Those nodes of some places that pass a test. */
  narrow(site: object, places: Iterable<SourcePath>, test: PlaceTest = ANY): Places {
    const narrowed = new Set<SourcePath>();
    for (const place of places) {
      this.spend();
      const both = intersection(place.test, test);
      if (!both) continue;
      const isSame = place === this.root || signature(both) === signature(place.test);
      narrowed.add(isSame ? place : this.place(site, "narrow", both, place.parents));
    }
    return narrowed;
  }

  parentsOf(places: Places): Places {
    return union(...Array.from(places, ({ parents }) => parents));
  }

  ancestorsOf(places: Places): Places {
    const ancestors = new Set(this.parentsOf(places));
    for (const ancestor of ancestors) {
      this.spend();
      for (const parent of ancestor.parents) ancestors.add(parent);
    }
    return ancestors;
  }

  private anywhereUnder(site: object, origins: Places, test: PlaceTest): Places {
    const between = this.under(site, origins, ANY_ELEMENT, "between");
    const deeper = this.under(site, between, ANY_ELEMENT, "between");
    this.under(site, deeper, ANY_ELEMENT, "between");
    return this.under(site, union(origins, between, deeper), test);
  }

  private place(site: object, purpose: string, test: PlaceTest, parents: Iterable<SourcePath>): SourcePath {
    const places = this.sites.get(site) ?? this.sites.set(site, new Map()).get(site)!;
    const key = `${purpose} ${signature(test)}`;
    if (!places.has(key)) places.set(key, new SourcePath(this.size++, test));
    const place = places.get(key)!;
    for (const parent of parents) {
      this.spend();
      this.hasGrown ||= !place.parents.has(parent);
      place.parents.add(parent);
      parent.children.add(place);
    }
    return place;
  }
}
