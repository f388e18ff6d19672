/** How `xsl:result-document` and `exsl:document` get their serialization parameters from their attributes. */
import { fail, quote } from "../../model/error.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { didYouMean } from "../../model/suggestion.ts";
import { isWhitespace, trim } from "../../model/whitespace.ts";
import { BoundedCache } from "../../dynamic_context/bounded_cache.ts";
import {
  mergeParameters,
  nameKey,
  type OutputParameters,
  readParameter,
  readVendorParameter,
} from "../../serialize/parameters/parameters.ts";
import { recoverParameters } from "../../serialize/parameters/recovery.ts";
import { loadParameterDocument } from "./parameter_document.ts";
import type { ParameterSource } from "./result_document.ts";

/**
 * What is known about the attributes at compile time. At run time their values come in the order of `names`, followed
 * by the format and then the parameter document.
 */
export interface ResultAttributes {
  readonly names: readonly string[];
  readonly namespaces: Namespaces;
  readonly baseUri: string | undefined;
  readonly hasFormat: boolean;
  readonly hasParameterDocument: boolean;
  readonly characterMap: OutputParameters;
  /** The output definitions of the package, by the key of their name. That of the unnamed one is "". */
  readonly definitions: () => ReadonlyMap<string, OutputParameters>;
}

/**
 * Caches the parameters by the attribute values. Equal values then give the same object, and share what the serializer
 * prepares for it.
 */
function remembered(read: (values: readonly string[]) => OutputParameters): typeof read {
  const known = new BoundedCache<OutputParameters>(16);
  return (values) => known.get(values.join("\0"), () => read(values));
}

function readValue(name: string, text: string, namespaces: Namespaces): OutputParameters {
  return (name.startsWith("Q{") ? readVendorParameter : readParameter)(name, text, namespaces, "XTDE0030");
}

function definitionFor(format: string | undefined, { definitions, namespaces }: ResultAttributes): OutputParameters {
  const key = format === undefined ? "" : nameKey(trim(format), namespaces);
  const found = key === undefined ? undefined : definitions().get(key);
  if (found) return found;
  return fail("XTDE1460", `No xsl:output is named ${quote(format!)}${didYouMean(format!, definitions().keys())}`);
}

export function resultParameters(attributes: ResultAttributes): ParameterSource {
  const { names, namespaces, baseUri, hasFormat, characterMap } = attributes;
  const read = remembered((values) => {
    const given = names.map((name, i) => readValue(name, values[i], namespaces));
    const definition = definitionFor(hasFormat ? values[names.length] : undefined, attributes);
    return given.reduce(mergeParameters, mergeParameters(definition, characterMap));
  });
  if (!attributes.hasParameterDocument) return read;
  return (values, { settings }) =>
    mergeParameters(read(values), loadParameterDocument(trim(values.at(-1)!), baseUri, settings));
}

/** @param base The parameters that apply unless the attributes override them. */
export function exsltParameters(
  names: readonly string[],
  namespaces: Namespaces,
  base: () => OutputParameters,
): ParameterSource {
  return remembered((values) =>
    recoverParameters(
      names.map((name, i) => isWhitespace(values[i]) ? {} : readValue(name, values[i], namespaces))
        .reduce(mergeParameters, { ...base(), backwardsCompatible: true }),
    )
  );
}
