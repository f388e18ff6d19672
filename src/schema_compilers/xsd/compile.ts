/** Compiles schema documents to components. */
import { ContentModel } from "../../validation/content_models/content_model.ts";
import type { ElementDeclaration } from "../../validation/xsd/components/declarations.ts";
import { Schema } from "../../validation/xsd/components/schema.ts";
import type { SchemaType } from "../../validation/xsd/components/schema_type.ts";
import { allHeads, isSubstitutable } from "../../validation/xsd/components/substitution.ts";
import { checkConsistency } from "./checks/content_models.ts";
import { checkRedefinition } from "./checks/redefinition.ts";
import { attributesOf, globalAttribute } from "./components/attributes.ts";
import { Builder } from "./components/builder.ts";
import { complexTypeOf } from "./components/complex_types.ts";
import { elementOf } from "./components/elements.ts";
import { namedGroup } from "./components/particles.ts";
import { simpleTypeOf } from "./components/simple_types.ts";
import { SchemaDiagnostics } from "./diagnostics.ts";
import type { Space } from "./documents/definitions.ts";
import { SchemaLoader, type SchemaOptions, type SchemaSource } from "./documents/loader.ts";
import type { XsdElement } from "./documents/xsd_element.ts";

export type { SchemaOptions, SchemaSource };

function typeOf(element: XsdElement, builder: Builder): SchemaType | undefined {
  return element.kind === "simpleType" ? simpleTypeOf(element, builder) : complexTypeOf(element, builder);
}

/** Makes every global component, since one that nothing uses may still be wrong. */
function buildGlobals(builder: Builder): void {
  const { definitions, schema } = builder;
  const fill = <T>(
    space: Space,
    table: Map<string, T>,
    make: (element: XsdElement, builder: Builder) => T | undefined,
  ): void => {
    for (const [key, element] of definitions.in(space)) {
      const component = make(element, builder);
      if (component) table.set(key, component);
    }
  };
  fill("type", schema.types, typeOf);
  fill("element", schema.elements, elementOf);
  fill("attribute", schema.attributes, globalAttribute);
  for (const [key, { type }] of schema.elements) if (!type.name) type.context ??= key;
  for (const [key, { type }] of schema.attributes) if (!type.name) type.context ??= `@${key}`;
  for (const element of definitions.in("attribute group").values()) {
    attributesOf(element, builder);
    checkRedefinition(element, builder);
  }
  for (const element of definitions.in("group").values()) {
    const model = new ContentModel({ min: 1, max: 1, term: namedGroup(element, builder)! }, undefined, schema.elements);
    builder.later("checks", () => checkConsistency(model, element));
    checkRedefinition(element, builder);
  }
  for (const [key, element] of definitions.in("notation")) {
    schema.notations.add(key);
    if (!element.has("public") && !element.has("system")) {
      element.report("n-props-correct", `${element} needs public or system`);
    }
  }
}

function formSubstitutionGroups(elements: ReadonlyMap<string, ElementDeclaration>): void {
  for (const [key, member] of elements) {
    for (const head of allHeads(member)) {
      // A head that belongs to a schema compiled earlier must not be changed.
      if (elements.get(head.name.key) === head && isSubstitutable(member, head)) {
        (head.substitutes ??= new Map()).set(key, member);
      }
    }
  }
}

/**
 * Compiles some documents into one schema. Throws an `XsltError` that lists all the errors of the first phase that has
 * any.
 */
export function compileSchemaDocuments(sources: readonly SchemaSource[], options: SchemaOptions = {}): Schema {
  const diagnostics = new SchemaDiagnostics(options.dialect === "standard", options.onWarning);
  const loader = new SchemaLoader(options, diagnostics);
  const builder = new Builder(loader.loadAll(sources), options, typeOf);
  const { schema, definitions } = builder;
  for (const uri of definitions.namespaces) schema.namespaces.add(uri);
  schema.impliesXml = loader.impliesXml;
  buildGlobals(builder);
  builder.run("bodies");
  diagnostics.raise();
  builder.run("links");
  diagnostics.raise();
  formSubstitutionGroups(schema.elements);
  builder.run("checks");
  diagnostics.raise();
  return options.known ? Schema.merge([schema, options.known]) : schema;
}
