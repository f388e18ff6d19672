import type { Expression, Pusher } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { stringValue } from "../../model/accessors.ts";
import { type QName, XML_ID } from "../../model/names/qname.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import { leafNode, NO_NAME } from "../../model/tree/small_trees.ts";
import { collapse } from "../../model/whitespace.ts";
import { dropMisplaced } from "../../dynamic_context/recovery.ts";
import type { Typing } from "../../validation/xsd/typed_nodes/typing.ts";
import { NamedNode } from "./named_node.ts";
import { nameOf } from "./node_name.ts";
import { fixedString, SimpleContent, stringOf } from "./simple_content.ts";

/** Makes an attribute: `xsl:attribute` (XSLT 11.3), or an attribute of a literal result element. */
export class AttributeNode extends NamedNode {
  declare private readonly value: Operand;

  /** `value` gives one string. */
  constructor(name: Expression, value: Expression, private readonly validation?: Typing) {
    super(ATTRIBUTE, name);
    this.value = this.operand(value, ABSORBED);
  }

  /** The name and value, if both are known and the attribute needs neither a namespace nor validation. */
  get fixed(): { name: QName; value: string } | undefined {
    const name = this.fixedName;
    const value = fixedString(this.value.expression);
    return name && name !== NO_NAME && name.uri === "" && value !== undefined && !this.validation
      ? { name, value }
      : undefined;
  }

  override elaboratePush(): Pusher {
    const { fixedName, location } = this;
    const computeName = nameOf(this.name);
    const { expression } = this.value;
    const source = expression instanceof SimpleContent ? expression.elaborateSourceNode() : undefined;
    const fixedValue = fixedString(expression);
    const computeValue = source ?? stringOf(this.value);
    const idKey = XML_ID.key;
    const { validation } = this;
    return (context, out) => {
      const name = fixedName ?? computeName(context);
      const value = fixedValue ?? computeValue(context) ?? "";
      if (name === NO_NAME) return;
      try {
        if (validation) out.copy(validation.attribute(leafNode(ATTRIBUTE, stringValue(value), name), context.run));
        else if (name.key === idKey) out.attribute(name, collapse(stringValue(value)));
        else if (typeof value === "string") out.attribute(name, value);
        else out.attributeOf(name, value);
      } catch (error) {
        dropMisplaced(error, context.run, location);
      }
    };
  }
}
