/** The markup that may stand both in a DTD and in content, and the declaration at the start of a file. */
import { quote } from "../model/error.ts";
import { decodeSpan } from "../model/utf8.ts";
import { CLASSES, SPACE } from "./characters.ts";
import type { RawName } from "./name_table.ts";
import type { Scanner } from "./scanner.ts";

/** Reads a comment, from its `<!--`, and returns its content. */
export function readComment(scanner: Scanner): string {
  const start = scanner.position;
  scanner.position += 4;
  const end = scanner.scanPast("--", "comment", start);
  if (!scanner.skip(">")) scanner.fail('A comment cannot contain "--"', end);
  return decodeSpan(scanner.bytes, start + 4, end);
}

/** Reads a processing instruction, from its `<?`. */
export function readProcessingInstruction(scanner: Scanner): { target: RawName; value: string } {
  const start = scanner.position;
  scanner.position += 2;
  const target = scanner.nameWithoutColon("the target of a processing instruction");
  if (target.text === "xml") scanner.fail("An XML declaration is allowed only at the very start of the file", start);
  if (target.text.toLowerCase() === "xml") scanner.fail(`The target ${quote(target.text)} is reserved`, start);
  if (!scanner.skipSpace() && !scanner.sees("?>")) scanner.expected(`a space or "?>" after <?${target.text}`);
  const from = scanner.position;
  return { target, value: decodeSpan(scanner.bytes, from, scanner.scanPast("?>", "processing instruction", start)) };
}

/** Reads the XML declaration of a document or the text declaration of an external entity, if there is one. */
export function readDeclaration(scanner: Scanner, of: "document" | "entity"): void {
  if (!scanner.sees("<?xml") || !(CLASSES[scanner.peek(5)] & SPACE)) return;
  scanner.position += 5;
  const version = readPseudoAttribute(scanner, "version", /^1\.[0-9]+$/, of === "document");
  readPseudoAttribute(scanner, "encoding", /^[A-Za-z][\w.-]*$/, of === "entity");
  if (of === "document") {
    scanner.version = version!;
    scanner.isStandalone = readPseudoAttribute(scanner, "standalone", /^(yes|no)$/, false) === "yes";
  } else if (version === "1.1" && scanner.version === "1.0" && scanner.depth > 0) {
    scanner.fail("An XML 1.0 document cannot use an XML 1.1 entity", 0);
  }
  scanner.skipSpace();
  scanner.expect("?>", "to end the XML declaration");
}

function readPseudoAttribute(scanner: Scanner, name: string, syntax: RegExp, isRequired: boolean): string | undefined {
  const start = scanner.position;
  if (!scanner.skipSpace() || !scanner.skip(name)) {
    if (isRequired) scanner.expected(`a space and ${quote(name)} in the XML declaration`);
    scanner.position = start;
    return undefined;
  }
  scanner.skipSpace();
  scanner.expect("=", `after "${name}"`);
  scanner.skipSpace();
  const from = scanner.position;
  const value = scanner.literal(`the ${name}`);
  if (!syntax.test(value)) scanner.fail(`${quote(value)} is not a valid value of ${quote(name)}`, from);
  return value;
}
