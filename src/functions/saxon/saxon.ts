/** Saxon's names, in its present namespace, for what Jute can do. `saxon:evaluate` is with `dyn:evaluate`. */
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { stringValue } from "../../model/accessors.ts";
import { fail, quote } from "../../model/error.ts";
import { resolveEQName } from "../../model/names/eqname.ts";
import { SAXON_NAMESPACE } from "../../model/names/reserved_names.ts";
import type { Item } from "../../model/sequence.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { locationOf } from "../../model/tree/node_properties.ts";
import { mergeParameters, type OutputParameters, readParameter } from "../../serialize/parameters/parameters.ts";
import { serializeSequence } from "../../serialize/serialize.ts";
import { parseDocument } from "../../xml/parse.ts";
import { type BuiltIn, type Definer, definer } from "../built_in.ts";
import { parser, PARSES } from "../resources/resources.ts";
import { packageOf } from "../xslt/arguments.ts";

export const defineSaxon: Definer = definer(new Map([["saxon", SAXON_NAMESPACE]]));

/** The parameters that an `xsl:output` element gives, or the output definition of a name. */
function parametersOf(format: Item, site: StaticContext): OutputParameters {
  if (format instanceof XdmNode && format.kind === ELEMENT) {
    return format.attributes().filter(({ name }) => name.uri === "" && name.local !== "name")
      .map(({ name, stringValue }) => readParameter(name.local, stringValue, format.namespaces))
      .reduce(mergeParameters, {});
  }
  const name = stringValue(format);
  const key = name === "" ? "" : resolveEQName(name, site.namespaces)?.key;
  return (key === undefined ? undefined : packageOf(site).outputDefinitions.get(key)) ??
    fail("XTDE1460", `saxon:serialize finds no xsl:output named ${quote(name)}`);
}

export const SAXON_FUNCTIONS: readonly BuiltIn[] = [
  defineSaxon(
    "saxon:line-number($node as node()? := .) as xs:integer",
    (node) => (node && locationOf(node).line) ?? -1,
  ),
  defineSaxon(
    "saxon:column-number($node as node()? := .) as xs:integer",
    (node) => (node && locationOf(node).column) ?? -1,
  ),
  defineSaxon("saxon:parse($xml as xs:string?) as document-node()?", parser(parseDocument), PARSES),
  defineSaxon(
    "saxon:serialize($input as item()*, $format as item()) as xs:string",
    (input, format, _, site) =>
      serializeSequence(input, { ...parametersOf(format, site), byteOrderMark: false }).output,
    // The output definitions are not complete while the stylesheet is being compiled.
    { usage: "AA", depends: Depends.RUN },
  ),
  defineSaxon("saxon:discard-document($document as document-node()?) as document-node()?", (document, { run }) => {
    if (document) run.documents.discard(document);
    return document;
  }, { depends: Depends.RUN }),
];
