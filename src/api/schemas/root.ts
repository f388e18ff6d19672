import { fail, quote } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Schema } from "../../validation/xsd/components/schema.ts";
import { listOf, suggestName } from "../../validation/xsd/components/wording.ts";
import { nameFrom } from "../values/from_javascript.ts";

/** The global element that the option `root` names. A local name is enough where the schema has only one such. */
export function rootNamed(text: string, { elements }: Schema): QName {
  const name = nameFrom(text);
  if (elements.has(name.key)) return name;
  const names = [...elements.values()].map(({ name }) => name);
  const namesakes = names.filter(({ local }) => local === text);
  if (namesakes.length === 1) return namesakes[0];
  const problem = namesakes.length > 1
    ? `is ambiguous; write ${listOf(namesakes.map(({ key }) => key))}`
    : `is not a global element of the schema${suggestName(name, names)}`;
  return fail("XPST0008", `The root ${quote(text)} ${problem}`);
}
