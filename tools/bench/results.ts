/** What of a result is compared between processors, when nothing is known of the stylesheet that wrote it. */
import { readFileSync } from "node:fs";
import { htmlContent, xmlContent } from "./docbook.ts";

/** Each processor generates ids of its own. They are numbered in the order of their first use. */
export function withPlainIds(content: string): string {
  const ids: string[] = [];
  return content.replace(
    /id[mp]?\d+|d\d+e\d+|\bd\d+\b/g,
    (id) => `ID${ids.includes(id) ? ids.indexOf(id) : ids.push(id) - 1}`,
  );
}

/** The content of a file of XML, HTML or text, without the indentation that a serializer may choose. */
export function contentOf(file: string): string {
  const text = readFileSync(file, "utf8");
  if (/^\s*<\?xml/.test(text)) return xmlContent(file).replace(/>\s+\n</g, ">\n<");
  return /^\s*<(?:!DOCTYPE html|html)/i.test(text) ? htmlContent(file) : text;
}

/** What a result says of the run that made it, with what stands in its place. */
const PARTICULARS: readonly [RegExp, string][] = [
  // Saxon 12 takes this for the element that the serializer replaces.
  [/\n<meta charset="[^"]*"\/>/g, ""],
  [/file:\/+/g, "file:/"],
  [/\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)?/g, "TIME"],
  [/(SAXON|libxslt|Jute)(\/(HE )?[\d.]+\d)?/g, "PROCESSOR"],
];

/**
 * The content of a result without what may differ between processors that are both right: generated ids, the time, the
 * processor's name, the spelling of a file's URI, and in markup the length of a run of whitespace.
 */
export function comparableContent(file: string): string {
  const isMarkup = /^\s*</.test(readFileSync(file, "utf8"));
  const content = isMarkup ? contentOf(file).replace(/\s+/g, " ").replace(/ ?(<[^>]*>) ?/g, "\n$1") : contentOf(file);
  return PARTICULARS.reduce((text, [pattern, name]) => text.replace(pattern, name), withPlainIds(content));
}
