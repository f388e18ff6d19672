import type { Location } from "../../model/error.ts";
import { Unstreamable } from "../unstreamable.ts";

/** Why a source is not streamed unasked. */
export interface StreamingObstacle {
  /** A clause in plain words, such as "the stylesheet goes along the following-sibling axis". */
  readonly reason: string;
  readonly location: Location | undefined;
}

/** Ends the proof. Without a location, the obstacle gets that of the nearest construct that has one. */
export function refuse(reason: string, location?: Location): never {
  throw new Unstreamable(reason, location);
}
