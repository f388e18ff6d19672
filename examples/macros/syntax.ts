/** The syntax of a small macro language after Jamal: text with `{@name input}`, `{#name input}` and `{option}`. */
import { XsltError } from "@jute/xslt";

/** `{@name input}` takes its input as written, `{#name input}` evaluates it first, and `{name}` reads an option. */
export interface MacroUse {
  readonly sigil: "@" | "#" | "";
  readonly name: string;
  readonly input: string;
}

export function macroError(description: string): XsltError {
  return new XsltError("Q{urn:example:macros}error", description);
}

/** Splits text at its outermost braces. */
export function parse(text: string): (string | MacroUse)[] {
  const parts: (string | MacroUse)[] = [];
  let start = 0;
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === "{" && depth++ === 0) {
      parts.push(text.slice(start, i));
      start = i + 1;
    } else if (text[i] === "}" && depth > 0 && --depth === 0) {
      const [, sigil, name, input] = /^([@#]?)([\w$]*)\s?(.*)$/s.exec(text.slice(start, i))!;
      parts.push({ sigil: sigil as MacroUse["sigil"], name, input });
      start = i + 1;
    }
  }
  if (depth > 0) throw macroError(`The "{" at offset ${start - 1} is never closed`);
  return [...parts, text.slice(start)];
}
