import type { Key } from "../instructions/key.ts";

/** The keys of a package. */
export class Keys {
  /** By the key of their name. */
  readonly byName: Map<string, Key> = new Map();
}
