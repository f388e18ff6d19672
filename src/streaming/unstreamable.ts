import { isStackOverflow, type Location, XsltError } from "../model/error.ts";

/**
 * Ends an analysis at the first construct that cannot be streamed, since that holds for all that it is in. In the terms
 * of XSLT 19, the construct is roaming and free-ranging.
 */
export class Unstreamable extends Error {
  constructor(readonly reason: string, public location: Location | undefined) {
    super(reason);
  }
}

/** Why a source is not streamed unasked, or not projected. */
export interface StreamingObstacle {
  /** A clause in plain words, such as "the stylesheet goes along the following-sibling axis". */
  readonly reason: string;
  readonly location: Location | undefined;
}

/** Ends an analysis. Without a location, the obstacle gets that of the nearest construct that has one. */
export function refuse(reason: string, location?: Location): never {
  throw new Unstreamable(reason, location);
}

/** Runs an analysis of a whole stylesheet, and returns what ended it early, if anything did. */
export function obstacleTo(analyse: () => void): StreamingObstacle | undefined {
  try {
    analyse();
    return undefined;
  } catch (error) {
    if (error instanceof Unstreamable) return { reason: error.reason, location: error.location };
    if (isStackOverflow(error)) return { reason: "the stylesheet is nested too deeply to tell", location: undefined };
    if (!(error instanceof XsltError)) throw error;
    const { module, line, column } = error;
    // The `lazy` option put it off, or a component is abstract. It is an error only in a run that gets there.
    return { reason: `a part of the stylesheet has the error ${error.code}`, location: { module, line, column } };
  }
}
