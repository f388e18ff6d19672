import type { Location } from "../../../model/error.ts";
import type { QName } from "../../../model/names/qname.ts";
import { type Fault, ValidationError } from "./errors.ts";
import type { NodePosition, OpenElement } from "./open_element.ts";

/** The path and position of a node, kept because a fault in it may be found after it has ended. */
export interface Site {
  readonly path: string;
  nodePosition: NodePosition;
}

/** Gives faults their paths and locations. */
export class Reporter {
  /** The sites whose positions are still numbers, not locations. */
  private unsettled: Site[] = [];

  constructor(
    private readonly onError: (error: ValidationError) => void,
    private readonly locate: ((nodePosition: number) => Location | undefined) | undefined,
  ) {}

  /** Reports a fault of an open element, or of one of its attributes. */
  report(fault: Fault, element: OpenElement, attribute?: { name: QName; nodePosition: NodePosition }): void {
    this.reportAt(fault, siteOf(element, attribute));
  }

  reportAt(fault: Fault, { path, nodePosition }: Site): void {
    this.onError(new ValidationError(fault, path || "/", this.settled(nodePosition)));
  }

  /** Remembers where an open element or one of its attributes is. */
  keep(element: OpenElement, attribute?: { name: QName; nodePosition: NodePosition }): Site {
    const site = siteOf(element, attribute);
    if (this.locate) this.unsettled.push(site);
    return site;
  }

  /** Notes that a site will not be reported, so that its position need not be resolved. */
  drop(site: Site): void {
    site.nodePosition = undefined;
  }

  /** Resolves to a location every position that is still held, both of the open elements and of the kept sites. */
  settle(innermost: OpenElement): void {
    for (let element = innermost; element.outer && typeof element.nodePosition === "number"; element = element.outer) {
      element.nodePosition = this.settled(element.nodePosition);
    }
    for (const site of this.unsettled) {
      // Copy the fields, since a location that is computed lazily holds on to its tree.
      const location = this.settled(site.nodePosition);
      site.nodePosition = location && { module: location.module, line: location.line, column: location.column };
    }
    this.unsettled = [];
  }

  private settled(nodePosition: NodePosition): Location | undefined {
    return typeof nodePosition === "number" ? this.locate?.(nodePosition) : nodePosition;
  }
}

function siteOf(element: OpenElement, attribute: { name: QName; nodePosition: NodePosition } | undefined): Site {
  if (!attribute) return { path: element.path, nodePosition: element.nodePosition };
  return {
    path: `${element.path}${element.outer ? "/" : ""}@${attribute.name.lexical}`,
    nodePosition: attribute.nodePosition,
  };
}
