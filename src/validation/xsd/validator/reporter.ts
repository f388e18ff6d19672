import type { Location } from "../../../model/error.ts";
import type { QName } from "../../../model/names/qname.ts";
import { type Fault, ValidationError } from "./errors.ts";
import type { NodePosition, OpenElement } from "./frame.ts";

/** The path and position of a node, kept because a fault in it may be found after it has ended. */
export interface Site {
  readonly path: string;
  place: NodePosition;
}

/** Gives faults their paths and locations. */
export class Reporter {
  /** The sites whose positions are still numbers, not locations. */
  private unsettled: Site[] = [];

  constructor(
    private readonly onError: (error: ValidationError) => void,
    private readonly locate: ((place: number) => Location | undefined) | undefined,
  ) {}

  /** Reports a fault of an open element, or of one of its attributes. */
  report(fault: Fault, frame: OpenElement, attribute?: { name: QName; place: NodePosition }): void {
    this.reportAt(fault, siteOf(frame, attribute));
  }

  reportAt(fault: Fault, { path, place }: Site): void {
    this.onError(new ValidationError(fault, path || "/", this.settled(place)));
  }

  /** Remembers where an open element or one of its attributes is. */
  keep(frame: OpenElement, attribute?: { name: QName; place: NodePosition }): Site {
    const site = siteOf(frame, attribute);
    if (this.locate) this.unsettled.push(site);
    return site;
  }

  /** Notes that a site will not be reported, so that its position need not be resolved. */
  drop(site: Site): void {
    site.place = undefined;
  }

  /** Resolves to a location every position that is still held, both of the open elements and of the kept sites. */
  settle(innermost: OpenElement): void {
    for (let frame = innermost; frame.outer && typeof frame.place === "number"; frame = frame.outer) {
      frame.place = this.settled(frame.place);
    }
    for (const site of this.unsettled) {
      // Copy the fields, since a location that is computed lazily holds on to its tree.
      const location = this.settled(site.place);
      site.place = location && { module: location.module, line: location.line, column: location.column };
    }
    this.unsettled = [];
  }

  private settled(place: NodePosition): Location | undefined {
    return typeof place === "number" ? this.locate?.(place) : place;
  }
}

function siteOf(frame: OpenElement, attribute: { name: QName; place: NodePosition } | undefined): Site {
  if (!attribute) return { path: frame.path, place: frame.place };
  return { path: `${frame.path}${frame.outer ? "/" : ""}@${attribute.name.lexical}`, place: attribute.place };
}
