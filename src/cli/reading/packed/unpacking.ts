/** What gzip and zip share: the bounds on what may be unpacked. */
import { type Limits, XsltError } from "../../../../mod.ts";
import { shown } from "../../../host/paths.ts";

/** Any file may unpack to this many bytes. */
const ALWAYS_ALLOWED = 64 << 20;
/** Beyond that, it may grow this many times. Real XML grows 5 to 50 times, and a bomb about 1,000 times. */
const MOST_GROWTH = 500;
const MOST_HELD = 2 ** 31 - 1;

/** The bounds on what one packed file may unpack to. */
export class UnpackingLimit {
  constructor(private readonly uri: string, private readonly limits: Limits) {}

  /** The most bytes that this many packed ones may give, to be held in memory. */
  mostHeld(packed: number): number {
    return Math.min(this.mostUnpacked(packed), this.limits.sourceBytes ?? Infinity, MOST_HELD);
  }

  /** Fails if so many packed bytes may not give so many unpacked ones. */
  checkGrowth(packed: number, unpacked: number): void {
    const most = this.mostUnpacked(packed);
    if (unpacked > most) this.fail(`unpacks to more than ${most} bytes`, "entityExpansion");
  }

  /** The same, for bytes that are all to be held in memory. */
  checkHeld(packed: number, unpacked: number): void {
    const most = this.mostHeld(packed);
    if (most === this.mostUnpacked(packed)) this.checkGrowth(packed, unpacked);
    else if (unpacked > most) this.fail(`unpacks to more than the ${most} bytes that may be held`, "sourceBytes");
  }

  private mostUnpacked(packed: number): number {
    return this.limits.entityExpansion ?? Math.max(ALWAYS_ALLOWED, MOST_GROWTH * packed);
  }

  /** As with the library's own limits, no `xsl:try` catches the error. */
  private fail(what: string, limit: keyof Limits): never {
    const description = `${shown(this.uri)} ${what}; the option limits.${limit} sets this limit`;
    throw new XsltError("Q{urn:jute:errors}limit", description).escapeTo(0);
  }
}

/** Whether zlib has stopped because its output grew past `maxOutputLength`. */
export function isTooLarge(error: unknown): boolean {
  return Object(error).code === "ERR_BUFFER_TOO_LARGE";
}

/** A plain array. A `Buffer` has a `slice` that does not copy, and a small one shares its memory with others. */
export function plainBytes({ buffer, byteOffset, length }: Uint8Array): Uint8Array {
  const view = new Uint8Array(buffer, byteOffset, length);
  return length === buffer.byteLength ? view : view.slice();
}
