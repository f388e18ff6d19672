/** Character and entity references (XML 4.1), and the reading of external entities. */
import { isBytes } from "../model/built_in_objects.ts";
import { located, quote } from "../model/error.ts";
import { checkSourceSize } from "../model/limits.ts";
import { didYouMean } from "../model/suggestion.ts";
import { decodeSpan } from "../model/utf8.ts";
import { adviceOnEntity } from "./advice.ts";
import { CLASSES, HASH, IN_NAME, isControl, isXmlCharacter, PREDEFINED_ENTITIES, SEMICOLON } from "./characters.ts";
import { xmlBytes } from "./decode.ts";
import type { Entity, ExternalId } from "./dtd/dtd.ts";
import { readDeclaration } from "./markup.ts";
import type { RawName } from "./name_table.ts";
import { findResource } from "./resolver.ts";
import type { Scanner } from "./scanner.ts";
import { EntityText } from "./entity_text.ts";
import type { ValueBuffer } from "./value_buffer.ts";

/** Reads a character reference, from its `&#`, and returns the code point. */
export function readCharacterReference(scanner: Scanner): number {
  const start = scanner.position;
  scanner.position += 2;
  const digits = scanner.token();
  if (!/^([0-9]+|x[0-9A-Fa-f]+)$/.test(digits)) {
    scanner.fail(
      `Expected a character reference such as "&#38;" or "&#x26;", but found ${quote(`&#${digits}`)}`,
      start,
    );
  }
  scanner.expect(";", "to end the character reference");
  const code = Number(`0${digits}`);
  if (!isXmlCharacter(code) && !(isControl(code) && scanner.version === "1.1")) {
    const advice = isControl(code) ? `. XML 1.1 has it: start the document with <?xml version="1.1"?>` : "";
    scanner.fail(`${quote(`&#${digits};`)} is not a character that XML allows${advice}`, start);
  }
  return code;
}

/** Reads `&name;` or `%name;`. */
export function readEntityName(scanner: Scanner): RawName {
  const start = scanner.position++;
  const name = CLASSES[scanner.peek()] & IN_NAME ? scanner.name("the name of an entity") : undefined;
  if (name === undefined || scanner.peek() !== SEMICOLON) {
    const sign = decodeSpan(scanner.bytes, start, start + 1);
    const escape = sign === "&" ? "&amp;" : "&#37;";
    scanner.fail(`Expected a name and ";" after "${sign}". Write "${escape}" for the character itself`, start);
  }
  scanner.position++;
  return name;
}

/**
 * Reads a reference in content or in an attribute value, from its `&`. A character goes to `buffer`; the scanner enters
 * an entity, and the caller reads on.
 */
export function readReference(scanner: Scanner, buffer: ValueBuffer, within: "content" | "attribute"): void {
  const start = scanner.position;
  if (scanner.peek(1) === HASH) return buffer.addReferenced(readCharacterReference(scanner), start);
  const name = readEntityName(scanner);
  const code = PREDEFINED_ENTITIES.get(name.text)?.charCodeAt(0);
  if (code !== undefined) return buffer.addReferenced(code, start);
  const entity = declaredEntity(scanner, scanner.dtd.generalEntities, name, start);
  if (entity.isUnparsed) scanner.fail(`${entity.label} is an unparsed entity, which cannot be referred to`, start);
  if (within === "attribute" && !isBytes(entity.definition)) {
    scanner.fail(`${entity.label} is an external entity, which an attribute value cannot refer to`, start);
  }
  if (scanner.isStandalone && !entity.isDeclaredInDocument && scanner.source === scanner.document) {
    scanner.fail(`The document is declared standalone, so it must itself declare ${entity.label}`, start);
  }
  enterEntity(scanner, entity, start);
}

/** Reads a parameter-entity reference, from its `%`, and enters the entity. */
export function readParameterReference(scanner: Scanner): void {
  const start = scanner.position;
  enterEntity(scanner, declaredEntity(scanner, scanner.dtd.parameterEntities, readEntityName(scanner), start), start);
}

/** Reads an external entity or subset through the resolver. Undefined if that does not find it. */
export function fetchSource(
  scanner: Scanner,
  { uri, publicId }: ExternalId,
  kind: "dtd" | "entity",
  reference: number,
): EntityText | undefined {
  try {
    const { resolver, documentUri } = scanner.options;
    const found = findResource(resolver, uri, kind, scanner.errorCode, publicId, documentUri);
    checkSourceSize(found?.content.length ?? 0, scanner.options.limits, uri);
    return found &&
      new EntityText(xmlBytes(found.content, found.uri, scanner.errorCode, scanner.version === "1.1"), found.uri);
  } catch (error) {
    throw located(error, scanner.locate(reference));
  }
}

/** Enters an entity that has been read from a file. */
export function enterSource(scanner: Scanner, entity: Entity, source: EntityText, reference: number): void {
  entity.source = source;
  scanner.enter(entity, source.bytes, reference);
  readDeclaration(scanner, "entity");
}

function enterEntity(scanner: Scanner, entity: Entity, reference: number): void {
  const { definition, label } = entity;
  if (isBytes(definition)) {
    scanner.charge(definition.length);
    return scanner.enter(entity, definition, reference);
  }
  if (!scanner.options.externalEntities) {
    scanner.fail(
      `${label} is an external entity (${definition.uri}), and the option externalEntities is off`,
      reference,
    );
  }
  // The first reading of a file counts as input. Only later readings count against the limit on expansion.
  if (entity.source) scanner.charge(entity.source.bytes.length);
  // Move back to the reference, so that a parser which tries again after the resolver throws starts in front of it.
  const after = scanner.position;
  scanner.position = reference;
  const source = entity.source ?? fetchSource(scanner, definition, "entity", reference) ??
    scanner.fail(`${label} is the external entity ${definition.uri}, which was not found`, reference);
  scanner.position = after;
  enterSource(scanner, entity, source, reference);
}

/**
 * The entity with this name, which must be declared. XML lets a parser skip an entity that might be declared in a part
 * that it did not read, but that would lose text silently.
 */
function declaredEntity(scanner: Scanner, entities: Map<RawName, Entity>, name: RawName, reference: number): Entity {
  const entity = entities.get(name);
  if (entity) return entity;
  const whyUnread = scanner.dtd.whyUnread;
  const advice = (whyUnread ? `. ${whyUnread}` : adviceOnEntity(name.text)) ??
    didYouMean(name.text, Array.from(entities.keys(), (name) => name.text));
  const written = decodeSpan(scanner.bytes, reference, scanner.position);
  return scanner.fail(`The entity ${written} is not declared${advice}`, reference);
}
