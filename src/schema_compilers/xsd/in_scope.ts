import { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import { Schema } from "../../validation/xsd/components/schema.ts";
import { compileSchemaDocuments } from "./compile.ts";
import { functionsSchema, needsFunctionsSchema } from "./documents/functions_namespace.ts";

/**
 * The in-scope schema definitions of an expression outside a stylesheet. Undefined if it is given no schemas and needs
 * none.
 */
export function inScopeFor(xpath: string, schemas: readonly Schema[] | undefined): InScopeSchema | undefined {
  if (!needsFunctionsSchema(xpath, schemas !== undefined)) return schemas && new InScopeSchema(Schema.merge(schemas));
  return new InScopeSchema(Schema.merge([...schemas ?? [], compileSchemaDocuments([{ content: functionsSchema() }])]));
}
