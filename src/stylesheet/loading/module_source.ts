import { fail, quote } from "../../model/error.ts";
import { DOCUMENT, ELEMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { elementsById } from "../../model/tree/node_properties.ts";
import { parseDocument } from "../../xml/parse.ts";
import { findResource } from "../../xml/resolver.ts";
import type { CompilationSettings } from "../settings.ts";

/** A stylesheet module as the caller has it: its text, its bytes, or its document or outermost element. */
export type ModuleSource = string | Uint8Array | XdmNode;

/** The outermost element of a module. A fragment identifier in the URI picks an embedded one (XSLT 3.12). */
export function outermostElement(
  source: ModuleSource,
  uri: string | undefined,
  settings: CompilationSettings,
): XdmNode {
  const [documentUri, fragment] = uri?.split("#") ?? [];
  const { resolver, limits, onWarning } = settings;
  const root = source instanceof XdmNode ? source : parseDocument(source, {
    baseUri: documentUri,
    documentUri,
    resolver,
    limits: limits && { ...limits, sourceBytes: undefined },
    onWarning,
    externalEntities: true,
    xinclude: settings.xincludeModules ? settings.xpointer?.(limits) : undefined,
    locations: true,
    errorCode: "XTSE0165",
    expected: "a stylesheet",
  });
  if (root.kind !== DOCUMENT) return root;
  const element = fragment ? elementWithId(root, fragment) : root.children().find(({ kind }) => kind === ELEMENT);
  return element ?? fail("XTSE0165", `There is no stylesheet at ${quote(uri ?? "")}`);
}

/** Asks the resolver for a module. */
export function fetchModule(uri: string, settings: CompilationSettings): XdmNode {
  const [location, fragment = ""] = uri.split(/(#.*)/s);
  const found = findResource(settings.resolver, location, "stylesheet", "XTSE0165");
  if (found) return outermostElement(found.content, found.uri + fragment, settings);
  const hint = settings.resolver ? "" : ". Pass a resolver to let the stylesheet load modules";
  return fail("XTSE0165", `Cannot find the stylesheet module ${uri}${hint}`);
}

/** The element with an id. Few documents declare their `id` attributes in a DTD, so an undeclared one counts too. */
export function elementWithId(document: XdmNode, id: string): XdmNode | undefined {
  const { tree } = document;
  const declared = elementsById(tree).get(id);
  if (declared !== undefined) return new XdmNode(tree, declared);
  for (let row = tree.root; row < tree.after(tree.root); row++) {
    const node = new XdmNode(tree, row);
    if (node.kind === ELEMENT && node.attribute("id") === id) return node;
  }
}
