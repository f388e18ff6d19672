import { fail } from "../../model/error.ts";
import type { FunctionItem, Signature } from "../../model/function_item.ts";
import { QName } from "../../model/names/qname.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { Body } from "../body.ts";
import type { Expression, TypeChecker } from "../expression.ts";
import { PLAIN } from "../operand.ts";
import type { FunctionDefinition, StaticContext } from "../static_context.ts";
import { Variable } from "../variable.ts";
import { VariableReference } from "../variable_reference.ts";
import { FunctionExpression } from "./inline_function.ts";

const ARGUMENT = new QName("", "argument");
/** The most parameters that a reference, such as `concat#9`, can ask for. */
const LARGEST_ARITY = 1_000_000;

/** `name#2` (XPath 3.1 section 3.1.6): a function whose body is a static call, with the focus of the reference. */
export class FunctionReference extends FunctionExpression {
  protected override readonly signature: Signature;
  protected override readonly name: QName;

  constructor(definition: FunctionDefinition, arity: number, site: StaticContext) {
    if (arity > LARGEST_ARITY) fail("FOAR0002", `A function can have at most ${LARGEST_ARITY} parameters`);
    const parameters = Array.from({ length: arity }, () => new Variable(ARGUMENT));
    super(
      parameters,
      definition.call(parameters.map((variable) => new VariableReference(variable)), site, true),
      PLAIN,
    );
    this.signature = definition.signature(arity);
    this.name = definition.name;
  }

  override typeCheck(checker: TypeChecker, focus: ItemType): Expression {
    // The function item converts its arguments, so the call inside it need not, and 1.0 compatibility mode does not
    // apply.
    this.signature.parameters.forEach((type, i) => this.parameters[i].type = type);
    return super.typeCheck(checker, focus);
  }

  protected override label(): string {
    return `${this.name.key}#${this.parameters.length}`;
  }

  override toString(): string {
    return this.label();
  }
}

/** The function item that a named reference would give, written in this static context and evaluated in this dynamic one. */
export function functionItem(
  definition: FunctionDefinition,
  arity: number,
  site: StaticContext,
  context: Context,
): FunctionItem {
  const body = new Body(new FunctionReference(definition, arity, site), { isTyped: site.schema !== undefined });
  const evaluate = body.prepare().elaborateItem();
  const inner = context.fork();
  inner.frame = body.newFrame();
  return evaluate(inner) as FunctionItem;
}
