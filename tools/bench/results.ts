/** What of a result is compared between processors, when nothing is known of the stylesheet that wrote it. */
import { readFileSync } from "node:fs";
import { htmlContent, xmlContent } from "./docbook.ts";

/** Each processor generates ids of its own. They are numbered in the order of their first use. */
export function withPlainIds(content: string): string {
  const ids: string[] = [];
  return content.replace(/id[mp]?\d+|d\d+e\d+/g, (id) => `ID${ids.includes(id) ? ids.indexOf(id) : ids.push(id) - 1}`);
}

/** The content of a file of XML, HTML or text, without the indentation that a serializer may choose. */
export function contentOf(file: string): string {
  const text = readFileSync(file, "utf8");
  if (/^\s*<\?xml/.test(text)) return xmlContent(file).replace(/>\s+\n</g, ">\n<");
  return /^\s*<(?:!DOCTYPE html|html)/i.test(text) ? htmlContent(file) : text;
}

export const comparableContent = (file: string) => withPlainIds(contentOf(file));
