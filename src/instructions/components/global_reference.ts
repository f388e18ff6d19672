import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { type Component, ComponentReference } from "../../dynamic_context/component.ts";
import type { GlobalVariable } from "./global_variable.ts";

/** A reference to a global variable or parameter. */
export class GlobalReference extends Expression {
  private constructor(readonly component: Component<GlobalVariable>) {
    super();
  }

  /** The expression that reads the variable: its value, if it is static. */
  static to(component: Component<GlobalVariable>): Expression {
    const { staticValue } = component.implementation;
    return staticValue === undefined ? new GlobalReference(component) : new Literal(staticValue);
  }

  protected override inferType(): SequenceType {
    return this.component.implementation.type;
  }

  protected override ownDependencies(): number {
    return Depends.RUN;
  }

  protected override label(): string {
    return `$${this.component.name.key}`;
  }

  override toString(): string {
    return this.label();
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const reference = new ComponentReference(this.component);
    return ({ run, state }) => {
      const target = reference.resolve(state);
      return run.globals[target.slot] ?? target.implementation.initialize(run, target);
    };
  }

  override flow(): NodeFlow {
    return { calls: { kind: "component", component: this.component } };
  }
}
