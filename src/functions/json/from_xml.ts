/** `fn:xml-to-json` (Functions and Operators section 17.5.4). It walks the rows of the tree, without recursion. */
import { describe } from "../../model/accessors.ts";
import { doubleToString, parseDouble } from "../../model/atomic/floating.ts";
import { fail, quote } from "../../model/error.ts";
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { ATTRIBUTE, DOCUMENT, ELEMENT, TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { pathOf } from "../../model/tree/node_properties.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { isWhitespace, trim } from "../../model/whitespace.ts";
import { lineBreak } from "../../serialize/markup/indenter.ts";
import { jsonEscape } from "../../serialize/methods/json_escapes.ts";
import { ESCAPE_SEQUENCE, unescapeJson } from "./escapes.ts";

const UNSAFE = /["\\/\p{Cc}]/gu;
const ESCAPED_OR_UNSAFE = new RegExp(`${ESCAPE_SEQUENCE}|${UNSAFE.source}`, "gu");

/** An array or object that is being written. */
interface Container {
  /** The row after its content. */
  readonly end: number;
  /** For an object, its keys so far. */
  readonly keys: Set<string> | undefined;
  isEmpty: boolean;
}

export function xmlToJson(node: XdmNode, indents: boolean): string {
  if (node.kind === ELEMENT) return new Converter(node.tree, indents).convert(node.row);
  const content = node.children().filter((child) =>
    child.kind === ELEMENT || (child.kind === TEXT && !isWhitespace(child.stringValue))
  );
  if (node.kind === DOCUMENT && content.length === 1 && content[0].kind === ELEMENT) {
    return xmlToJson(content[0], indents);
  }
  return fail("FOJS0006", `Expected an element, or a document with one element, but found ${describe(node)}`);
}

class Converter {
  private json = "";
  private readonly open: Container[] = [];

  constructor(private readonly tree: Tree, private readonly indents: boolean) {}

  convert(root: number): string {
    const { tree, open } = this;
    let row = this.element(root);
    while (open.length > 0) {
      const { end, keys, isEmpty } = open[open.length - 1];
      if (row === end) {
        open.pop();
        this.json += (this.indents && !isEmpty ? lineBreak(open.length, 2) : "") + (keys ? "}" : "]");
      } else if (tree.kind(row) === ELEMENT) row = this.element(row);
      else if (tree.kind(row) !== TEXT || isWhitespace(tree.value(row))) row++;
      else this.invalid(tree.parents[row], `cannot contain the text ${quote(tree.value(row))}`);
    }
    return this.json;
  }

  /** Writes a scalar or opens a container, and returns the row to go on with. */
  private element(row: number): number {
    const { tree, open } = this;
    const { uri, local } = tree.name(row);
    const end = tree.after(row);
    if (uri !== FN_NAMESPACE) this.invalid(row, `is not in the namespace ${FN_NAMESPACE}`);
    this.checkAttributes(row);
    if (open.length > 0) this.startMember(row, open[open.length - 1]);
    if (local !== "map" && local !== "array") {
      this.json += this.scalar(row, local);
      return end;
    }
    this.json += local === "map" ? "{" : "[";
    open.push({ end, keys: local === "map" ? new Set() : undefined, isEmpty: true });
    return tree.afterAttributes(row);
  }

  private checkAttributes(element: number): void {
    const tree = this.tree;
    for (let row = element + 1, end = tree.after(element); row < end && tree.kind(row) === ATTRIBUTE; row++) {
      const name = tree.name(row);
      const { uri, key } = name;
      if (key === "escaped" || key === "escaped-key") this.boolean(element, tree.value(row));
      else if (key !== "key" && (uri === "" || uri === FN_NAMESPACE)) {
        this.invalid(element, `cannot have a ${name} attribute`);
      }
    }
  }

  private startMember(row: number, container: Container): void {
    this.json += (container.isEmpty ? "" : ",") + (this.indents ? lineBreak(this.open.length, 2) : "");
    container.isEmpty = false;
    const keyRow = this.tree.attribute(row, "key");
    const keys = container.keys;
    if (keys === undefined) return keyRow < 0 ? undefined : this.invalid(row, "cannot have a key in an array");
    if (keyRow < 0) this.invalid(row, "needs a key attribute");
    const key = this.tree.value(keyRow);
    const isEscaped = this.flag(row, "escaped-key");
    this.json += this.string(row, key, isEscaped) + (this.indents ? ": " : ":");
    if (keys.size === keys.add(isEscaped ? unescapeJson(key) : key).size) {
      this.invalid(row, `repeats the key ${quote(key)}`);
    }
  }

  private scalar(row: number, local: string): string {
    const tree = this.tree;
    const text = tree.stringValue(row);
    for (let child = row + 1, end = tree.after(row); child < end; child++) {
      if (tree.kind(child) === ELEMENT) this.invalid(row, "cannot contain an element");
    }
    switch (local) {
      case "string":
        return this.string(row, text, this.flag(row, "escaped"));
      case "number": {
        const number = parseDouble(text) ?? NaN;
        return Number.isFinite(number) ? doubleToString(number) : this.invalid(row, `has ${quote(text)} for a number`);
      }
      case "boolean":
        return String(this.boolean(row, text));
      case "null":
        return isWhitespace(text) ? "null" : this.invalid(row, "must be empty");
      default:
        return this.invalid(row, "is not a map, array, string, number, boolean or null");
    }
  }

  private string(row: number, text: string, isEscaped: boolean): string {
    const escaped = text.replace(isEscaped ? ESCAPED_OR_UNSAFE : UNSAFE, (match) => {
      if (isEscaped && match === "\\") {
        this.invalid(row, `has an invalid escape sequence in ${quote(text)}`, "FOJS0007");
      }
      return match.length > 1 ? match : jsonEscape(match.charCodeAt(0));
    });
    return `"${escaped}"`;
  }

  private flag(element: number, name: string): boolean {
    const row = this.tree.attribute(element, name);
    return row >= 0 && this.boolean(element, this.tree.value(row));
  }

  private boolean(element: number, text: string): boolean {
    const token = trim(text);
    if (token === "true" || token === "1") return true;
    return token === "false" || token === "0" ? false : this.invalid(element, `has ${quote(text)} for a boolean`);
  }

  private invalid(element: number, fault: string, code = "FOJS0006"): never {
    return fail(code, `In the XML for JSON, the element ${pathOf(new XdmNode(this.tree, element))} ${fault}`);
  }
}
