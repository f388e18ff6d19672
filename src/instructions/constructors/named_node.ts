import type { Expression } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import type { QName } from "../../model/names/qname.ts";
import type { NodeKind } from "../../model/tree/columns.ts";
import { NodeConstructor } from "./node_constructor.ts";
import { fixedName } from "./node_name.ts";

/** Makes a node whose name, one `xs:QName`, is its first operand. */
export abstract class NamedNode extends NodeConstructor {
  declare protected readonly name: Operand;

  constructor(kind: NodeKind, name: Expression) {
    super(kind);
    this.name = this.operand(name, ABSORBED);
  }

  protected override get fixedName(): QName | undefined {
    return fixedName(this.name);
  }
}
