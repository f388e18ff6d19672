/** The rules by which a package strips whitespace from source documents (XSLT 4.4.2). */
import type { QName } from "../../model/names/qname.ts";
import type { NameTest } from "../../model/types/node_type.ts";

export interface SpaceRule {
  readonly test: NameTest;
  readonly strips: boolean;
  readonly precedence: number;
}

/**
 * Makes the test of whether an element loses its whitespace.
 * @param rules All the rules, by the text of their name test.
 * @param wildcards The rules whose test has a wildcard, the best first.
 */
export function spaceStripper(
  rules: ReadonlyMap<string, SpaceRule>,
  wildcards: readonly SpaceRule[],
): (element: QName) => boolean {
  return (name) => {
    const exact = rules.get(name.key);
    const wildcard = wildcards.find(({ test }) => test.matches(name));
    return (exact && exact.precedence >= (wildcard?.precedence ?? -Infinity) ? exact : wildcard)?.strips ?? false;
  };
}
