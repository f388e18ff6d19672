/** Compiles an ISO Schematron schema to a package, whose `ruleBook` holds the rules as expressions. */
import type { Executable } from "../invocation/executable.ts";
import { quote } from "../model/error.ts";
import { XSLT_NAMESPACE } from "../model/names/namespace_uris.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import { QName } from "../model/names/qname.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { baseUriOf, locationOf } from "../model/tree/node_properties.ts";
import { TreeBuilder } from "../model/tree/tree_builder.ts";
import { Diagnostics } from "../stylesheet/diagnostics.ts";
import { compileExecutable } from "../stylesheet/loading/compile_executable.ts";
import type { TopLevel } from "../stylesheet/loading/module_loader.ts";
import type { ModuleSource } from "../stylesheet/loading/module_source.ts";
import type { CompilationSettings } from "../stylesheet/settings.ts";
import { Assembler } from "./assembly.ts";
import { checkGrammar } from "./grammar.ts";
import { messageInstructions } from "./messages.ts";
import { SchemaElement } from "./schema.ts";
import { kindOf, type SchemaNode } from "./schema_node.ts";

/** For each query binding, the version of XSLT whose behaviour its expressions have. */
const BINDINGS: Readonly<Record<string, string>> = {
  xslt: "1.0",
  xslt1: "1.0",
  exslt: "1.0",
  xpath: "1.0",
  xslt2: "2.0",
  xslt3: "3.0",
  xpath2: "3.0",
  xpath3: "3.0",
  xpath31: "3.0",
};

function versionOf(schema: SchemaNode): string {
  // Embedded rules have no place to name a binding, and the tools that extract them take it to be xslt2.
  const binding = schema.token("queryBinding") ?? (kindOf(schema.node) === "schema" ? "xslt" : "xslt2");
  if (Object.hasOwn(BINDINGS, binding.toLowerCase())) return BINDINGS[binding.toLowerCase()];
  const known = Object.keys(BINDINGS).join(", ");
  throw schema.error(`The query binding ${quote(binding)} is not supported. Use one of ${known}`, "queryBinding");
}

/** The empty `xsl:stylesheet` element that the declarations are compiled in. It has the location of the schema. */
function stylesheetFor(schema: SchemaNode): XdmNode {
  const builder = new TreeBuilder(baseUriOf(schema.node));
  builder.startElement(new QName(XSLT_NAMESPACE, "stylesheet"), Namespaces.NONE.with("", XSLT_NAMESPACE));
  builder.attribute(new QName("", "version"), versionOf(schema), 0);
  builder.endElement();
  const element = builder.finish();
  element.tree.details = { locate: () => locationOf(schema.node) };
  return element;
}

/** The XSLT declarations at the top level of a schema and of its patterns, and then the schema itself. */
function declarationsOf(schema: SchemaNode, phase: string): TopLevel {
  return (root) => {
    const element = new SchemaElement(schema, root, phase);
    const children = [schema, ...schema.named("pattern", "group")].flatMap(({ children }) => children);
    return [...children.filter(({ isXslt }) => isXslt).map((child) => element.setting.views.nodeOf(child)), element];
  };
}

/** Throws the first error, which lists them all. */
export function compileRules(
  source: ModuleSource,
  uri: string | undefined,
  settings: CompilationSettings,
  phase = "#DEFAULT",
): Executable {
  const diagnostics = new Diagnostics(settings.onWarning);
  let schema!: SchemaNode;
  let stylesheet!: XdmNode;
  diagnostics.attempt({ module: uri }, () => {
    schema = new Assembler(settings, diagnostics).schemaOf(source, uri);
    checkGrammar(schema, diagnostics);
    stylesheet = stylesheetFor(schema);
  });
  diagnostics.throwErrors();
  return compileExecutable(
    stylesheet,
    uri,
    { ...settings, instructions: messageInstructions() },
    [],
    diagnostics,
    declarationsOf(schema, phase),
  );
}
