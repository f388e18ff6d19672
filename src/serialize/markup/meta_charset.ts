import { replay } from "../../model/events/replay.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { type Serializer, SerializerStage } from "../serializer.ts";
import { TreeCollector } from "../tree_collector.ts";

const CHARSET = new QName("", "charset");

const isNamed = ({ local }: QName, name: string): boolean => local.toLowerCase() === name;

/** The attribute of a node that names an encoding, if it is a `meta` that has one. */
function declarationIn(node: XdmNode): XdmNode | undefined {
  const attributes = isNamed(node.name, "meta") ? node.attributes() : [];
  const find = (name: string): XdmNode | undefined => attributes.find((attribute) => isNamed(attribute.name, name));
  return find("charset") ??
    (/^content-type$/i.test(find("http-equiv")?.stringValue ?? "") ? find("content") : undefined);
}

/** Sends the `head` element that a tree holds, with the encoding declared. */
function sendHead(tree: Tree, next: Serializer, encoding: string): void {
  const [head] = new XdmNode(tree, tree.root).children();
  const children = head.children();
  const send = ({ row }: XdmNode): void => replay(tree, row, tree.after(row), Namespaces.NONE, next);
  next.startElement(head.name, head.namespaces);
  head.attributes().forEach(send);
  if (!children.some(declarationIn)) {
    next.startElement(new QName(head.name.uri, "meta", head.name.prefix), head.namespaces);
    next.attribute(CHARSET, encoding, 0);
    next.endElement();
  }
  for (const child of children) {
    const declaration = declarationIn(child);
    if (!declaration) {
      send(child);
      continue;
    }
    const old = declaration.stringValue;
    const value = isNamed(declaration.name, "charset")
      ? encoding
      : old.replace(/(?<=charset\s*=\s*["']?)[\w.:-]+/i, encoding);
    next.startElement(child.name, child.namespaces);
    for (const attribute of child.attributes()) {
      next.attribute(attribute.name, attribute.is(declaration) ? value : attribute.stringValue, 0);
    }
    next.endElement();
  }
  next.endElement();
}

/**
 * Declares the encoding as the libxml2 in browsers does, in place of `ContentType`. If a `meta` in the page's `head`
 * names an encoding, it is corrected. Otherwise `<meta charset>` is inserted as the first child.
 */
export class MetaCharset extends SerializerStage {
  private depth = 0;
  private isInHtml = false;
  /** Takes the events while the `head` is open. */
  private head: TreeCollector | undefined = undefined;

  constructor(
    private readonly writer: Serializer,
    private readonly encoding: string,
    private readonly outputBytesLimit?: number,
  ) {
    super(writer);
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    if (this.depth === 0) this.isInHtml = isNamed(name, "html");
    else if (this.depth === 1 && this.isInHtml && isNamed(name, "head")) {
      this.head = new TreeCollector(
        this.writer,
        (tree, next) => sendHead(tree, next, this.encoding),
        this.outputBytesLimit,
      );
      this.next = this.head;
    }
    this.depth++;
    this.next.startElement(name, namespaces);
  }

  override endElement(): void {
    this.next.endElement();
    if (--this.depth !== 1 || !this.head) return;
    this.head.flush();
    this.head = undefined;
    this.next = this.writer;
  }
}
