import { Instruction } from "../../expressions/instruction.ts";
import { Depends } from "../../expressions/traits.ts";
import type { QName } from "../../model/names/qname.ts";
import type { NodeKind } from "../../model/tree/columns.ts";
import { KIND_NAMES, NameTest, NodeType } from "../../model/types/node_type.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";

/** An instruction that makes one new node of a known kind from its operands. */
export abstract class NodeConstructor extends Instruction {
  constructor(private readonly kind: NodeKind) {
    super();
  }

  /** The name of the node, if it has one that is known at compile time. */
  protected get fixedName(): QName | undefined {
    return undefined;
  }

  protected override inferType(): SequenceType {
    const name = this.fixedName;
    return new SequenceType(NodeType.of(this.kind, name && NameTest.of(name)), ONE);
  }

  protected override ownDependencies(): number {
    return Depends.NEW_NODES;
  }

  protected override label(): string {
    return `new ${KIND_NAMES[this.kind]}`;
  }
}
