/** What is declared streamable, and what becomes of the declarations that do not hold. */
import type { Accumulator } from "../../instructions/components/accumulator.ts";
import { AttributeSet } from "../../instructions/components/attribute_set.ts";
import { type Streamability, UserFunction } from "../../instructions/components/user_function.ts";
import type { SourceReading } from "../../instructions/control/source_document.ts";
import { Mode } from "../../instructions/rules/mode.ts";

/** Something that a stylesheet can declare streamable. */
export type Claimant = Mode | UserFunction | AttributeSet | Accumulator | SourceReading;

/** The claims outlive a compilation, since a package that uses another may rely on its claims or invalidate them. */
const claims = new WeakMap<Claimant, Claim>();

/**
 * A declaration that something is streamable. It is withdrawn if the analysis rejects it, or if a claim that it relies
 * on is withdrawn.
 */
export class Claim {
  private isWithdrawn = false;
  private readonly dependents: { readonly claim: Claim; readonly onWithdrawal?: () => void }[] = [];

  /** @param category The declared streamability category, if the claimant is a function. */
  private constructor(private readonly claimant: Claimant, readonly category: Streamability | undefined) {}

  /** The claim of something, whether or not it is withdrawn; undefined if it is not declared streamable. */
  static of(claimant: Claimant): Claim | undefined {
    // An overriding mode has the properties that were declared in the package that it comes from.
    if (claimant instanceof Mode && claimant.overridden) return Claim.of(claimant.overridden.implementation);
    if (!claims.has(claimant)) {
      const category = claimant instanceof UserFunction ? claimant.traits.streamability : undefined;
      const isDeclared = claimant instanceof UserFunction
        ? category !== "unclassified"
        : (claimant instanceof Mode ? claimant.properties : claimant).streamable;
      if (isDeclared) claims.set(claimant, new Claim(claimant, category));
    }
    return claims.get(claimant);
  }

  /** @param onWithdrawal Called if this claim is withdrawn because the other is. */
  relyOn(other: Claim, onWithdrawal?: () => void): void {
    other.dependents.push({ claim: this, onWithdrawal });
    if (other.isWithdrawn) other.notifyDependents();
  }

  /** Clears the `streamable` flag that a run reads, for this claimant and for all that rely on it. */
  withdraw(): void {
    if (this.isWithdrawn) return;
    this.isWithdrawn = true;
    const { claimant } = this;
    if (claimant instanceof Mode) claimant.properties = { ...claimant.properties, streamable: false };
    else if (claimant instanceof UserFunction) claimant.traits.streamability = "unclassified";
    // The flag of an attribute set is a part of its signature, and no run reads it.
    else if (!(claimant instanceof AttributeSet)) claimant.streamable = false;
    this.notifyDependents();
  }

  private notifyDependents(): void {
    for (const { claim, onWithdrawal } of this.dependents.splice(0)) {
      if (!claim.isWithdrawn) onWithdrawal?.();
      claim.withdraw();
    }
  }
}
