/** The replacement string of `fn:replace` (Functions and Operators section 5.6.4). */
import { fail, quote } from "../../model/error.ts";
import type { Budget } from "../../dynamic_context/budget.ts";
import type { MatchSegment, Regex } from "./regex.ts";

/** The highest group number that JavaScript's replacement patterns can name. */
const LAST_NAMEABLE_GROUP = 99;

/** The replacement as literal strings and the numbers of groups. */
function parse(replacement: string, groupCount: number): (string | number)[] {
  return (replacement.match(/\\[\\$]|\$\d+|[^\\$]+|[^]/g) ?? []).flatMap((token) => {
    if (token === "\\" || token === "$") {
      const expected = token === "$" ? "a digit" : `"\\" or "$"`;
      fail("FORX0004", `In the replacement ${quote(replacement)}, "${token}" must be followed by ${expected}`);
    }
    if (token[0] !== "$") return [token[0] === "\\" ? token[1] : token];
    // Digits that would make the number too large for a group are text.
    let end = 2;
    while (end < token.length && Number(token.slice(1, end + 1)) <= Math.max(groupCount, 9)) end++;
    const group = Number(token.slice(1, end));
    return [group <= groupCount ? group : "", token.slice(end)];
  });
}

/** Makes the function that replaces each match in a string. */
export function replacer(regex: Regex, replacement: string): (input: string, budget: Budget) => string {
  const parts = regex.isLiteral ? [replacement] : parse(replacement, regex.parents.length - 1);
  const expand = ({ text, match }: MatchSegment): string =>
    match ? parts.map((part) => typeof part === "string" ? part : match[part] ?? "").join("") : text;
  const bySegments = (input: string, budget: Budget): string => regex.segments(input, budget).map(expand).join("");
  if (parts.some((part) => typeof part === "number" && part > LAST_NAMEABLE_GROUP)) return bySegments;
  const template = parts.map((part) =>
    typeof part === "string" ? part.replaceAll("$", "$$$$") : part === 0 ? "$&" : `$${String(part).padStart(2, "0")}`
  ).join("");
  return (input, budget) => regex.replaceNatively(input, template, budget) ?? bySegments(input, budget);
}
