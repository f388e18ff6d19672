import { isGroup, MOST_REPEATS, type RegexGroup } from "../../../functions/regex/syntax.ts";
import { parseSchemaRegex } from "../../../functions/regex/translator.ts";
import { XsltError } from "../../../model/error.ts";
import { ModelGroup, type Particle } from "../../../validation/content_models/particle.ts";
import { PatternFacet } from "../../../validation/xsd/values/pattern.ts";
import type { SchemaOptions } from "../documents/loader.ts";
import type { XsdElement } from "../documents/xsd_element.ts";

function once(term: ModelGroup<string>): Particle<string> {
  return { min: 1, max: 1, term };
}

function choiceOf(branches: RegexGroup["branches"]): ModelGroup<string> {
  const sequences = branches.map((pieces) =>
    new ModelGroup<string>(
      "sequence",
      pieces.map(({ atom, least, most }) => ({
        min: least,
        max: most < MOST_REPEATS ? most : Infinity,
        term: isGroup(atom) ? choiceOf(atom.branches) : atom as string,
      })),
    )
  );
  return sequences.length === 1 ? sequences[0] : new ModelGroup("choice", sequences.map(once));
}

/** The pattern that a value must match to match any of some `xs:pattern` elements. */
export function patternOf(elements: readonly XsdElement[], { limits }: SchemaOptions): PatternFacet {
  const texts = elements.map((element) => element.requiredText("value"));
  const branches = elements.flatMap((element, i) => {
    try {
      const { root, unknownBlocks, wrongEscapes } = parseSchemaRegex(texts[i], limits);
      for (const name of unknownBlocks) {
        const description = `There is no Unicode block named ${name}, so it matches any character`;
        element.document.diagnostics.warn(description, element.locate("value"));
      }
      for (const description of wrongEscapes) {
        element.tolerate("src-pattern-value", description, "It is read as that character", "value");
      }
      return root.branches;
    } catch (error) {
      if (!(error instanceof XsltError) || error.code !== "FORX0002") throw error;
      return element.report("src-pattern-value", error.description, "value") ?? [];
    }
  });
  return new PatternFacet(texts.join("|"), once(choiceOf(branches)));
}
