/** Reads the picture string of the date formatting functions (Functions and Operators section 9.8.4.1). */
import { fail, quote } from "../../model/error.ts";

/** A variable marker, such as `[MNn,*-3]`. */
export interface Marker {
  /** The whole marker, for messages. */
  readonly text: string;
  readonly component: string;
  /** The first presentation modifier, or "". */
  readonly token: string;
  /** The second presentation modifier, or "". */
  readonly modifier: string;
  /** What is in parentheses after the modifier `o` or `c`, or "". */
  readonly variant: string;
  /** Zero if there is no minimum. */
  readonly minimum: number;
  /** Infinity if there is no maximum. */
  readonly maximum: number;
}

/** The greatest minimum width. */
const WIDEST = 10_000;

export function rejectMarker(text: string, fault: string): never {
  return fail("FOFD1340", `The picture has the invalid marker ${quote(text)}: ${fault}`);
}

function parseMarker(text: string): Marker {
  const content = text.slice(1, -1).replace(/[ \t\n\r]+/g, "");
  const comma = content.lastIndexOf(",");
  if (!/^[YMDdFWwHhPmsfZzCE]/.test(content)) rejectMarker(text, "it must start with one of YMDdFWwHhPmsfZzCE");
  const presentation = content.slice(1, comma < 0 ? undefined : comma);
  const [, token, withVariant, variant = "", alone = ""] = /^(.+?)(?:([co])\((.+)\)|([atco]))$/su.exec(presentation) ??
    ["", presentation];
  const [, least = "*", most = "*"] = comma < 0 ? [] : /^(\*|\d+)(?:-(\*|\d+))?$/.exec(content.slice(comma + 1)) ??
    rejectMarker(text, `its width is not of the form "2" or "2-4"`);
  const minimum = least === "*" ? 0 : Number(least);
  const maximum = most === "*" ? Infinity : Number(most);
  if ((least !== "*" && minimum < 1) || maximum < Math.max(minimum, 1)) {
    rejectMarker(text, "a width must be at least 1, and the maximum at least the minimum");
  }
  if (minimum > WIDEST) fail("XPDY0130", `The marker ${quote(text)} asks for more than ${WIDEST} characters`);
  const modifier = withVariant ?? alone;
  return { text, component: content[0], token, modifier, variant, minimum, maximum };
}

/** The literal substrings and the variable markers of a picture. */
export function parseDatePicture(picture: string): (string | Marker)[] {
  return (picture.match(/[^[\]]+|\[\[|\]\]|\[[^\]]*\]|./gs) ?? []).map((part) => {
    if (part === "[[" || part === "]]") return part[0];
    if (part === "[" || part === "]") {
      fail("FOFD1340", `The picture ${quote(picture)} has a lone "${part}"; double it to have it in the result`);
    }
    return part.startsWith("[") ? parseMarker(part) : part;
  });
}
