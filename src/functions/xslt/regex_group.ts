import { Depends } from "../../expressions/traits.ts";
import { type BuiltIn, define } from "../built_in.ts";

/** `fn:regex-group` (XSLT 17.2). */
export const REGEX_GROUP_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:regex-group($group-number as xs:integer) as xs:string",
    (group, { state }) => state.captured?.[Number(group)] ?? "",
    { depends: Depends.STATE },
  ),
];
