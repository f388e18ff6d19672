import type { Location } from "../../../model/error.ts";
import { Namespaces } from "../../../model/names/namespaces.ts";
import type { QName } from "../../../model/names/qname.ts";
import { NO_NAME } from "../../../model/tree/small_trees.ts";
import type { ComplexType } from "../components/complex_type.ts";
import type { State } from "../../content_models/content_model.ts";
import type { ElementDeclaration } from "../components/declarations.ts";
import type { SchemaType } from "../components/schema_type.ts";
import type { SimpleType } from "../components/simple_type.ts";

/**
 * Where a node is: either a number that the sender of the events can still resolve, or the location that it was
 * resolved to.
 */
export type NodePosition = number | Location | undefined;

/** With more different names than this among the children of an element, they are counted in a map. */
const LONGEST_LINEAR_SEARCH = 32;

/** An open element. There is one object for each depth, used over and over. */
export class OpenElement {
  name: QName = NO_NAME;
  namespaces = Namespaces.NONE;
  nodePosition: NodePosition = 0;
  /** A number that identifies the element within its document. */
  serial = 0;
  /** Its position among the siblings that have the same name. */
  position = 0;
  declaration: ElementDeclaration | undefined = undefined;
  /** The governing type. Undefined if validation skips the element, and so all its content. */
  type: SchemaType | undefined = undefined;
  /** The governing type, if that is complex. */
  complexType: ComplexType | undefined = undefined;
  /** The type of its text, if it can have no children. */
  simpleType: SimpleType | undefined = undefined;
  /** The state of its content model after the children so far. Undefined if it may have no children. */
  state: State | undefined = undefined;
  isNilled = false;
  /** Whether its text has to be gathered. */
  keepsText = false;
  hasChildren = false;
  /**
   * Whether a fault in its content has been reported. Some later faults would only follow from that one, and are not
   * reported.
   */
  isFaulty = false;
  /** The inheritable attributes that its children get, by the keys of their names. */
  inherited: ReadonlyMap<string, readonly [QName, string]> | undefined = undefined;
  inner: OpenElement | undefined = undefined;
  declare readonly depth: number;
  private readonly childKeys: string[] = [];
  private readonly childCounts: number[] = [];
  private childNames = 0;
  private manyCounts: Map<string, number> | undefined = undefined;

  /** @param outer The parent. Undefined for the object that represents the document. */
  constructor(readonly outer: OpenElement | undefined) {
    this.depth = outer ? outer.depth + 1 : 0;
  }

  /** Opens a child element, reusing the object for the next depth. */
  open(name: QName, namespaces: Namespaces, nodePosition: NodePosition, serial: number): OpenElement {
    const child = this.inner ??= new OpenElement(this);
    this.hasChildren = true;
    child.name = name;
    child.namespaces = namespaces;
    child.nodePosition = nodePosition;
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
    if (childNames === LONGEST_LINEAR_SEARCH) {
      const counts = this.manyCounts ??= new Map<string, number>();
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      return count;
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
