import { located } from "../../model/error.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { readParameterDocument } from "../../serialize/parameters/parameter_document.ts";
import type { OutputParameters } from "../../serialize/parameters/parameters.ts";
import type { ParserSettings } from "../../xml/parser_settings.ts";
import { parseDocument } from "../../xml/parse.ts";
import { readResource } from "../../xml/resolver.ts";

/** The parameters that a `parameter-document` attribute names: none if there is no such document (XSLT 26). */
export function loadParameterDocument(
  reference: string,
  baseUri: string | undefined,
  { resolver, limits }: Pick<ParserSettings, "resolver" | "limits">,
): OutputParameters {
  const uri = resolveReference(reference, baseUri);
  const content = readResource(resolver, uri, "document", "SEPM0017");
  if (content === undefined) return {};
  try {
    return readParameterDocument(parseDocument(content, { baseUri: uri, resolver, limits, errorCode: "SEPM0017" }));
  } catch (error) {
    throw located(error, { module: uri });
  }
}
