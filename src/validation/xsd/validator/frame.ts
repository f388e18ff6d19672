import type { Location } from "../../../model/error.ts";
import { Namespaces } from "../../../model/names/namespaces.ts";
import type { QName } from "../../../model/names/qname.ts";
import { NO_NAME } from "../../../model/tree/small_trees.ts";
import type { ComplexType } from "../components/complex_type.ts";
import type { State } from "../../content_models/content_model.ts";
import type { ElementDeclaration } from "../components/declarations.ts";
import type { SchemaType } from "../components/schema_type.ts";
import type { SimpleType } from "../components/simple_type.ts";

/** Where a node is: a number that the sender of the events can look up for now, or what it has been looked up as. */
export type NodePosition = number | Location | undefined;

/** With more different names than this among the children of an element, they are counted in a map. */
const LONGEST_SEARCH = 32;

/** An open element. There is one object for each depth, used over and over. */
export class OpenElement {
  name: QName = NO_NAME;
  namespaces = Namespaces.NONE;
  place: NodePosition = 0;
  /** Tells it from every other element of the document. */
  serial = 0;
  /** Its number among the siblings of its name. */
  position = 0;
  declaration: ElementDeclaration | undefined = undefined;
  /** Undefined if the element is skipped, and so is all in it. */
  type: SchemaType | undefined = undefined;
  /** The same, if it is complex. */
  complexType: ComplexType | undefined = undefined;
  /** The type of its text, if it can have no children. */
  simpleType: SimpleType | undefined = undefined;
  /** How far its children have come, if it may have any. */
  state: State | undefined = undefined;
  isNilled = false;
  /** Whether its text has to be gathered. */
  keepsText = false;
  hasChildren = false;
  /** Whether a fault of its content was reported, after which some others would be mere echoes. */
  isFaulty = false;
  /** The inheritable attributes that its children get, by the keys of their names. */
  inherited: ReadonlyMap<string, readonly [QName, string]> | undefined = undefined;
  inner: OpenElement | undefined = undefined;
  readonly depth: number;
  private readonly childKeys: string[] = [];
  private readonly childCounts: number[] = [];
  private childNames = 0;
  private manyCounts: Map<string, number> | undefined = undefined;

  /** @param outer Undefined for the frame that stands for the document. */
  constructor(readonly outer: OpenElement | undefined) {
    this.depth = outer ? outer.depth + 1 : 0;
  }

  /** Makes the next frame that of a new child. */
  open(name: QName, namespaces: Namespaces, place: NodePosition, serial: number): OpenElement {
    const child = this.inner ??= new OpenElement(this);
    this.hasChildren = true;
    child.name = name;
    child.namespaces = namespaces;
    child.place = place;
    child.serial = serial;
    child.position = this.count(name.key);
    child.inherited = this.inherited;
    child.isNilled = child.hasChildren = child.isFaulty = false;
    child.childNames = 0;
    child.manyCounts = undefined;
    return child;
  }

  private count(key: string): number {
    const { childKeys, childCounts, childNames } = this;
    for (let i = childNames - 1; i >= 0; i--) if (childKeys[i] === key) return ++childCounts[i];
    if (childNames === LONGEST_SEARCH) {
      const counts = this.manyCounts ??= new Map<string, number>();
      return counts.set(key, (counts.get(key) ?? 0) + 1).get(key)!;
    }
    childKeys[childNames] = key;
    return childCounts[this.childNames++] = 1;
  }

  /** Its path. Later siblings are not known yet, so every step but the first has a position. */
  get path(): string {
    const steps: string[] = [];
    for (let { outer, name, position } = this as OpenElement; outer; { outer, name, position } = outer) {
      steps.push(outer.outer ? `/${name.lexical}[${position}]` : `/${name.lexical}`);
    }
    return steps.reverse().join("");
  }
}
