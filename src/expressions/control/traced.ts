import type { Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { TracePoint } from "../../dynamic_context/tracing.ts";
import type { Expression, Form } from "../expression.ts";
import { INSPECTS, type NodeFlow } from "../node_flow.ts";
import type { Operand, Role } from "../operand.ts";
import type { Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import { NO_TRAITS, type StreamTraits } from "../resumable/stream_traits.ts";
import { Depends } from "../traits.ts";
import { Alternatives } from "./choose.ts";

const CONTENT: Role = { tail: true, usage: "transmission" };

/**
 * Tells the run's tracer when a construct is entered and left. It does not count as having effects, since a variable
 * that nothing reads would then be evaluated, and tracing would change which errors a stylesheet raises.
 */
export class Traced extends Alternatives {
  declare readonly content: Operand;

  constructor(content: Expression, private readonly point: TracePoint) {
    super();
    this.content = this.operand(content, CONTENT);
  }

  override get properties(): number {
    return this.content.expression.properties;
  }

  /** These keep it from being computed by the compiler, or moved to where there is another context item. */
  protected override ownDependencies(): number {
    return Depends.ITEM | Depends.RUN;
  }

  protected override label(): string {
    return `trace ${this.point.name}`;
  }

  protected override select<A, R>(elaborate: (content: Expression) => Form<A, R>): Form<A, R> {
    const content = elaborate(this.content.expression);
    const { point } = this;
    return (context, argument) => {
      const { item, run: { settings: { tracer } } } = context;
      tracer?.enter(point, item);
      try {
        return content(context, argument);
      } finally {
        tracer?.leave(point, item);
      }
    };
  }

  override streamTraits(): StreamTraits {
    return NO_TRAITS;
  }

  override elaborateResumable(): Resumable {
    const content = resumable(this.content.expression);
    const { point } = this;
    return function* (context, out): Task<Sequence> {
      const { item, run: { settings: { tracer } } } = context;
      tracer?.enter(point, item);
      try {
        return yield* content(context, out);
      } finally {
        tracer?.leave(point, item);
      }
    };
  }

  override flow(): NodeFlow {
    return { focus: INSPECTS };
  }
}

/** An expression as it would be without tracing around it. */
export function untraced(expression: Expression): Expression {
  return expression instanceof Traced ? untraced(expression.content.expression) : expression;
}
