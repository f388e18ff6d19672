/** Reading a document whole and in segments, each to a text that says all there is to know of its nodes. */
import { XsltError } from "../../src/model/error.ts";
import { ELEMENT } from "../../src/model/tree/columns.ts";
import { XdmNode } from "../../src/model/tree/node.ts";
import { baseUriOf } from "../../src/model/tree/node_properties.ts";
import type { Tree } from "../../src/model/tree/tree.ts";
import { parseDocument, type ParserSettings } from "../../src/xml/parse.ts";
import { type Segment, SegmentReader } from "../../src/xml/segments.ts";

/** A generator of whole numbers below a bound. */
export function seeded(seed: number): (bound: number) => number {
  return (bound) => {
    seed = Math.imul(seed, 1103515245) + 12345 | 0;
    return (seed >>> 8) % bound;
  };
}

export function* segmentsOf(
  input: string | Uint8Array,
  options: ParserSettings,
  window: number,
  random: (bound: number) => number,
): Generator<Segment> {
  const reader = new SegmentReader(options, window);
  const longest = [1, 3, 20, 500][random(4)];
  for (let start = 0, hasEnded = false; !hasEnded;) {
    const end = start + 1 + random(longest);
    const chunk = input.slice(start, end);
    hasEnded = start >= input.length;
    if (hasEnded) reader.end();
    else reader.push(chunk);
    if (typeof chunk !== "string") chunk.fill(0);
    start = end;
    for (let segment = reader.read(); segment; segment = reader.read()) yield segment;
  }
}

/** A whole document finds its locations on demand, which a segment cannot, so they count only if they are asked for. */
function describe(tree: Tree, row: number, { locations }: ParserSettings): string {
  const kind = tree.kind(row);
  const parent = tree.parents[row];
  return JSON.stringify([
    tree.ordinalOf(row),
    parent < 0 ? [...tree.details!.unparsedEntities!] : tree.ordinalOf(parent),
    tree.tags[row] & 31,
    tree.name(row).key,
    tree.name(row).prefix,
    kind > ELEMENT ? tree.value(row) : kind === ELEMENT ? [...tree.namespaces(row).bindings] : tree.documentUri,
    baseUriOf(new XdmNode(tree, row)),
    locations && tree.details!.locate?.(row - tree.root),
    locations && tree.details!.locate?.(row - tree.root, 1),
  ]);
}

function outcome(describeNodes: () => string[]): string {
  try {
    return describeNodes().join("\n");
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return `${error.code} ${error.line}:${error.column} ${error.description}`;
  }
}

export function wholeOutcome(input: string | Uint8Array, options: ParserSettings): string {
  return outcome(() => {
    const { tree, row } = parseDocument(input, options);
    return Array.from({ length: tree.after(row) - row }, (_, i) => describe(tree, row + i, options));
  });
}

export function segmentedOutcome(...how: Parameters<typeof segmentsOf>): string {
  return outcome(() => {
    const nodes: string[] = [];
    let stillOpen = 0;
    for (const { tree, first, open } of segmentsOf(...how)) {
      if (nodes.length === 0) nodes.push(describe(tree, tree.root, how[1]));
      let innermost = tree.root;
      for (let row = tree.root; row < first; row++) {
        if (tree.kind(row) === ELEMENT) innermost = row;
        if (describe(tree, row, how[1]) !== nodes[tree.ordinalOf(row)]) {
          throw new Error(`Miscopied: ${describe(tree, row, how[1])}`);
        }
      }
      if (tree.ordinalOf(innermost) !== stillOpen) throw new Error("The spine is not what was open");
      for (let row = first; row < tree.after(tree.root); row++) nodes.push(describe(tree, row, how[1]));
      stillOpen = open < 0 ? -1 : tree.ordinalOf(open);
    }
    if (stillOpen !== -1) throw new Error("There was no last segment");
    return nodes;
  });
}
