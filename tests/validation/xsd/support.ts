import { compileSchema, XsltError } from "../../../mod.ts";

export const XSI = `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"`;

export function xsd(body: string, attributes = ""): string {
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body}</xs:schema>`;
}

/** An element named r, of a complex type with this content. */
export const root = (content: string, rest = "") =>
  `<xs:element name="r"><xs:complexType>${content}</xs:complexType>${rest}</xs:element>`;

/** Compiles a schema, with the files that it may refer to. */
export function schemaOf(body: string, files: Record<string, string> = {}, attributes = "") {
  return compileSchema(xsd(body, attributes), { baseUri: "file:///main.xsd", resolver: (uri) => files[uri.slice(8)] });
}

/** A function from a document to the codes of its errors, joined by spaces. */
export function judge(...schema: Parameters<typeof schemaOf>) {
  const compiled = schemaOf(...schema);
  return (xml: string) => compiled.validate(xml).errors.map(({ code }) => code).join(" ");
}

/** The errors of a schema; none if it compiles. */
export function faultsOf(...schema: Parameters<typeof schemaOf>): readonly XsltError[] {
  try {
    schemaOf(...schema);
    return [];
  } catch (error) {
    if (error instanceof XsltError) return error.errors;
    throw error;
  }
}
