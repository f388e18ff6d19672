/** The result of `fn:analyze-string` (Functions and Operators section 5.6.6). */
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import type { Budget } from "../../dynamic_context/budget.ts";
import type { Spans } from "./backtracker.ts";
import type { Regex } from "./regex.ts";

const [RESULT, MATCH, NON_MATCH, GROUP] = ["analyze-string-result", "match", "non-match", "group"]
  .map((local) => new QName(FN_NAMESPACE, local));
const NUMBER = new QName("", "nr");
const NAMESPACES = Namespaces.NONE.with("", FN_NAMESPACE);

/**
 * The group whose element contains the element of `group`. That is its nearest ancestor whose span covers it: a group
 * that matched only in an earlier iteration lies outside its parent.
 */
function holderOf(group: number, spans: Spans, parents: readonly number[]): number {
  const [from, to] = spans[group]!;
  do group = parents[group]; while (group > 0 && !(spans[group]![0] <= from && to <= spans[group]![1]));
  return group;
}

/** Writes the text of a group, with an element for each group in it that took part in the match. */
function writeGroup(group: number, input: string, spans: Spans, parents: readonly number[], out: TreeBuilder): void {
  let [done, end] = spans[group]!;
  const inner = [...parents.keys()].filter((each) => spans[each] && holderOf(each, spans, parents) === group);
  for (const each of inner.sort((a, b) => spans[a]![0] - spans[b]![0] || spans[a]![1] - spans[b]![1])) {
    const [from, to] = spans[each]!;
    if (done < from) out.text(input.slice(done, from));
    out.startElement(GROUP, NAMESPACES);
    out.attribute(NUMBER, String(each), 0);
    writeGroup(each, input, spans, parents, out);
    out.endElement();
    done = to;
  }
  if (done < end) out.text(input.slice(done, end));
}

export function analyzeString(input: string, regex: Regex, baseUri: string | undefined, budget: Budget): XdmNode {
  const out = new TreeBuilder(baseUri);
  out.startElement(RESULT, NAMESPACES);
  for (const { text, match } of regex.segments(input, budget, true)) {
    out.startElement(match ? MATCH : NON_MATCH, NAMESPACES);
    if (match) writeGroup(0, input, match.indices!, regex.parents, out);
    else out.text(text);
    out.endElement();
  }
  out.endElement();
  return out.finish();
}
