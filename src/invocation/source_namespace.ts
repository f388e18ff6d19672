/** The commonest reason why no rule matches: the source is in a namespace that the stylesheet does not know. */
import type { Package } from "../instructions/components/package.ts";
import { juteCode, quote, XsltError } from "../model/error.ts";
import type { Item } from "../model/sequence.ts";
import { nearest } from "../model/suggestion.ts";
import { DOCUMENT, ELEMENT } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import { NO_NAME } from "../model/tree/small_trees.ts";
import type { Run } from "../dynamic_context/run.ts";

/** Warns if the stylesheet never mentions the namespace of the source's outermost element, but seems to mean it. */
export function warnOfSourceNamespace(source: Item | undefined, compiled: Package, { settings }: Run): void {
  if (!settings.onWarning || !(source instanceof XdmNode)) return;
  const top = source.kind === DOCUMENT ? source.children().find(({ kind }) => kind === ELEMENT) : source;
  const { uri, prefix } = top?.name ?? NO_NAME;
  if (uri === "" || compiled.mentionedNamespaces.has(uri)) return;
  const warning = misspelt(uri, compiled) ?? (prefix === "" ? overlooked(uri, source, compiled) : undefined);
  if (warning) settings.onWarning(warning);
}

/** A namespace without the parts that are most often got wrong. */
function essenceOf(uri: string): string {
  return uri.toLowerCase().replace(/^\s*https?:\/\/(www\.)?|[/#\s]+$/g, "");
}

/** The warning for a namespace of the stylesheet that nearly equals the source's. */
function misspelt(uri: string, { mentionedNamespaces }: Package): XsltError | undefined {
  const mentioned = [...mentionedNamespaces.keys()];
  // Among short names, and among those of the W3C, many that are distinct are only a few edits apart.
  const isDistinctive = uri.length > 12 && !uri.includes("w3.org/20");
  const near = mentioned.find((other) => essenceOf(other) === essenceOf(uri)) ??
    (isDistinctive ? nearest(uri, mentioned) : undefined);
  if (near === undefined) return undefined;
  const description = `The stylesheet uses the namespace ${JSON.stringify(near)}, but the source is in ` +
    `${JSON.stringify(uri)}. Names match only if their namespaces are exactly the same`;
  return new XsltError(juteCode("namespace"), description, { location: mentionedNamespaces.get(near) });
}

/** The warning for a rule that would match an element of the source, if that were in no namespace. */
function overlooked(uri: string, source: XdmNode, { unqualifiedRules }: Package): XsltError | undefined {
  const missed = source.tree.names.find((name) => name.uri === uri && unqualifiedRules.has(name.local));
  if (!missed) return undefined;
  const description =
    `This rule cannot match the source's ${missed.local} elements, which are in the namespace ${quote(uri)}. ` +
    `Write xpath-default-namespace=${quote(uri)} on xsl:stylesheet, or bind a prefix to it and use that`;
  return new XsltError(juteCode("namespace"), description, { location: unqualifiedRules.get(missed.local) });
}
