/** Functions on strings that need no collation (Functions and Operators sections 5.2 and 5.4). */
import { StringConcat } from "../../expressions/operators/string_concat.ts";
import type { Integer } from "../../model/atomic/atomic_value.ts";
import { fail, quote } from "../../model/error.ts";
import { rememberLast } from "../../model/remember.ts";
import { toArray } from "../../model/sequence.ts";
import { collapse, isWhitespace, trim } from "../../model/whitespace.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { isControl, isXmlCharacter } from "../../xml/characters.ts";
import { type BuiltIn, define, definePrepared, defineSyntax } from "../built_in.ts";
import { advance, codePointLength, toCodePoints, translator } from "./code_points.ts";

function character(code: Integer, { run }: Context): string {
  if (isXmlCharacter(Number(code)) || (isControl(Number(code)) && run.settings.allowsControls)) {
    return String.fromCodePoint(Number(code));
  }
  return fail("FOCH0001", `${code} is not an XML character's code`);
}

function substring(text = "", start: number, length: number | undefined): string {
  const first = Math.round(start) - 1;
  const from = Math.max(first, 0);
  const to = length === undefined ? Infinity : first + Math.round(length);
  if (!(from < to)) return "";
  const offset = advance(text, 0, from);
  return text.slice(offset, advance(text, offset, to - from));
}

function normalizeUnicode(text = "", form = "NFC"): string {
  const name = trim(form).toUpperCase();
  if (name === "") return text;
  if (/^NFK?[CD]$/.test(name)) return text.normalize(name);
  return fail("FOCH0003", `The normalization form ${quote(form)} is not one of NFC, NFD, NFKC and NFKD`);
}

export const STRING_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:codepoints-to-string($arg as xs:integer*) as xs:string",
    (codes, context) => codes.map((code) => character(code, context)).join(""),
  ),
  define("fn:string-to-codepoints($arg as xs:string?) as xs:integer*", (text = "") => toCodePoints(text)),
  define(
    "fn:codepoint-equal($comparand1 as xs:string?, $comparand2 as xs:string?) as xs:boolean?",
    (a, b) => a === undefined || b === undefined ? undefined : a === b,
  ),
  defineSyntax(
    "fn:concat($arg1 as xs:anyAtomicType?, $arg2 as xs:anyAtomicType?, ...) as xs:string",
    (args, site) => new StringConcat(args, site.backwardsCompatible),
  ),
  define(
    "fn:string-join($arg1 as xs:anyAtomicType*, $arg2? as xs:string) as xs:string",
    (values, separator = "", { run }) => {
      if (run.budget.limits.milliseconds === undefined) return values.join(separator);
      const pieces: string[] = [];
      run.budget.inPieces(values, (piece) => pieces.push(toArray(piece).join(separator)));
      return pieces.join(separator);
    },
  ),
  define(
    "fn:substring($sourceString as xs:string?, $start as xs:double, $length? as xs:double) as xs:string",
    substring,
  ),
  define("fn:string-length($arg as xs:string? := string(.)) as xs:integer", (text = "") => codePointLength(text)),
  define("fn:normalize-space($arg as xs:string? := string(.)) as xs:string", (text = "") => collapse(text), {
    elaborate: {
      boolean({ args }) {
        const text = args[0].elaborateString();
        return (context) => !isWhitespace(text(context) ?? "");
      },
    },
  }),
  define("fn:normalize-unicode($arg as xs:string?, $normalizationForm? as xs:string) as xs:string", normalizeUnicode),
  define("fn:upper-case($arg as xs:string?) as xs:string", (text = "") => text.toUpperCase()),
  define("fn:lower-case($arg as xs:string?) as xs:string", (text = "") => text.toLowerCase()),
  definePrepared(
    "fn:translate($arg as xs:string?, $mapString as xs:string, $transString as xs:string) as xs:string",
    () => {
      const translatorFor = rememberLast(translator);
      return (text = "", from, to) => translatorFor(from, to)(text);
    },
  ),
];
