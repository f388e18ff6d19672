import type { SchematronPattern } from "../../instructions/schematron/rule_book.ts";
import { XsltError } from "../../model/error.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { NodeType } from "../../model/types/node_type.ts";
import { SCHEMATRON_ERROR } from "./phases.ts";

/**
 * For a document on which no rule has fired, the warning that a rule would have if its names had a prefix. Such a
 * document passes without having been checked.
 */
export function overlookedNamespace(patterns: Iterable<SchematronPattern>, { tree }: XdmNode): XsltError | undefined {
  for (const { alternatives, location } of [...patterns].flatMap(({ rules }) => rules)) {
    const tests = alternatives.flatMap(({ itemType }) => itemType instanceof NodeType ? itemType.name : []);
    const found = tree.names.find((name) =>
      name.uri !== "" && name.prefix === "" && tests.some(({ uri, local }) => uri === "" && local === name.local)
    );
    if (!found) continue;
    const description =
      `No rule has fired. This one is for ${found.local} in no namespace, but the document has it in ` +
      `${found.uri}. Declare a prefix with <ns prefix="p" uri="${found.uri}"/>, and write p:${found.local}`;
    return new XsltError(SCHEMATRON_ERROR, description, { location });
  }
}
