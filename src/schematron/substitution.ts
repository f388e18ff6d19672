/** The parameters of an abstract pattern, which are replaced as text (ISO/IEC 19757-3 section 6.2). */
import type { Location } from "../model/error.ts";
import { NAME_CHARS } from "../model/names/name_syntax.ts";
import type { QName } from "../model/names/qname.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { locationOf } from "../model/tree/node_properties.ts";
import { Attribute } from "../stylesheet/attributes/attribute.ts";
import type { StyleElement } from "../stylesheet/style_element.ts";

/** For the name of each parameter, the `value` attribute that gives its text. */
export type PatternArguments = ReadonlyMap<string, XdmNode>;

/** A stretch of a value after substitution: where it starts there, and where it was written. */
interface Piece {
  readonly start: number;
  readonly written: XdmNode;
  readonly offset: number;
}

/** An attribute whose value is made of pieces. An error in it points at the place where its piece was written. */
class SubstitutedAttribute extends Attribute {
  constructor(owner: StyleElement, name: QName, value: string, private readonly pieces: readonly Piece[]) {
    super(owner, name, value, pieces[0].written);
  }

  override get locator(): (offset: number) => Location {
    const { pieces, value } = this;
    return (at) => {
      // An error at the very end belongs to the last piece that has any text.
      const piece = pieces.findLast(({ start }) => start <= Math.min(at, value.length - 1)) ?? pieces[0];
      return locationOf(piece.written, piece.offset + at - piece.start);
    };
  }
}

function referencePattern(): RegExp {
  return new RegExp(`\\$([${NAME_CHARS}]+)(:[${NAME_CHARS}]+)?`, "gu");
}

const REFERENCE = /* @__PURE__ */ referencePattern();

/** An attribute with each reference to a parameter replaced. A reference is a whole name, or the prefix of one. */
export function substituted(attribute: XdmNode, args: PatternArguments | undefined, owner: StyleElement): Attribute {
  const { name, stringValue: text } = attribute;
  const pieces: Piece[] = [{ start: 0, written: attribute, offset: 0 }];
  let value = "";
  let copied = 0;
  for (const { 1: first, 2: rest = "", index } of args ? text.matchAll(REFERENCE) : []) {
    const parameter = args?.has(first + rest) ? first + rest : first;
    const argument = args?.get(parameter);
    if (!argument) continue;
    value += text.slice(copied, index);
    pieces.push({ start: value.length, written: argument, offset: 0 });
    value += argument.stringValue;
    copied = index + 1 + parameter.length;
    pieces.push({ start: value.length, written: attribute, offset: copied });
  }
  return copied === 0
    ? new Attribute(owner, name, text, attribute)
    : new SubstitutedAttribute(owner, name, value + text.slice(copied), pieces);
}
