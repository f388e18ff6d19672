/** Reads a DTD, from a file of its own or from the prolog of the document that is being validated. */
import { XsltError } from "../../model/error.ts";
import { checkSourceSize } from "../../model/limits.ts";
import { NO_BYTES } from "../../model/tree/tree.ts";
import type { DtdDeclarations } from "../../validation/dtd/declarations.ts";
import { DtdValidator, type DtdValidatorOptions } from "../../validation/dtd/validator.ts";
import { ValidationError } from "../../validation/xsd/validator/errors.ts";
import { xmlBytes } from "../../xml/decode.ts";
import { DtdParser } from "../../xml/dtd/dtd_parser.ts";
import type { Observers } from "../../xml/dtd/observers.ts";
import { EntityText } from "../../xml/entity_text.ts";
import type { ParserSettings } from "../../xml/parser_settings.ts";
import { Scanner } from "../../xml/scanner.ts";
import { DeclarationReader } from "./declaration_reader.ts";

/** Compiles the text of an external subset. Throws an `XsltError` that lists its errors. */
export function compileDeclarations(text: string | Uint8Array, settings: ParserSettings): DtdDeclarations {
  const uri = settings.baseUri;
  checkSourceSize(text.length, settings.limits, uri);
  let reader!: DeclarationReader;
  const scanner = new Scanner(new EntityText(NO_BYTES, uri), {
    ...settings,
    externalEntities: true,
    observe(scanner) {
      reader = new DeclarationReader(scanner);
      return { declarations: reader };
    },
  });
  const source = new EntityText(xmlBytes(text, uri, scanner.errorCode), uri);
  new DtdParser(scanner).parseFile({ uri: uri ?? "", publicId: undefined }, source, 0);
  const { dtd, errors } = reader.finish();
  const faults = errors.map((error) => new XsltError(error.code, error.description, { location: error }));
  if (faults.length > 0) throw faults[0].standFor(faults);
  return dtd;
}

/** What to validate one document against, and what to do about its errors. */
export interface DtdCheck extends Pick<DtdValidatorOptions, "onError" | "onEnd"> {
  /** Undefined for the document's own. */
  readonly dtd: DtdDeclarations | undefined;
  readonly root: string | undefined;
}

/** The observers that validate the document which a scanner reads. */
export function observersFor(scanner: Scanner, check: DtdCheck): Observers & { readonly content: DtdValidator } {
  const { dtd, root, onError, onEnd } = check;
  const reader = dtd ? undefined : new DeclarationReader(scanner);
  const content = new DtdValidator(scanner, {
    dtd: () => reader ? ownDeclarations(scanner, reader, onError) : dtd,
    roots: () => [reader?.root?.name, root],
    isOwn: reader !== undefined,
    onError,
    onEnd,
  });
  return { declarations: reader, content };
}

/**
 * The DTD of a document whose prolog has been read. Its errors are reported only now, because a parser that has to wait
 * for a file reads the prolog again.
 */
function ownDeclarations(
  scanner: Scanner,
  reader: DeclarationReader,
  onError: DtdCheck["onError"],
): DtdDeclarations | undefined {
  const description = reader.root
    ? scanner.dtd.whyUnread
    : "The document has no DOCTYPE, and so no DTD to be valid for";
  if (description !== undefined) {
    const location = reader.root?.location ?? scanner.locate(0);
    onError(new ValidationError({ code: "vc-doctype", description, expected: "a DTD" }, "/", location));
    return undefined;
  }
  const { dtd, errors } = reader.finish();
  errors.forEach((error) => onError(error));
  return dtd;
}
