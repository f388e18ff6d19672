import type { Location } from "../model/error.ts";

/**
 * Ends an analysis at the first construct that cannot be streamed, since that holds for all that it is in. In the terms
 * of XSLT 19, the construct is roaming and free-ranging.
 */
export class Unstreamable extends Error {
  constructor(readonly reason: string, public location: Location | undefined) {
    super(reason);
  }
}
