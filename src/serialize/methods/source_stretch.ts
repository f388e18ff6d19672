/**
 * Copies a stretch of a parsed document to the output as the bytes of its source, where those are already what the XML
 * output method would write.
 *
 * A tree knows where its values are in the source, but not its tags. However, the output spells each tag as briefly as
 * XML allows. So if the next value stands exactly where the tags before it would end in that spelling, and the quotation
 * marks and spaces are the usual ones, the source has that spelling too. Whatever else a source may have there, such as
 * a namespace declaration or a node that was stripped, makes it longer.
 */
import type { Namespaces } from "../../model/names/namespaces.ts";
import { ATTRIBUTE, ELEMENT, KIND_MASK, NAME_SHIFT, TEXT } from "../../model/tree/columns.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { Markup } from "../markup/markup.ts";
import type { OutputBuffer } from "../output_buffer.ts";

const SPACE = 0x20;
const QUOTE = 0x22;

/**
 * Writes the text node at `first` and as many rows after it as it can, up to another text node. Returns the row of that.
 * @param end The row that must not be reached.
 * @param scopes The namespaces that the output has declared, for each depth.
 * @param depth The depth of the text node's parent in the output.
 */
export function copyStretch(
  tree: Tree,
  first: number,
  end: number,
  scopes: readonly Namespaces[],
  depth: number,
  markup: Markup,
  out: OutputBuffer,
): number {
  const { tags, parents, starts, ends, names, source } = tree;
  let open = parents[first];
  /** The innermost element that was open before the stretch and still is. The new ones have its namespaces. */
  let outer = open;
  let last = first;
  /** The source has been written up to `written`, and found fit to be written up to `at`. */
  let written = starts[first];
  let at = written;
  let isInTag = false;
  rows: for (let row = first; row < end; row++) {
    const tag = tags[row];
    const kind = tag & KIND_MASK;
    const start = starts[row];
    if (kind === ATTRIBUTE) {
      if (source[at] !== SPACE) break;
      at += markup.spell(names[tag >>> NAME_SHIFT]).length + ' ="'.length;
      if (start !== at || source[at - 1] !== QUOTE || !out.isUnwatched(source, at, ends[row], markup.attribute)) break;
      if (names[tag >>> NAME_SHIFT].uri !== "" && !scopes[depth].binds(names[tag >>> NAME_SHIFT])) break;
      at = ends[row] + '"'.length;
      continue;
    }
    for (const parent = parents[row]; open !== parent; open = parents[open]) {
      at += isInTag ? "/>".length : markup.spell(names[tags[open] >>> NAME_SHIFT]).length + "</>".length;
      isInTag = false;
      if (open !== outer) continue;
      // The end of the outermost element is left to the writer, which has rules for what may follow it.
      if (--depth === 0) break rows;
      outer = parents[open];
    }
    if (isInTag) at += ">".length;
    isInTag = kind === ELEMENT;
    if (kind === ELEMENT) {
      // A DTD may declare a namespace on one.
      const name = names[tag >>> NAME_SHIFT];
      if (start !== starts[open] || !scopes[depth].binds(name)) break;
      at += markup.spell(name).length + "<".length;
      open = row;
    } else if (kind === TEXT && start === at) {
      at = ends[row];
      last = row;
      if (out.isUnwatched(source, start, at, markup.text)) continue;
      out.verbatim(source, written, start);
      out.span(source, start, at, markup.text);
      written = at;
    } else break;
  }
  out.verbatim(source, written, ends[last]);
  return last;
}
