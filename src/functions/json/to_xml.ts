import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import type { JsonHandler } from "./parser.ts";
import { duplicateKey } from "./to_value.ts";

const [MAP, ARRAY, STRING, NUMBER, BOOLEAN, NULL] = ["map", "array", "string", "number", "boolean", "null"]
  .map((local) => new QName(FN_NAMESPACE, local));
const KEY = new QName("", "key");
const ESCAPED = new QName("", "escaped");
const ESCAPED_KEY = new QName("", "escaped-key");
const NAMESPACES = Namespaces.NONE.with("", FN_NAMESPACE);

/** Builds the XML representation of JSON (Functions and Operators section 17.4.2). */
export class XmlBuilder implements JsonHandler {
  declare private readonly tree: TreeBuilder;
  private nextKey: string | undefined = undefined;
  /** Unless duplicates are retained, the keys so far of each open object. */
  private readonly seen: Set<string>[] = [];
  /** Whether the next value is of a duplicate key, and how many of the open arrays and objects are in such a value. */
  private skipsNext = false;
  private skippedDepth = 0;

  constructor(
    baseUri: string | undefined,
    private readonly duplicates: "retain" | "use-first" | "reject",
    private readonly isEscaped: boolean,
  ) {
    this.tree = new TreeBuilder(baseUri).startDocument();
  }

  finish(): XdmNode {
    return this.tree.finish();
  }

  open(isObject: boolean): void {
    if (isObject && this.duplicates !== "retain") this.seen.push(new Set());
    if (!this.start(isObject ? MAP : ARRAY)) this.skippedDepth++;
  }

  close(isObject: boolean): void {
    if (isObject) this.seen.pop();
    if (this.skippedDepth > 0) this.skippedDepth--;
    else this.tree.endElement();
  }

  key(name: string): void {
    this.nextKey = name;
    if (this.duplicates === "retain") return;
    const seen = this.seen.at(-1)!;
    this.skipsNext = seen.has(name);
    if (this.skipsNext && this.duplicates === "reject") duplicateKey(name);
    seen.add(name);
  }

  string(value: string): void {
    this.leaf(STRING, value);
  }

  number(text: string): void {
    this.leaf(NUMBER, text);
  }

  boolean(value: boolean): void {
    this.leaf(BOOLEAN, String(value));
  }

  null(): void {
    this.leaf(NULL, "");
  }

  private leaf(name: QName, text: string): void {
    if (!this.start(name)) return;
    if (this.isEscaped && text.includes("\\")) this.tree.attribute(ESCAPED, "true", 0);
    if (text !== "") this.tree.text(text);
    this.tree.endElement();
  }

  /** Starts the element for a value, unless the value is to be left out. */
  private start(name: QName): boolean {
    const { tree, nextKey } = this;
    const isSkipped = this.skipsNext || this.skippedDepth > 0;
    this.nextKey = undefined;
    this.skipsNext = false;
    if (isSkipped) return false;
    tree.startElement(name, NAMESPACES);
    if (nextKey === undefined) return true;
    tree.attribute(KEY, nextKey, 0);
    if (this.isEscaped && nextKey.includes("\\")) tree.attribute(ESCAPED_KEY, "true", 0);
    return true;
  }
}
