import type { Limits } from "../model/limits.ts";
import type { Sequence } from "../model/sequence.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { Context } from "../dynamic_context/context.ts";
import { Run } from "../dynamic_context/run.ts";
import type { SchemaTest } from "../validation/xsd/components/schema_type.ts";
import type { Body } from "./body.ts";
import type { Evaluator } from "./expression.ts";

/** There is only the default collection, and it is empty (XSD 1.1 Structures 3.13.4.2). */
function collections(uri: string | undefined): string[] | undefined {
  return uri === undefined ? [] : undefined;
}

/** The test of an assertion or a type alternative. It can read no resource, and its implicit time zone is UTC. */
export class SchemaXPath implements SchemaTest {
  /** The elaborated test, which is made on first use. */
  private cache: Evaluator<boolean> | undefined = undefined;

  /** @param body Its one parameter, if it has any, is `$value`. */
  constructor(readonly text: string, private readonly body: Body, private readonly limits: Limits | undefined) {}

  holds(node: XdmNode | undefined, value: Sequence): boolean {
    const { body, limits } = this;
    const test = this.cache ??= body.prepare().elaborateBoolean();
    const frame = body.newFrame();
    if (body.options.parameters?.length) frame[0] = value;
    return test(new Context(new Run({ limits, timezone: 0, collections }), frame, undefined, node));
  }
}
