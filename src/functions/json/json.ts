/** Functions on JSON data (Functions and Operators section 17.5). */
import { Depends } from "../../expressions/traits.ts";
import type { XdmMap } from "../../model/collections/map.ts";
import { fail, quote } from "../../model/error.ts";
import type { FunctionItem } from "../../model/function_item.ts";
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { isUriReference } from "../../model/names/uri_syntax.ts";
import { head, type Item } from "../../model/sequence.ts";
import { FunctionType } from "../../model/types/function_types.ts";
import { ONE, ONE_STRING, SequenceType } from "../../model/types/sequence_type.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { escapeSpecialCharacters, replaceNonCharacters } from "./escapes.ts";
import { xmlToJson } from "./from_xml.ts";
import { type JsonOptions, parseJson } from "./parser.ts";
import { ValueBuilder } from "./to_value.ts";
import { XmlBuilder } from "./to_xml.ts";
import { OptionMap } from "../option_map.ts";

const FALLBACK = new SequenceType(new FunctionType({ parameters: [ONE_STRING], result: ONE_STRING }), ONE);

function parserOptions(options: OptionMap, run: Run): JsonOptions {
  const isEscaped = options.boolean("escape");
  const fallback = head(options.get("fallback", FALLBACK) ?? []) as FunctionItem | undefined;
  if (isEscaped && fallback) fail("FOJS0005", "The options escape and fallback cannot be used together");
  const replace = (sequence: string): string => fallback ? String(head(fallback.call([sequence]))) : "\uFFFD";
  return {
    liberal: options.boolean("liberal"),
    deliver: isEscaped ? escapeSpecialCharacters : (text) => replaceNonCharacters(text, replace),
    depth: run.budget.limits.depth,
  };
}

/** The value of a JSON text. `name` is the function that a message about the options names. */
export function jsonToValue(
  name: string,
  text: string | undefined,
  map: XdmMap | undefined,
  run: Run,
): Item | undefined {
  if (text === undefined) return undefined;
  const options = new OptionMap(name, map);
  const builder = new ValueBuilder(options.oneOf("duplicates", "use-first", "use-last", "reject"));
  parseJson(text, builder, parserOptions(options, run));
  return head(builder.result);
}

/** Unlike `fn:unparsed-text`, this lets through the characters that XML forbids: the parser deals with them. */
function textAt(href: string, baseUri: string | undefined, run: Run): string {
  if (href.includes("#") || !isUriReference(href)) fail("FOUT1170", `${quote(href)} is not a URI without a fragment`);
  return run.documents.text(resolveReference(href, baseUri));
}

/**
 * The dependencies of a call that parses JSON: the limit on nesting is the run's, and the options may hold a function.
 */
const parsing = ({ args }: BuiltInCall): number => Depends.RUN | (args.length > 1 ? Depends.CALLS : 0);

export const JSON_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:parse-json($json-text as xs:string?, $options? as map(*)) as item()?",
    (text, options, { run }) => jsonToValue("fn:parse-json", text, options, run),
    { depends: parsing },
  ),
  define(
    "fn:json-doc($href as xs:string?, $options? as map(*)) as item()?",
    (href, options, { run }, { baseUri }) =>
      href === undefined ? undefined : jsonToValue("fn:json-doc", textAt(href, baseUri, run), options, run),
    { depends: (call) => parsing(call) | Depends.WAITS, flow: { loads: false } },
  ),
  define(
    "fn:json-to-xml($json-text as xs:string?, $options? as map(*)) as document-node()?",
    (text, map, { run }, { baseUri, schema }) => {
      if (text === undefined) return undefined;
      const options = new OptionMap("fn:json-to-xml", map);
      const duplicates = options.oneOf("duplicates", "retain", "use-first", "reject");
      const validates = options.boolean("validate");
      if (validates && map?.has("duplicates") && duplicates === "retain") {
        fail("FOJS0005", `The option validate cannot go with duplicates set to "retain"`);
      }
      const builder = new XmlBuilder(
        baseUri,
        validates && duplicates === "retain" ? "reject" : duplicates,
        options.boolean("escape"),
      );
      parseJson(text, builder, parserOptions(options, run));
      if (!validates) return builder.finish();
      return schema?.typedResult(builder.finish()) ??
        fail("FOJS0004", `The option validate needs a schema. Add <xsl:import-schema namespace="${FN_NAMESPACE}"/>`);
    },
    { depends: (call) => parsing(call) | Depends.NEW_NODES },
  ),
  define("fn:xml-to-json($input as node()?, $options? as map(*)) as xs:string?", (input, options) => {
    const indents = new OptionMap("fn:xml-to-json", options).boolean("indent");
    return input && xmlToJson(input, indents);
  }, { usage: "A" }),
];
