import { Block, block } from "../../expressions/control/block.ts";
import type { Expression, Pusher } from "../../expressions/expression.ts";
import { isNothing } from "../../expressions/literal.ts";
import { ABSORBED, Operand, PLAIN } from "../../expressions/operand.ts";
import { resumableAs } from "../../expressions/resumable/operands.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { FixedAttributes } from "../../model/events/fixed_content.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Task } from "../../model/task.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import { NO_NAME } from "../../model/tree/small_trees.ts";
import type { Typing } from "../../validation/xsd/typed_nodes/typing.ts";
import { AttributeNode } from "./attribute_node.ts";
import { NamedNode } from "./named_node.ts";
import { nameOf } from "./node_name.ts";

/** What is fixed about a new element, besides its name. */
export interface ElementOptions {
  /** Its namespace nodes, before fix-up. */
  readonly namespaces: Namespaces;
  /** The `inherit-namespaces` attribute. */
  readonly inheritNamespaces: boolean;
  readonly baseUri: string | undefined;
  readonly typing?: Typing;
}

/** Each later attribute is compared with all the fixed ones, so there must not be too many of those. */
const MOST_FIXED_ATTRIBUTES = 16;

/** After recovery from a bad name, a document node stands for the element: the content stays, the attributes do not. */
function start(out: Receiver, name: QName, { namespaces, inheritNamespaces, baseUri }: ElementOptions): void {
  if (name === NO_NAME) out.startDocument(baseUri);
  else out.startElement(name, namespaces, inheritNamespaces, baseUri);
}

function end(out: Receiver, name: QName): void {
  if (name === NO_NAME) out.endDocument();
  else out.endElement();
}

/** The fixed attributes that some content starts with, if there are any. */
function leadingAttributes(parts: readonly Expression[]): FixedAttributes | undefined {
  const names: QName[] = [];
  const values: string[] = [];
  for (const part of parts) {
    const fixed = part instanceof AttributeNode ? part.fixed : undefined;
    if (!fixed || names.length === MOST_FIXED_ATTRIBUTES || names.some(({ key }) => key === fixed.name.key)) break;
    names.push(fixed.name);
    values.push(fixed.value);
  }
  return names.length > 0 ? new FixedAttributes(names, values) : undefined;
}

/** Makes an element: a literal result element (XSLT 11.1) or `xsl:element` (11.2). */
export class ElementNode extends NamedNode {
  declare readonly content: Operand;

  /** @param name Gives one `xs:QName`. */
  constructor(name: Expression, content: Expression, private readonly options: ElementOptions) {
    super(ELEMENT, name);
    this.content = this.operand(content, ABSORBED);
  }

  override elaboratePush(): Pusher {
    const { options } = this;
    const { baseUri, typing } = options;
    const fixed = this.fixedName;
    const name = nameOf(this.name);
    if (!typing && fixed && fixed !== NO_NAME) return this.elaborateNamed(fixed);
    const content = this.content.expression.elaboratePush();
    if (typing) {
      return (context, out) => {
        const tag = fixed ?? name(context);
        const into = typing.enter(out, ELEMENT, context.run, baseUri);
        start(into, tag, options);
        typing.opened(into, ELEMENT);
        content(context, into);
        end(into, tag);
        typing.leave(into);
      };
    }
    return (context, out) => {
      const tag = fixed ?? name(context);
      start(out, tag, options);
      content(context, out);
      end(out, tag);
    };
  }

  /** Elaborates an element whose name is known. The fixed attributes that it starts with are sent as one. */
  private elaborateNamed(name: QName): Pusher {
    const { namespaces, inheritNamespaces, baseUri } = this.options;
    const { expression } = this.content;
    const parts = expression instanceof Block ? expression.parts : [expression];
    const attributes = leadingAttributes(parts);
    const rest = attributes ? block(parts.slice(attributes.names.length)) : expression;
    const content = isNothing(rest) ? undefined : rest.elaboratePush();
    return (context, out) => {
      out.startElement(name, namespaces, inheritNamespaces, baseUri);
      if (attributes !== undefined) out.fixedAttributes(attributes);
      if (content !== undefined) content(context, out);
      out.endElement();
    };
  }

  override elaborateResumable(): Resumable {
    const content = resumable(this.content.expression);
    const { options } = this;
    const { baseUri, typing } = options;
    const fixed = this.fixedName;
    const name = resumableAs(this.name, (expression) => nameOf(new Operand(expression, PLAIN)));
    return pushing(function* (context, out): Task {
      const tag = fixed ?? (yield* name(context));
      const into = typing?.enter(out, ELEMENT, context.run, baseUri) ?? out;
      start(into, tag, options);
      typing?.opened(into, ELEMENT);
      yield* content(context, into);
      end(into, tag);
      typing?.leave(into);
    });
  }
}
