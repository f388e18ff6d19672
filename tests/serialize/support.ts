import { assertEquals } from "@std/assert";
import { outputParameters } from "../../src/serialize/parameters/parameters.ts";
import { serializeSequence } from "../../src/serialize/serialize.ts";
import { parseFragment } from "../../src/xml/parse.ts";
import { orErrorCode } from "../error_code.ts";

/** Serializes XML text, with no XML declaration unless the parameters ask for one. */
export function serialized(xml: string, values = {}, characterMap?: Record<string, string>) {
  const mappings = characterMap && new Map(Object.entries(characterMap));
  const parameters = outputParameters({ "omit-xml-declaration": "yes", ...values }, mappings);
  return serializeSequence(parseFragment(xml, {}), parameters);
}

/** The output of {@linkcode serialized}, or the error code. */
export function output(...args: Parameters<typeof serialized>): string {
  return orErrorCode(() => serialized(...args).output);
}

/** Checks a table from XML text to its {@linkcode output}. */
export function assertOutput(values: object, table: Record<string, string>, characterMap?: Record<string, string>) {
  assertEquals(Object.fromEntries(Object.keys(table).map((xml) => [xml, output(xml, values, characterMap)])), table);
}
