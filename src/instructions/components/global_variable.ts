import type { Body } from "../../expressions/body.ts";
import { converterFor } from "../../expressions/conversion/value_converter.ts";
import { Literal } from "../../expressions/literal.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { fail, type Location, XsltError } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Item, Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { inDocumentOrder, XdmNode } from "../../model/tree/node.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";
import type { Implementation, Target } from "../../dynamic_context/component.ts";
import { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { bridge, runNow } from "../../dynamic_context/tasks/drivers.ts";
import { XsltState } from "../../dynamic_context/xslt_state.ts";
import { leaveCall } from "./call_chain.ts";

/** The values that a caller gives for parameters, by the key of their name. Each may adapt to the declared type. */
export type SuppliedParameters = ReadonlyMap<string, (declared: SequenceType | undefined) => Sequence>;

/** What the global variables of one run are evaluated against. */
export class GlobalContext {
  item: Item | undefined = undefined;
  parameters: SuppliedParameters = new Map();
  /** The slots of the variables whose evaluation has begun and not ended. */
  readonly evaluating: Set<number> = new Set();

  static of(run: Run): GlobalContext {
    return run.store(newGlobalContext);
  }
}

const newGlobalContext = (): GlobalContext => new GlobalContext();

/** XSLT 1.0 has no arrays and no `as`, so there a supplied array of nodes is a node-set. */
export function asNodeSet(value: Sequence, { dialect }: Run): Sequence {
  const members = dialect.xslt1Values && value instanceof FunctionItem ? value.members : undefined;
  return members?.every((member) => member instanceof XdmNode) ? inDocumentOrder(members as XdmNode[]) : value;
}

/** A global `xsl:variable` or `xsl:param` (XSLT 9.5). A run evaluates it when it is first read. */
export class GlobalVariable implements Implementation {
  /** The value of a static variable or parameter. */
  staticValue: Sequence | undefined = undefined;
  /** The static type of references to it. */
  declare type: SequenceType;
  /** Whether it is a parameter that the caller must supply, and the error if not. */
  missingCode: string | undefined = undefined;
  body!: () => Body;
  /** The value of the body, once that is known to be a literal. */
  private cache: Sequence | undefined = undefined;

  constructor(
    readonly name: QName,
    readonly declaredType: SequenceType | undefined,
    readonly isParameter: boolean,
    readonly location: Location,
  ) {
    this.type = declaredType ?? SequenceType.ANY;
  }

  isCompatibleWith(original: GlobalVariable): boolean {
    return (this.declaredType ?? SequenceType.ANY).equals(original.declaredType ?? SequenceType.ANY);
  }

  /** Converts a value that the caller has supplied for this parameter, if there is one. */
  suppliedValue(parameters: SuppliedParameters | undefined): Sequence | undefined {
    const type = this.declaredType;
    const supply = this.isParameter ? parameters?.get(this.name.key) : undefined;
    if (!supply) return this.missingCode ? this.failAsMissing(this.missingCode) : undefined;
    const subject = `The value supplied for $${this.name}`;
    return type ? converterFor({ type, subject, code: "XTTE0590" })(supply(type)) : supply(type);
  }

  /**
   * Computes the value for a run that has none yet. If the computation has to wait, it continues as a task of its own,
   * apart from the expression that read the variable.
   */
  initialize(run: Run, target: Target): Sequence {
    // Most parameters of a large stylesheet keep a literal default, which needs no task.
    if (this.cache !== undefined && !GlobalContext.of(run).parameters.has(this.name.key)) {
      return run.globals[target.slot] = this.cache;
    }
    return (run.waits ? bridge : runNow)(run, this.resume(run, target));
  }

  private *resume(run: Run, { linkage, slot }: Target): Task<Sequence> {
    const globals = GlobalContext.of(run);
    if (globals.evaluating.has(slot)) {
      throw new XsltError("XTDE0640", `The value of $${this.name} depends on itself`, { location: this.location })
        .escapeTo(0);
    }
    globals.evaluating.add(slot);
    try {
      const value = this.staticValue ?? this.suppliedValue(globals.parameters);
      if (value !== undefined) return run.globals[slot] = this.declaredType ? value : asNodeSet(value, run);
      const body = this.body();
      const expression = body.prepare();
      if (expression instanceof Literal) return run.globals[slot] = this.cache = expression.value;
      const evaluate = resumable(expression);
      const state = XsltState.INITIAL.with({ linkage, temporary: true });
      // A library package has no global context item (section 2.3.2).
      const context = new Context(run, body.newFrame(), state, linkage.isTopLevel ? globals.item : undefined);
      return run.globals[slot] = yield* evaluate(context, undefined);
    } catch (error) {
      const leaving = leaveCall(error, `variable $${this.name}`, this.location);
      // No xsl:try around a reference can catch it (section 8.3).
      throw leaving instanceof XsltError ? leaving.escapeTo(0) : leaving;
    } finally {
      globals.evaluating.delete(slot);
    }
  }

  private failAsMissing(code: string): never {
    return fail(code, `No value was supplied for the required parameter $${this.name}`, this.location);
  }
}
