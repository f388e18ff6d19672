import { assertThrows } from "@std/assert";
import { XsltError } from "../../src/model/error.ts";
import { XmlNode } from "../../src/api/values/xml_node.ts";
import { parseDocument, type ParserSettings } from "../../src/xml/parse.ts";

/** The options of the parser, and files for it to read, by their names under `file:///docs/`. */
export type Options = ParserSettings & { files?: Record<string, string | Uint8Array> };

export function parse(input: string | Uint8Array, { files, ...options }: Options = {}) {
  const resolver = (uri: string) => files?.[uri.replace("file:///docs/", "")];
  return parseDocument(input, { baseUri: "file:///docs/main.xml", resolver, externalEntities: !!files, ...options });
}

/** The document, parsed and serialized again. */
export function reparsed(input: string | Uint8Array, options?: Options): string {
  return new XmlNode(parse(input, options)).toString();
}

export function errorOf(input: string | Uint8Array, options?: Options): XsltError {
  return assertThrows(() => parse(input, options), XsltError);
}

/** The error of a document, as `line:column description`. */
export function fault(input: string | Uint8Array, options?: Options): string {
  const { line, column, description } = errorOf(input, options);
  return `${line}:${column} ${description}`;
}

export const utf8 = (text: string) => new TextEncoder().encode(text);
/** The bytes that are the code units of a text. */
export const bytes = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
export const utf16 = (text: string, littleEndian: boolean) =>
  Uint8Array.from(
    text.split("").flatMap((unit) => {
      const code = unit.charCodeAt(0);
      return littleEndian ? [code & 255, code >> 8] : [code >> 8, code & 255];
    }),
  );
