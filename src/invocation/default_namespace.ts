/** The commonest reason why no rule matches: the source has a default namespace, and the stylesheet does not know. */
import type { Package } from "../instructions/components/package.ts";
import { juteCode, quote, XsltError } from "../model/error.ts";
import type { Item } from "../model/sequence.ts";
import { DOCUMENT, ELEMENT } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import { NO_NAME } from "../model/tree/small_trees.ts";
import type { Run } from "../dynamic_context/run.ts";

/**
 * Warns if a rule would match an element of the source except for its namespace, and the stylesheet never mentions that
 * namespace.
 */
export function warnOfDefaultNamespace(source: Item | undefined, compiled: Package, { settings }: Run): void {
  if (!settings.onWarning || !(source instanceof XdmNode)) return;
  const { mentionedNamespaces } = compiled;
  const { names } = source.tree;
  const top = source.kind === DOCUMENT ? source.children().find(({ kind }) => kind === ELEMENT) : source;
  const { uri, prefix } = top?.name ?? NO_NAME;
  if (uri === "" || prefix !== "" || mentionedNamespaces.has(uri)) return;
  const { unqualifiedRules } = compiled;
  const missed = names.find((name) => name.uri === uri && unqualifiedRules.has(name.local));
  if (!missed) return;
  const description =
    `This rule cannot match the source's ${missed.local} elements, which are in the namespace ${quote(uri)}. ` +
    `Write xpath-default-namespace=${quote(uri)} on xsl:stylesheet, or bind a prefix to it and use that`;
  settings.onWarning(
    new XsltError(juteCode("namespace"), description, { location: unqualifiedRules.get(missed.local) }),
  );
}
