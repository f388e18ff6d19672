/** Saxon's collation URIs, as those of the Unicode Collation Algorithm. */
import { UCA_URI } from "./uca_collation.ts";

export const SAXON_COLLATION_URI = "http://saxon.sf.net/collation";

/** For each parameter and value, the UCA parameter that means the same; "" for the default. */
const EQUIVALENTS: readonly [RegExp, string][] = [
  [/^(?:lang=[\w-]+|strength=\w+)$/, "$&"],
  [/^ignore-width=yes$/, "strength=tertiary"],
  [/^ignore-case=yes$/, "strength=secondary"],
  [/^ignore-modifiers=yes$/, "strength=primary"],
  [/^ignore-symbols=yes$/, "alternate=blanked"],
  [/^alphanumeric=yes$/, "numeric=yes"],
  [/^case-order=(upper|lower)-first$/, "caseFirst=$1"],
  [/^(?:(?:ignore-\w+|alphanumeric)=no|decomposition=\w+|case-order=#default)$/, ""],
];

/** The URI of the same collation; undefined if it has a parameter such as `rules` or `class`, which has no equivalent. */
export function ucaUriFor(uri: string): string | undefined {
  const given = uri.slice(SAXON_COLLATION_URI.length + 1).split(/[;&]/).filter(Boolean);
  if (!given.every((pair) => EQUIVALENTS.some(([pattern]) => pattern.test(pair)))) return undefined;
  // In the order of the table, so that the weakest strength is the last and counts.
  const parameters = EQUIVALENTS.flatMap(([pattern, same]) =>
    given.filter((pair) => pattern.test(pair)).map((pair) => pair.replace(pattern, same).replace("_", "-"))
  );
  return `${UCA_URI}?${parameters.filter(Boolean).join(";")}`;
}
