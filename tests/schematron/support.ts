import { assertThrows } from "@std/assert";
import { compileSchematron, type SchematronOptions, type SchematronValidateOptions, XsltError } from "../../mod.ts";

export const SCH = `xmlns="http://purl.oclc.org/dsdl/schematron"`;
export const XSL = `xmlns:xsl="http://www.w3.org/1999/XSL/Transform"`;

/** A schema of these children, which start on line 2. */
export function schema(content: string, attributes = `queryBinding="xslt3"`): string {
  return `<schema ${SCH} ${XSL} ${attributes}>\n${content}\n</schema>`;
}

/** A pattern of one rule. */
export const rule = (context: string, content: string) =>
  `<pattern><rule context="${context}">${content}</rule></pattern>`;

/** A report that always fires, with the value of an expression as its message. */
export const say = (xpath: string) => `<report test="true()"><value-of select="${xpath}"/></report>`;

/** The options that put a schema beside some files. */
export function beside(files: Record<string, string> = {}): SchematronOptions {
  return { baseUri: "file:///rules/main.sch", resolver: (uri) => files[uri.replace("file:///rules/", "")] };
}

/** The messages of the findings. */
export function messages(
  sch: string,
  xml: string,
  options: SchematronOptions = {},
  runOptions: SchematronValidateOptions = {},
): string[] {
  return compileSchematron(sch, options).validate(xml, runOptions).findings.map(({ description }) => description);
}

/** Each error of a compilation that must fail, as `file:line:column description`. */
export function faults(sch: string, files?: Record<string, string>): string[] {
  const { errors } = assertThrows(() => compileSchematron(sch, beside(files)), XsltError);
  return errors.map((it) => `${it.module?.replace("file:///rules/", "")}:${it.line}:${it.column} ${it.description}`);
}
