import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { fixedString } from "../../instructions/constructors/simple_content.ts";
import { loadParameterDocument } from "../../instructions/results/parameter_document.ts";
import { ExsltDocument, type ParameterSource, ResultDocument } from "../../instructions/results/result_document.ts";
import { fail, quote } from "../../model/error.ts";
import { didYouMean } from "../../model/suggestion.ts";
import { isWhitespace, trim } from "../../model/whitespace.ts";
import { BoundedCache } from "../../runtime/bounded_cache.ts";
import {
  mergeParameters,
  nameKey,
  type OutputParameters,
  PARAMETER_NAMES,
  readParameter,
} from "../../serialize/parameters.ts";
import type { Attribute } from "../attributes/attribute.ts";
import type { AttributeReader } from "../attributes/attribute_reader.ts";
import { readValidation } from "../attributes/validation_attributes.ts";
import { CharacterMaps } from "../packages/character_maps.ts";
import { OutputDefinitions } from "../packages/output_definitions.ts";
import { StyleElement } from "../style_element.ts";
import { readParameterAttribute } from "./output.ts";

/** The same values give the same parameters object, and so share the serializer's preparations. */
function remembered(read: (values: readonly string[]) => OutputParameters): typeof read {
  const known = new BoundedCache<OutputParameters>(16);
  return (values) => known.get(values.join("\0"), () => read(values));
}

/** `xsl:result-document` (XSLT 25.1). */
export class ResultDocumentElement extends StyleElement {
  private href!: Expression;
  private format: Expression | undefined;
  private parameterDocument: Expression | undefined;
  private characterMaps: Attribute | undefined;
  /** By the name of the parameter. */
  private readonly templates = new Map<string, Expression>();

  override prepareAttributes(attributes: AttributeReader): void {
    this.href = attributes.optional("href")?.valueTemplate() ?? new Literal("");
    this.format = attributes.optional("format")?.valueTemplate();
    this.parameterDocument = attributes.optional("parameter-document")?.valueTemplate();
    this.characterMaps = attributes.optional("use-character-maps");
    readValidation(this);
    for (const name of PARAMETER_NAMES) {
      const attribute = attributes.optional(name === "version" ? "output-version" : name);
      if (!attribute) continue;
      const template = attribute.valueTemplate();
      if (fixedString(template) === attribute.value) readParameterAttribute(name, attribute, this.node.namespaces);
      this.templates.set(name, template);
    }
  }

  override compile(): Expression {
    const { format, parameterDocument } = this, { namespaces } = this.node, names = [...this.templates.keys()];
    const characterMap = this.package.part(CharacterMaps).asParameters(this.characterMaps);
    const read = remembered((values) =>
      names.map((name, i) => readParameter(name, values[i], namespaces, "XTDE0030"))
        .reduce(mergeParameters, mergeParameters(this.definition(format && values[names.length]), characterMap))
    );
    const withDocument: ParameterSource = (values, { settings }) =>
      mergeParameters(read(values), loadParameterDocument(trim(values.at(-1)!), this.standard.baseUri, settings));
    const attributes = [...this.templates.values(), format, parameterDocument].filter((each) => each !== undefined);
    return new ResultDocument(
      this.href,
      attributes,
      parameterDocument ? withDocument : read,
      this.sequenceConstructor(),
    )
      .at(this.location);
  }

  private definition(format: string | undefined): OutputParameters {
    const definitions = this.package.part(OutputDefinitions);
    const key = format === undefined ? "" : nameKey(trim(format), this.node.namespaces);
    const found = key === undefined ? undefined : definitions.find(key);
    if (found) return found;
    return fail("XTDE1460", `No xsl:output is named ${quote(format!)}${didYouMean(format!, definitions.names())}`);
  }
}

/** EXSLT's `exsl:document`. It takes nothing from `xsl:output`, and an attribute with an empty value is not set. */
export class ExsltDocumentElement extends StyleElement {
  private href!: Expression;
  private readonly templates = new Map<string, Expression>();

  override prepareAttributes(attributes: AttributeReader): void {
    this.href = attributes.required("href").valueTemplate();
    for (const name of PARAMETER_NAMES) {
      const template = attributes.optional(name)?.valueTemplate();
      if (template) this.templates.set(name, template);
    }
  }

  override compile(): Expression {
    const { namespaces } = this.node, names = [...this.templates.keys()];
    const read = remembered((values) =>
      names.map((name, i) => isWhitespace(values[i]) ? {} : readParameter(name, values[i], namespaces, "XTDE0030"))
        .reduce(mergeParameters, { backwardsCompatible: true })
    );
    return new ExsltDocument(this.href, [...this.templates.values()], read, this.sequenceConstructor()).at(
      this.location,
    );
  }
}
