/** Package versions and ranges of them (XSLT 3.5.1). */
import { isNCName } from "../../model/names/name_syntax.ts";
import { collapse } from "../../model/whitespace.ts";

/** The portions of a version: integers, and perhaps a name at the end. */
export type Version = readonly (bigint | string)[];

export function parseVersion(text: string): Version | undefined {
  const [, numbers, name] = /^(\d+(?:\.\d+)*)(?:-(.*))?$/s.exec(collapse(text)) ?? [];
  if (numbers === undefined || (name !== undefined && !isNCName(name))) return undefined;
  return [...numbers.split(".").map(BigInt), ...name === undefined ? [] : [name]];
}

function withoutTrailingZeros(version: Version): Version {
  const numbers = version.filter((portion) => typeof portion === "bigint");
  while (numbers.at(-1) === 0n) numbers.pop();
  return [...numbers, ...version.filter((portion) => typeof portion === "string")];
}

export function compareVersions(first: Version, second: Version): number {
  const a = withoutTrailingZeros(first);
  const b = withoutTrailingZeros(second);
  // A name comes before the end of a version, which comes before a number.
  const rank = (portion: bigint | string | undefined): number =>
    ["string", "undefined", "bigint"].indexOf(typeof portion);
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    if (a[i] !== b[i]) return rank(a[i]) - rank(b[i]) || (a[i] < b[i] ? -1 : 1);
  }
  return 0;
}

type Test = (version: Version) => boolean;

/** The test for `V` or `V.*`: alone, or as the upper end of a range. */
function parseBound(text: string, orLower: boolean): Test | undefined {
  const isPrefix = text.endsWith(".*");
  const bound = parseVersion(isPrefix ? text.slice(0, -2) : text);
  if (!bound) return undefined;
  const startsWithBound = (version: Version): boolean =>
    bound.every((portion, i) => portion === (portion === 0n && typeof version[i] !== "bigint" ? 0n : version[i]));
  return (version) => {
    const order = compareVersions(version, bound);
    return order === 0 || (orLower && order < 0) || (isPrefix && startsWithBound(version));
  };
}

function parseOneRange(text: string): Test | undefined {
  const [, from, to] = /^(?:(\S+) )?to (\S+)$/.exec(text) ?? /^(\S+)\+$/.exec(text) ?? [];
  if (from === undefined && to === undefined) return parseBound(text, false);
  const lowest = from === undefined ? null : parseVersion(from);
  const fitsTop = to === undefined ? null : parseBound(to, true);
  if (lowest === undefined || fitsTop === undefined) return undefined;
  return (version) => (!lowest || compareVersions(version, lowest) >= 0) && (!fitsTop || fitsTop(version));
}

/** The test that a `package-version` attribute of `xsl:use-package` stands for; undefined if it is malformed. */
export function parseVersionRange(text: string): Test | undefined {
  if (collapse(text) === "*") return () => true;
  const tests = text.split(",").map((range) => parseOneRange(collapse(range)));
  if (!tests.every((test) => test !== undefined)) return undefined;
  return (version) => tests.some((test) => test(version));
}
