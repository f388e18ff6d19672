/** The many names of each encoding. */
import { rethrowExhaustion } from "../error.ts";

/** For each Latin alphabet, the part of ISO 8859 that defines it. Index 0 is for the nickname Latin-0. */
const LATIN_PARTS = [15, 1, 2, 3, 4, 9, 10, 13, 14, 15, 16];

/**
 * The names that the Encoding Standard lacks or gives to a wider encoding. Only their letters and digits are matched.
 */
const NAMES: readonly (readonly [RegExp, string])[] = [
  [/^utf(8|16|32)(le|be)?$/, "utf-$1$2"],
  [/^cp65001$/, "utf-8"],
  [/^(?:(?:iso10646)?ucs2|unicode)(le|be)?$/, "utf-16$1"],
  [/^(?:iso10646)?ucs4(le|be)?$/, "utf-32$1"],
  [/^(usascii|ascii|us|iso646us|ansix341968|csascii|cp367|ibm367)$/, "us-ascii"],
  [/^(cp819|ibm819|isoir100)$/, "iso-8859-1"],
  [/^isoir148$/, "iso-8859-9"],
  [/^(?:iso)?8859(1[0-6]|[1-9])(?:i|e|19\d\d|200\d)?$/, "iso-8859-$1"],
  [/^(?:windows|win|cp|xcp|ms|ansi)(125\d|874)$/, "windows-$1"],
  [/^(?:ibm|cp|dos|oem|csibm|windows)?0*(437|737|775|85[02578]|86[0-3569])$/, "ibm$1"],
  [/^tis620\d*$/, "tis-620"],
  [/^koi8(r|u|ru)$/, "koi8-$1"],
  [/^(x?mac(os)?roman|cp10000)$/, "macintosh"],
  [/^x?mac(cyrillic|ukraine|ukrainian|uk)$/, "x-mac-cyrillic"],
  [/^x?mac(centraleurope|centraleurroman|ce|latin2)$/, "mac-centraleurope"],
  [/^x?mac(greek|turkish)$/, "x-mac-$1"],
  [/^x?maciceland(ic)?$/, "x-mac-icelandic"],
  [/^(shiftjis|sjis)$/, "shift_jis"],
  [/^((cp|ms|windows)932|(cs)?windows31j)$/, "windows-31j"],
  [/^euc(jp|kr)$/, "euc-$1"],
  [/^ujis$/, "euc-jp"],
  [/^((cp|ms|x?windows)949|uhc|ksc5601198[79])$/, "cp949"],
  [/^((cs)?gb2312(80)?|euccn|chinese|isoir58|csiso58gb231280)$/, "gb2312"],
  [/^(cp|ms|windows)936$/, "gbk"],
  [/^(big5|bigfive|(cp|ms|windows)950)$/, "big5"],
  [/^big5hkscs$/, "big5-hkscs"],
];

/** The name that Jute's tables have for an encoding, if it is one of the common spellings. */
export function commonName(given: string): string | undefined {
  const letters = given.toLowerCase().replace(/[^a-z0-9]/g, "");
  const alias = NAMES.find(([names]) => names.test(letters));
  if (alias) return letters.replace(...alias);
  const latin = /^(?:l|latin|isolatin|csisolatin)(\d|10)$/.exec(letters);
  return latin ? `iso-8859-${LATIN_PARTS[+latin[1]]}` : undefined;
}

/** Like `commonName`, but also knows the names in the Encoding Standard. Undefined if no encoding has the name. */
export function standardName(given: string): string | undefined {
  if (given === "UTF-8" || given === "utf-8") return "utf-8";
  return commonName(given) ?? platformDecoder(given)?.encoding.replace("8-i", "8");
}

export function platformDecoder(label: string): TextDecoder | undefined {
  try {
    return new TextDecoder(label, { ignoreBOM: true });
  } catch (error) {
    rethrowExhaustion(error);
    return undefined;
  }
}
