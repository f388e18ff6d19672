/** Functions that compare strings, or find one in another, under a collation (Functions and Operators 5.3 and 5.5). */
import type { Evaluator } from "../../expressions/expression.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Binary } from "../../model/atomic/binary.ts";
import { CODEPOINT_COLLATION, type Collation } from "../../model/atomic/collation.ts";
import { fail, quote } from "../../model/error.ts";
import { XS_BASE64_BINARY } from "../../model/types/atomic_type.ts";
import { tokens, trim } from "../../model/whitespace.ts";
import { collationFor, warnedIfFallback } from "../../dynamic_context/collations/collations.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";

/** The collation that an argument names, or the default one where the call has no such argument. */
export function collationArgument(uri: string | undefined, site: StaticContext, run: Run): Collation {
  uri ??= site.defaultCollation;
  const collation = collationFor(uri, site.baseUri) ?? fail("FOCH0002", `The collation ${quote(uri)} is not supported`);
  return warnedIfFallback(collation, run);
}

/** From this length on, a literal text is worth dividing into its words. */
const SHORTEST_CODE_LIST = 64;

/**
 * Serves `contains(" AED AFN ALL ", concat(" ", $code, " "))`, the usual way to check a code against a list. A word
 * between two spaces is looked up among the words of the list.
 */
function elaborateCodeListSearch(call: BuiltInCall): Evaluator<boolean> | undefined {
  const list = call.literal(0);
  if (typeof list !== "string" || list.length < SHORTEST_CODE_LIST) return undefined;
  if (call.args.length > 2 || call.site.defaultCollation !== CODEPOINT_COLLATION.uri) return undefined;
  const evaluate = call.args[1].elaborateString();
  let words: ReadonlySet<string> | undefined;
  return (context) => {
    const part = evaluate(context) ?? "";
    const isWord = part.length > 1 && part.startsWith(" ") && part.indexOf(" ", 1) === part.length - 1;
    return isWord ? (words ??= new Set(list.split(" ").slice(1, -1))).has(part.slice(1, -1)) : list.includes(part);
  };
}

export const COLLATING_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:compare($comparand1 as xs:string?, $comparand2 as xs:string?, $collation? as xs:string) as xs:integer?",
    (a, b, uri, { run }, site) => {
      const collation = collationArgument(uri, site, run);
      return a === undefined || b === undefined ? undefined : Math.sign(collation.compare(a, b)) | 0;
    },
  ),
  define(
    "fn:collation-key($key as xs:string, $collation? as xs:string) as xs:base64Binary",
    (text, uri, { run }, site) => {
      // UTF-8 sorts in the order of its code points.
      const octets = new TextEncoder().encode(collationArgument(uri, site, run).sortKey(text));
      return new Binary(Array.from(octets, (octet) => String.fromCharCode(octet)).join(""), XS_BASE64_BINARY);
    },
  ),
  define(
    "fn:contains-token($input as xs:string*, $token as xs:string, $collation? as xs:string) as xs:boolean",
    (input, token, uri, { run }, site) => {
      const collation = collationArgument(uri, site, run);
      const wanted = trim(token);
      const mayHold = (text: string): boolean => collation !== CODEPOINT_COLLATION || text.includes(wanted);
      return wanted !== "" &&
        input.some((text) => mayHold(text) && tokens(text).some((each) => collation.compare(each, wanted) === 0));
    },
  ),
  define(
    "fn:contains($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:boolean",
    (text = "", part = "", uri, { run }, site) =>
      collationArgument(uri, site, run).startOf(text, part, run.budget) >= 0,
    { elaborate: { boolean: elaborateCodeListSearch } },
  ),
  define(
    "fn:starts-with($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:boolean",
    (text = "", part = "", uri, { run }, site) => collationArgument(uri, site, run).startsWith(text, part, run.budget),
  ),
  define(
    "fn:ends-with($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:boolean",
    (text = "", part = "", uri, { run }, site) => collationArgument(uri, site, run).endsWith(text, part, run.budget),
  ),
  define(
    "fn:substring-before($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:string",
    (text = "", part = "", uri, { run }, site) => {
      const start = collationArgument(uri, site, run).startOf(text, part, run.budget);
      return start < 0 ? "" : text.slice(0, start);
    },
  ),
  define(
    "fn:substring-after($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:string",
    (text = "", part = "", uri, { run }, site) => {
      const end = collationArgument(uri, site, run).endOf(text, part, run.budget);
      return end < 0 ? "" : text.slice(end);
    },
  ),
];
