import { trim } from "../model/whitespace.ts";

/** The value of "yes", "true", "1" or their opposites, with any whitespace around; undefined for other text. */
export function parseYesOrNo(text: string): boolean | undefined {
  const token = trim(text);
  if (token === "yes" || token === "true" || token === "1") return true;
  return token === "no" || token === "false" || token === "0" ? false : undefined;
}
