/** Character expansion (Serialization 3.1 section 4): character maps, Unicode normalization and escaping. */
import { fail, quote, unicodeNotation } from "../model/error.ts";
import type { FixedText } from "../model/events/fixed_content.ts";
import { canEncode, type Encoding } from "./encodings.ts";
import { type Escapes, leadByte, type OutputBuffer, VERBATIM } from "./output_buffer.ts";
import type { OutputParameters } from "./parameters/parameters.ts";

/** The escaping rules for one context in the output, such as text or an attribute value. */
export interface EscapeRules {
  /**
   * The characters that `replace` may need to change. One outside ASCII also selects all that have the same first byte
   * in UTF-8.
   */
  readonly characters: string;
  readonly replace: Escapes["replace"];
  /** How a character that the encoding lacks is written, if it can be. */
  readonly reference?: (codePoint: number) => string;
}

export const NO_ESCAPING: EscapeRules = { characters: "", replace: VERBATIM.replace };

/** Escapes and writes the strings of one context in the output. */
export class Escaper implements Escapes {
  readonly watched: Uint8Array = new Uint8Array(256);
  /** What to give an `OutputBuffer` for text that needs no normalization. */
  declare readonly escapes: Escapes;
  declare private readonly mapped: ReadonlyMap<string, string> | undefined;
  /** The normalization form, if there is one. Each text must then be passed to `write` in one piece. */
  declare readonly form: string | undefined;
  private unmapped: Escaper | undefined = undefined;

  /** @param parameters The character map and the normalization form to apply, if any. */
  constructor(
    private readonly rules: EscapeRules,
    private readonly encoding: Encoding,
    private readonly parameters: OutputParameters = {},
  ) {
    this.mapped = parameters.characterMap?.size ? parameters.characterMap : undefined;
    this.form = normalizationFormOf(parameters);
    for (let i = 0; i < rules.characters.length; i++) this.watched[leadByte(rules.characters.charCodeAt(i))] = 1;
    for (const character of this.mapped?.keys() ?? []) this.watched[leadByte(character.codePointAt(0)!)] = 1;
    if (encoding.codes && rules.reference) this.watched.fill(1, 0xC0);
    this.escapes = rules === NO_ESCAPING && !this.mapped ? VERBATIM : this;
  }

  replace(codePoint: number, next: number, out: OutputBuffer): string | undefined {
    return this.mapped?.get(String.fromCodePoint(codePoint)) ?? this.rules.replace(codePoint, next, out) ??
      (canEncode(this.encoding, codePoint) ? undefined : this.rules.reference?.(codePoint));
  }

  /** Writes a whole text node, attribute value or string. */
  write(out: OutputBuffer, text: string): void {
    if (this.form === undefined) out.text(text, this.escapes);
    else this.writeNormalized(out, text, this.form);
  }

  /** Does what `write` does, for text that is written again and again. */
  writeFixed(out: OutputBuffer, text: FixedText): void {
    if (out.replay(text, this)) return;
    const start = out.length;
    this.write(out, text.value);
    out.record(text, this, start);
  }

  /** Characters are mapped first. The runs between them are normalized, and the outcome is not mapped again. */
  private writeNormalized(out: OutputBuffer, text: string, form: string): void {
    if (this.parameters.normalizationForm === "fully-normalized" && /^\p{M}/u.test(text)) {
      const character = unicodeNotation(text.codePointAt(0)!);
      out.report("SERE0012", `Fully normalized text cannot start with the combining character ${character}`);
    }
    const unmapped = this.unmapped ??= new Escaper(this.rules, this.encoding);
    let start = 0;
    let index = 0;
    const { mapped } = this;
    if (!mapped) return out.text(text.normalize(form), unmapped);
    for (const character of text) {
      const replacement = mapped.get(character);
      if (replacement !== undefined) {
        out.text(text.slice(start, index).normalize(form), unmapped);
        out.text(replacement);
        start = index + character.length;
      }
      index += character.length;
    }
    out.text(text.slice(start).normalize(form), unmapped);
  }
}

/** The argument for `String.prototype.normalize`, or undefined for no normalization. */
function normalizationFormOf({ normalizationForm: form }: OutputParameters): string | undefined {
  if (form === undefined || form === "none") return undefined;
  if (form === "fully-normalized") return "NFC";
  return /^NFK?[CD]$/.test(form) ? form : fail("SESU0011", `The normalization form ${quote(form)} is not supported`);
}

/**
 * The length of the prefix of a text whose normalization no later text can change. No character combines with an ASCII
 * character that follows it.
 */
export function settledLength(text: string): number {
  let length = Math.max(0, text.length - 1);
  while (length > 0 && text.charCodeAt(length) >= 0x80) length--;
  return length;
}
