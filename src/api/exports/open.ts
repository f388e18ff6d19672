import { badExport, type Envelope, type ExportKind, readEnvelope } from "../../export/envelope.ts";
import { bytesIfBuffer, isArrayBuffer, isBytes } from "../../model/built_in_objects.ts";

const OPENERS: Readonly<Record<ExportKind, string>> = {
  stylesheet: "a stylesheet. Open it with loadStylesheet",
  schema: "an XML Schema. Open it with loadSchema",
  schematron: "Schematron rules. Open it with loadSchematron",
};

/**
 * Checks that some bytes are an export of the expected kind, and opens it.
 * @param isKept Whether the bytes are at the start of their buffer and will not change, so that they need no copy.
 */
export function openExport<Origin>(
  exported: Uint8Array | ArrayBuffer,
  expected: ExportKind,
  isKept = false,
): Envelope<Origin> & { readonly bytes: Uint8Array } {
  if (!(isBytes(exported) || isArrayBuffer(exported))) {
    badExport(`Expected the bytes of an export, but found ${typeof exported}. Read the file as binary`);
  }
  // The bytes are copied, because parts of them are read for as long as what they hold lives.
  const given = bytesIfBuffer(exported);
  const bytes = isKept ? given : new Uint8Array(given);
  const envelope = readEnvelope<Origin>(bytes);
  const { kind = "stylesheet" } = envelope;
  if (kind !== expected) badExport(`This export holds ${OPENERS[kind] ?? `a ${kind}. Use a later Jute`}`);
  return { ...envelope, bytes };
}

/** @internal What an export holds. Fails if the bytes are not a whole export. */
export function kindOfExport(exported: Uint8Array): ExportKind {
  return readEnvelope(new Uint8Array(exported)).kind ?? "stylesheet";
}
