/** Decides whether a package meets typed nodes, and gives it its in-scope schema components (XSLT 3.15). */
import { juteCode, rethrowUncatchable, XsltError } from "../../model/error.ts";
import { FN_NAMESPACE, XS_NAMESPACE, XSI_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import { Schema } from "../../validation/xsd/components/schema.ts";
import { describeNamespace } from "../../validation/xsd/components/wording.ts";
import { compileSchemaDocuments } from "../../schema_compilers/xsd/compile.ts";
import { functionsSchema, needsFunctionsSchema } from "../../schema_compilers/xsd/documents/functions_namespace.ts";
import type { SchemaSource } from "../../schema_compilers/xsd/documents/loader.ts";
import { asksForValidation } from "../attributes/validation_attributes.ts";
import type { Declaration } from "../declaration.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { ImportSchemaElement } from "../elements/declarations/import_schema.ts";
import type { SourcePackage } from "../packages/source_package.ts";
import type { StyleElement } from "../style_element.ts";

function anywhere(elements: readonly StyleElement[], test: (element: StyleElement) => boolean): boolean {
  return elements.some((element) => !element.isText && (test(element) || anywhere(element.children, test)));
}

/** Whether any of the text of an element that may be XPath passes a test. */
function hasXPath({ attributes, children, standard }: StyleElement, test: (text: string) => boolean): boolean {
  return attributes.all.some(({ value }) => test(value)) ||
    (standard.expandText && children.some(({ isText, node }) => isText && test(node.stringValue)));
}

/** Of the imports of one namespace, only those of the highest precedence count. */
function effectiveImports(imports: readonly ImportSchemaElement[]): ImportSchemaElement[] {
  return imports.filter(({ namespace, precedence }) =>
    !imports.some((other) => other.namespace === namespace && other.precedence > precedence)
  );
}

/**
 * Compiles the schemas that the imports name. Each error keeps its location, but gets the code that XSLT has for errors
 * in a schema.
 */
function compileImports(
  sources: readonly SchemaSource[],
  known: Schema,
  owner: SourcePackage,
  diagnostics: Diagnostics,
): Schema {
  const { resolver, limits, dialect } = owner.settings;
  try {
    return compileSchemaDocuments(sources, {
      resolver,
      limits,
      dialect,
      known,
      onWarning: (warning) => diagnostics.warn(warning),
    });
  } catch (error) {
    rethrowUncatchable(error);
    for (const cause of error.errors) {
      const description = `${cause.description} (${cause.code})`;
      diagnostics.attempt(undefined, () => {
        throw new XsltError(cause.code === "schema_reference.4" ? "XTSE0165" : "XTSE0220", description, {
          location: cause,
          cause,
        });
      });
    }
    return known;
  }
}

/**
 * Gives a package its in-scope schema. Returns false after an error, since going on would only add an error for each
 * name from the schema.
 */
export function importSchemas(
  owner: SourcePackage,
  declarations: readonly Declaration[],
  diagnostics: Diagnostics,
): boolean {
  const { schemas } = owner.settings;
  const errorCount = diagnostics.errors.length;
  const imports = declarations.filter((element) => element instanceof ImportSchemaElement)
    .filter((element) => diagnostics.attempt(element.location, () => element.read()));
  const isTyped = schemas !== undefined || imports.length > 0 || anywhere(declarations, asksForValidation);
  const callsForFunctions = (text: string): boolean => needsFunctionsSchema(text, isTyped);
  const needsFunctions = anywhere(declarations, (element) => hasXPath(element, callsForFunctions));
  if (!isTyped && !needsFunctions) return diagnostics.errors.length === errorCount;

  const known = Schema.merge(schemas ?? []);
  const wanted = effectiveImports(imports);
  const unmet = wanted.filter(({ namespace, source }) =>
    !known.namespaces.has(namespace) || (source && "element" in source)
  );
  const sources = unmet.flatMap(({ source }) => source ?? []);
  const fn = unmet.filter(({ namespace }) => namespace === FN_NAMESPACE);
  if ((needsFunctions || fn.length > 0) && !known.namespaces.has(FN_NAMESPACE) && !fn.some(({ source }) => source)) {
    sources.push({ content: functionsSchema() });
  }
  const schema = unmet.length + sources.length > 0 ? compileImports(sources, known, owner, diagnostics) : known;
  owner.schema = new InScopeSchema(schema);
  for (const element of diagnostics.errors.length === errorCount ? unmet : []) {
    if (schema.namespaces.has(element.namespace)) continue;
    const missing = `schema for ${describeNamespace(element.namespace)}`;
    if (element.source) element.report(element.error("XTSE0220", `The schema-location does not name a ${missing}`));
    else if (element.namespace !== XS_NAMESPACE && element.namespace !== XSI_NAMESPACE) {
      const description = `There is no ${missing}. Add a schema-location, or give it in the option schemas`;
      diagnostics.warn(element.error(juteCode("schema"), description));
    }
  }
  return diagnostics.errors.length === errorCount;
}
