/** A backslash, a malformed escape, a second fragment, or a first segment with a colon that does not end a scheme. */
const MALFORMED = /\\|%(?![\dA-Fa-f]{2})|#[^#]*#|^(?![A-Za-z][A-Za-z\d+.-]*:)[^/?#:]*:/;

/** Whether the text is a URI reference, given that spaces and other characters that only need escaping are allowed. */
export function isUriReference(text: string): boolean {
  return !MALFORMED.test(text);
}
