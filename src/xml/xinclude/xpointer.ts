/** The XPointer Framework, with the schemes `element()` and `xmlns()`, and `xpointer()` as far as XPath goes. */
import { isNCName } from "../../model/names/name_syntax.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { elementsById } from "../../model/tree/node_properties.ts";
import type { SelectNodes } from "../parser_settings.ts";

/** Evaluates a pointer. The result is that of its first part that selects any nodes. */
export function follow(pointer: string, document: XdmNode, select: SelectNodes): readonly XdmNode[] {
  if (isNCName(pointer)) return byChildSequence(pointer, document);
  let namespaces = Namespaces.NONE;
  for (const [scheme, data] of partsOf(pointer)) {
    const binding = scheme === "xmlns" && /^\s*([^\s=]+)\s*=\s*(.*)$/s.exec(data);
    if (binding) namespaces = namespaces.with(binding[1], binding[2]);
    const nodes = scheme === "element"
      ? byChildSequence(data, document)
      : scheme === "xpointer" || scheme === "xpath1"
      ? select(data, document, namespaces)
      : [];
    if (nodes.length > 0) return nodes;
  }
  return [];
}

/** Splits `scheme(data) scheme(data)`, where the data has balanced parentheses and `^` escapes. */
function partsOf(pointer: string): [scheme: string, data: string][] {
  const parts: [string, string][] = [];
  let scheme = "";
  let data = "";
  let depth = 0;
  for (const token of pointer.match(/\^[()^]|./gs) ?? []) {
    if (token === ")" && --depth === 0) {
      parts.push([scheme.trim(), data]);
      scheme = data = "";
    } else if (depth > 0) data += token.at(-1);
    else if (token !== "(") scheme += token;
    if (token === "(") depth++;
  }
  return parts;
}

/** Follows `id`, `id/2/1` or `/1/2`. */
function byChildSequence(path: string, document: XdmNode): XdmNode[] {
  const [id, ...steps] = path.split("/");
  const row = id === "" ? document.row : elementsById(document.tree).get(id);
  let node = row === undefined ? undefined : new XdmNode(document.tree, row);
  for (const step of steps) node = node?.children().filter(({ kind }) => kind === ELEMENT)[Number(step) - 1];
  return node?.kind === ELEMENT ? [node] : [];
}
