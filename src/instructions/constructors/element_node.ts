import type { Expression, Pusher } from "../../expressions/expression.ts";
import { ABSORBED, Operand, PLAIN } from "../../expressions/operand.ts";
import { resumableAs } from "../../expressions/resumable/operands.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Task } from "../../model/task.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import { NO_NAME } from "../../model/tree/small_trees.ts";
import type { Typing } from "../../validation/xsd/typed_nodes/typing.ts";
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

/** After recovery from a bad name, a document node stands for the element: the content stays, the attributes do not. */
function start(out: Receiver, name: QName, { namespaces, inheritNamespaces, baseUri }: ElementOptions): void {
  if (name === NO_NAME) out.startDocument(baseUri);
  else out.startElement(name, namespaces, inheritNamespaces, baseUri);
}

function end(out: Receiver, name: QName): void {
  if (name === NO_NAME) out.endDocument();
  else out.endElement();
}

/** Makes an element: a literal result element (XSLT 11.1) or `xsl:element` (11.2). */
export class ElementNode extends NamedNode {
  readonly content: Operand;

  /** @param name Gives one `xs:QName`. */
  constructor(name: Expression, content: Expression, private readonly options: ElementOptions) {
    super(ELEMENT, name);
    this.content = this.operand(content, ABSORBED);
  }

  override elaboratePush(): Pusher {
    const content = this.content.expression.elaboratePush();
    const { options } = this;
    const { baseUri, typing } = options;
    const fixed = this.fixedName;
    const name = nameOf(this.name);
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
