/** The productions for names and identifiers in XML 1.0 (fifth edition) and Namespaces in XML. */

/** The characters that may start an NCName, as the inside of a character class for a `u` or `v` RegExp. */
export const NAME_START_CHARS = "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF" +
  "\\u200C-\\u200D\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";

/** The characters that may continue an NCName, in the same form. */
export const NAME_CHARS = `${NAME_START_CHARS}\\-.0-9\\xB7\\u0300-\\u036F\\u203F-\\u2040`;

/** Matches any number of `PubidChar`. */
export const PUBLIC_ID = /^[- \r\na-zA-Z0-9'()+,./:=?;!*#@$_%]*$/;

const NCNAME = new RegExp(`^[${NAME_START_CHARS}][${NAME_CHARS}]*$`, "u");

export function isNCName(text: string): boolean {
  return NCNAME.test(text);
}

/** The prefix ("" for none) and local part of a lexical QName, or undefined if the text is not one. */
export function splitQName(text: string): [prefix: string, local: string] | undefined {
  const colon = text.indexOf(":");
  if (colon < 0) return isNCName(text) ? ["", text] : undefined;
  const prefix = text.slice(0, colon);
  const local = text.slice(colon + 1);
  return isNCName(prefix) && isNCName(local) ? [prefix, local] : undefined;
}

/** The URI and local part of `Q{uri}local`, or undefined if the text is not of that form. */
export function splitUriQualifiedName(text: string): [uri: string, local: string] | undefined {
  const match = /^Q\{([^{}]*)\}(.*)$/s.exec(text);
  return match && isNCName(match[2]) ? [match[1], match[2]] : undefined;
}
