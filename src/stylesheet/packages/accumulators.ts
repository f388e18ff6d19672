import type { Accumulator } from "../../instructions/components/accumulator.ts";
import type { Package } from "../../instructions/components/package.ts";
import type { XsltError } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Declaration } from "../declaration.ts";
import type { PackagePart } from "./source_package.ts";

/** The accumulators of a package, by the key of their name. */
export class Accumulators implements PackagePart {
  private readonly entries = new Map<string, { accumulator: Accumulator; precedence: number; conflict?: XsltError }>();

  constructor(private readonly owner: Package) {}

  find(name: QName): Accumulator | undefined {
    const entry = this.entries.get(name.key);
    if (entry?.conflict) throw entry.conflict;
    return entry?.accumulator;
  }

  /** Adds an accumulator. Declarations must come in ascending precedence. */
  declare(accumulator: Accumulator, declaration: Declaration): void {
    const { name } = accumulator;
    const { precedence } = declaration;
    const conflict = this.entries.get(name.key)?.precedence === precedence
      ? declaration.error("XTSE3350", `Another accumulator of the same precedence is named ${name}`)
      : undefined;
    this.entries.set(name.key, { accumulator, precedence, conflict });
    this.owner.accumulators.set(name.key, accumulator);
  }

  finish(): void {
    for (const { conflict } of this.entries.values()) if (conflict) throw conflict;
  }
}
