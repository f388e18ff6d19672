/** Tells apart the errors of the hosts. Deno gives each kind a name, and Node a code. */

function isOneOf(error: unknown, ...kinds: string[]): boolean {
  const { name, code } = Object(error);
  return kinds.includes(name) || kinds.includes(code);
}

export function isMissing(error: unknown): boolean {
  return isOneOf(error, "NotFound", "NotADirectory", "ENOENT", "ENOTDIR");
}

/** Whether the host itself has refused, for want of a permission. Deno's message then names the flag. */
export function isNotGranted(error: unknown): error is Error {
  return isOneOf(error, "NotCapable", "ERR_ACCESS_DENIED");
}

export function isBrokenPipe(error: unknown): boolean {
  return isOneOf(error, "BrokenPipe", "EPIPE");
}

/** Whether a stream in non-blocking mode was not ready. */
export function wouldBlock(error: unknown): boolean {
  return isOneOf(error, "WouldBlock", "EAGAIN");
}

/** The system's words for the errors that Node words in its own way. */
const SYSTEM_WORDS: Readonly<Record<string, string>> = {
  EISDIR: "Is a directory",
  EEXIST: "File exists",
  ELOOP: "Too many levels of symbolic links",
  ENAMETOOLONG: "File name too long",
};

/** Why a call to the system failed, without the details that only repeat the call. */
export function reasonOf(error: unknown): string {
  const message = String(Object(error).message ?? error);
  const fromNode = /^(E[A-Z]+): (.)([^,]*)/.exec(message);
  if (!fromNode) return message.replace(/ \(os error \d+\).*/s, "");
  const [, code, first, rest] = fromNode;
  return SYSTEM_WORDS[code] ?? first.toUpperCase() + rest;
}
