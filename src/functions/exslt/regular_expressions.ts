/** EXSLT's Regular Expressions module. Its patterns are JavaScript's, which the flag `;j` covers. */
import { QName } from "../../model/names/qname.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { BuiltIn } from "../built_in.ts";
import { compileRegex, type MatchSegment, type Regex } from "../regex/regex.ts";
import { defineExslt, siblingElements, SIBLINGS } from "./define.ts";

function regexFor(pattern: string, flags: string, { run }: Context): Regex {
  return compileRegex(pattern, `${flags.replace(/[^im]/g, "")};j`, run.settings.limits);
}

/** The input as matches and what is between them; without the flag `g`, only the first match counts as one. */
function segmentsOf(input: string, pattern: string, flags: string, context: Context): MatchSegment[] {
  const regex = regexFor(pattern, flags, context);
  if (input === "") return regex.matchesEmpty() ? [{ text: "", match: Object.assign([""], { index: 0 }) }] : [];
  const segments = regex.segments(input, context.run.budget);
  const first = segments.findIndex(({ match }) => match);
  return flags.includes("g") ? segments : segments.map((each, i) => i > first ? { ...each, match: undefined } : each);
}

export const REGEXP_FUNCTIONS: readonly BuiltIn[] = [
  defineExslt(
    "regexp:test($input as xs:string, $pattern as xs:string, $flags? as xs:string) as xs:boolean",
    (input, pattern, flags = "", context) => regexFor(pattern, flags, context).test(input, context.run.budget),
  ),
  defineExslt(
    "regexp:match($input as xs:string, $pattern as xs:string, $flags? as xs:string) as element()*",
    (input, pattern, flags = "", context) => {
      const texts = segmentsOf(input, pattern, flags, context)
        .flatMap(({ text, match }) => !match ? [] : flags.includes("g") ? text : match.map((group = "") => group));
      return siblingElements(new QName("", "match"), texts);
    },
    SIBLINGS,
  ),
  defineExslt(
    "regexp:replace($input as xs:string, $pattern as xs:string, $flags as xs:string, $replacement as xs:string) as xs:string",
    (input, pattern, flags, replacement, context) =>
      segmentsOf(input, pattern, flags, context).map(({ text, match }) =>
        !match ? text : replacement.replace(
          /\$([$&1-9])/g,
          (all, sign) => sign === "$" ? "$" : sign === "&" ? text : sign < match.length ? match[sign] ?? "" : all,
        )
      ).join(""),
  ),
];
