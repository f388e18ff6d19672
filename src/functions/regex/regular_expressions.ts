/** String functions that use regular expressions (Functions and Operators section 5.6). */
import { Depends } from "../../expressions/traits.ts";
import { fail, quote } from "../../model/error.ts";
import type { Limits } from "../../model/limits.ts";
import { rememberLast } from "../../model/remember.ts";
import { tokens } from "../../model/whitespace.ts";
import { type BuiltIn, definePrepared } from "../built_in.ts";
import { analyzeString } from "./analyze_string.ts";
import { compileRegex, type Regex } from "./regex.ts";
import { replacer } from "./replacement.ts";

/** Compiles a regular expression that is to divide a string. */
function compileSeparator(pattern: string, flags: string, limits: Limits | undefined): Regex {
  const regex = compileRegex(pattern, flags, limits);
  return regex.matchesEmpty()
    ? fail("FORX0003", `The regular expression ${quote(pattern)} matches an empty string`)
    : regex;
}

export const REGEX_FUNCTIONS: readonly BuiltIn[] = [
  definePrepared("fn:matches($input as xs:string?, $pattern as xs:string, $flags? as xs:string) as xs:boolean", () => {
    const regexFor = rememberLast(compileRegex);
    return (input = "", pattern, flags = "", { run }, site) =>
      regexFor(pattern, flags, site.limits).test(input, run.budget);
  }),
  definePrepared(
    "fn:replace($input as xs:string?, $pattern as xs:string, $replacement as xs:string, $flags? as xs:string) as xs:string",
    () => {
      const regexFor = rememberLast(compileSeparator);
      const replacerFor = rememberLast(replacer);
      return (input = "", pattern, replacement, flags = "", { run }, site) =>
        replacerFor(regexFor(pattern, flags, site.limits), replacement)(input, run.budget);
    },
  ),
  definePrepared(
    "fn:tokenize($input as xs:string?, $pattern? as xs:string, $flags? as xs:string) as xs:string*",
    () => {
      const regexFor = rememberLast(compileSeparator);
      return (input = "", pattern, flags = "", { run }, site) =>
        pattern === undefined ? tokens(input) : regexFor(pattern, flags, site.limits).split(input, run.budget);
    },
  ),
  definePrepared(
    "fn:analyze-string($input as xs:string?, $pattern as xs:string, $flags? as xs:string) as element()",
    () => {
      const regexFor = rememberLast(compileSeparator);
      return (input = "", pattern, flags = "", { run }, site) => {
        const result = analyzeString(input, regexFor(pattern, flags, site.limits), site.baseUri, run.budget);
        return site.schema?.typedResult(result) ?? result;
      };
    },
    { depends: Depends.NEW_NODES },
  ),
];
