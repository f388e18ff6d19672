/** Casts from `xs:string` (Functions and Operators section 19.2), and the facets of the built-in types. */
import { isNCName, splitQName } from "../names/name_syntax.ts";
import type { Namespaces } from "../names/namespaces.ts";
import { QName } from "../names/qname.ts";
import {
  type AtomicType,
  XS_INTEGER,
  XS_LANGUAGE,
  XS_NAME,
  XS_NCNAME,
  XS_NMTOKEN,
  XS_NORMALIZED_STRING,
  XS_STRING,
} from "../types/atomic_type.ts";
import { Kinds } from "../types/item_type.ts";
import { collapse, trim } from "../whitespace.ts";
import type { Atomic, Integer } from "./atomic_value.ts";
import { Binary } from "./binary.ts";
import { parseDateTime } from "./date_time_syntax.ts";
import { Decimal } from "./decimal.ts";
import { Duration } from "./duration.ts";
import { Double, Float, parseDouble } from "./floating.ts";
import { parseInteger } from "./integer.ts";
import { DerivedInteger } from "./numeric.ts";
import { anyUri, QNameValue, TypedString, UntypedAtomic } from "./strings.ts";

export const INTEGER_RANGES: Readonly<Record<string, readonly [least: Integer, greatest: Integer]>> = {
  nonPositiveInteger: [-Infinity, 0],
  negativeInteger: [-Infinity, -1],
  long: [-(2n ** 63n), 2n ** 63n - 1n],
  int: [-(2 ** 31), 2 ** 31 - 1],
  short: [-32768, 32767],
  byte: [-128, 127],
  nonNegativeInteger: [0, Infinity],
  positiveInteger: [1, Infinity],
  unsignedLong: [0, 2n ** 64n - 1n],
  unsignedInt: [0, 2 ** 32 - 1],
  unsignedShort: [0, 65535],
  unsignedByte: [0, 255],
};

/** An integer as a value of `xs:integer` or of a restriction of it; undefined if it is out of range. */
export function restrictInteger(value: Integer | undefined, type: AtomicType): Atomic | undefined {
  if (type === XS_INTEGER || value === undefined) return value;
  const [least, greatest] = INTEGER_RANGES[type.local];
  return value >= least && value <= greatest ? new DerivedInteger(value, type) : undefined;
}

function isValidToken(token: string, type: AtomicType): boolean {
  if (type === XS_LANGUAGE) return /^[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*$/.test(token);
  if (type === XS_NMTOKEN) return token !== "" && isNCName(`_${token.replaceAll(":", "_")}`);
  if (type === XS_NAME) return isNCName(token.replaceAll(":", "_"));
  return !type.derivesFrom(XS_NCNAME) || isNCName(token);
}

function restrictString(text: string, type: AtomicType): Atomic | undefined {
  if (type === XS_STRING) return text;
  if (type === XS_NORMALIZED_STRING) return new TypedString(text.replace(/[\t\n\r]/g, " "), type);
  const token = collapse(text);
  return isValidToken(token, type) ? new TypedString(token, type) : undefined;
}

function parseBoolean(text: string): boolean | undefined {
  return text === "true" || text === "1" ? true : text === "false" || text === "0" ? false : undefined;
}

function parseQName(text: string, namespaces: Namespaces | undefined): QNameValue | undefined {
  const parts = splitQName(text);
  if (!parts) return undefined;
  const [prefix, local] = parts;
  const uri = namespaces?.uriFor(prefix) ?? (prefix === "" ? "" : undefined);
  return uri === undefined ? undefined : new QNameValue(new QName(uri, local, prefix));
}

/** The value of the type that the text stands for, or undefined if there is none. */
export function parseAtomic(text: string, type: AtomicType, namespaces?: Namespaces): Atomic | undefined {
  switch (type.kinds) {
    case Kinds.STRING:
      return restrictString(text, type);
    case Kinds.INTEGER:
      return restrictInteger(parseInteger(trim(text)), type);
    case Kinds.DECIMAL | Kinds.INTEGER:
      return Decimal.parse(trim(text));
    case Kinds.DOUBLE:
    case Kinds.NUMERIC:
    case Kinds.FLOAT: {
      const value = parseDouble(text);
      return value === undefined ? undefined : type.kinds === Kinds.FLOAT ? new Float(value) : new Double(value);
    }
    case Kinds.DATE:
    case Kinds.DATE_TIME:
    case Kinds.TIME:
    case Kinds.GREGORIAN:
      return parseDateTime(trim(text), type);
    case Kinds.BOOLEAN:
      return parseBoolean(trim(text));
    case Kinds.DURATION:
      return Duration.parse(trim(text), type);
    case Kinds.UNTYPED:
      return new UntypedAtomic(text);
    case Kinds.ANY_URI:
      return anyUri(collapse(text));
    case Kinds.HEX_BINARY:
    case Kinds.BASE64_BINARY:
      return Binary.parse(trim(text), type);
    case Kinds.QNAME:
      return parseQName(trim(text), namespaces);
    default:
      return undefined;
  }
}
