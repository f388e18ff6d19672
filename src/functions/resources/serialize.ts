/** `fn:serialize` (Functions and Operators section 14.7.3). */
import { describe } from "../../model/accessors.ts";
import { QNameValue } from "../../model/atomic/strings.ts";
import { XdmMap } from "../../model/collections/map.ts";
import type { Dialect } from "../../model/dialect.ts";
import { fail, quote } from "../../model/error.ts";
import { rememberLast } from "../../model/remember.ts";
import { head, type Item, toArray } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { XS_ANY_ATOMIC, XS_BOOLEAN, XS_DECIMAL, XS_QNAME, XS_STRING } from "../../model/types/atomic_type.ts";
import { MapType } from "../../model/types/function_types.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { kindOf, ONE_STRING, OPTIONAL, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { isParameterElement, readParameterDocument } from "../../serialize/parameters/parameter_document.ts";
import { fieldOf, type OutputParameters, readParameter } from "../../serialize/parameters/parameters.ts";
import { serializeSequence } from "../../serialize/serialize.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { OptionMap } from "../option_map.ts";

const DEFAULTS: OutputParameters = { method: "xml", omitXmlDeclaration: true, indent: false };

const optional = (item: ItemType): SequenceType => new SequenceType(item, OPTIONAL);

/** The parameters that a map can give, by their required type. */
const PARAMETER_TYPES: readonly (readonly [SequenceType, string])[] = [
  [optional(XS_BOOLEAN), "allow-duplicate-names byte-order-mark escape-uri-attributes include-content-type"],
  [optional(XS_BOOLEAN), "indent omit-xml-declaration standalone undeclare-prefixes"],
  [optional(XS_STRING), "doctype-public doctype-system encoding item-separator media-type normalization-form version"],
  [optional(XS_DECIMAL), "html-version"],
  [optional(XS_ANY_ATOMIC), "json-node-output-method method"],
  [new SequenceType(XS_QNAME, ZERO_OR_MORE), "cdata-section-elements suppress-indentation"],
  [optional(new MapType(XS_STRING, ONE_STRING)), "use-character-maps"],
];

/**
 * The serialization parameters that a map gives, as `fn:serialize` and `fn:transform` take them. An entry whose value
 * is empty sets its parameter to its value in `defaults`, and so cancels that parameter in any others that the result
 * overrides.
 */
export function readParameterMap(map: XdmMap, functionName: string, defaults: OutputParameters = {}): OutputParameters {
  const options = new OptionMap(functionName, map);
  const parameters = { ...defaults };
  for (const [type, names] of PARAMETER_TYPES) {
    for (const name of names.split(" ")) {
      const value = options.get(name, type);
      if (value === undefined) continue;
      const items = toArray(value);
      const field = fieldOf(name);
      Object.assign(parameters, items.length > 0 ? readEntry(name, items) : { [field]: defaults[field] });
    }
  }
  return parameters;
}

function readEntry(name: string, items: readonly Item[]): OutputParameters {
  const [first] = items;
  if (first instanceof XdmMap) return { characterMap: readCharacterMap(first) };
  // Only XSLT's attribute has the special value "#absent".
  if (name === "item-separator") return { itemSeparator: String(first) };
  if (name.endsWith("method") && !(kindOf(first) & (Kinds.TEXTUAL | Kinds.QNAME))) {
    fail("XPTY0004", `The serialization parameter ${name} must be a string or a QName, but is ${describe(first)}`);
  }
  const spell = (item: Item): string =>
    item instanceof QNameValue ? `Q{${item.name.uri}}${item.name.local}` : `${item}`;
  return readParameter(name, items.map(spell).join(" "));
}

function readCharacterMap(map: XdmMap): Map<string, string> {
  return new Map(
    map.entries().map(([key, value]) => {
      const character = String(key);
      if ([...character].length !== 1) fail("SEPM0016", `Expected one character to map, but found ${quote(character)}`);
      return [character, String(head(value))];
    }),
  );
}

/** Turns off the byte order mark. It belongs to the encoding phase, which `fn:serialize` skips. */
const unencoded = (parameters: OutputParameters): OutputParameters => ({ ...parameters, byteOrderMark: false });

/** A map is immutable, so one that is used again need not be read again. */
const parametersOfMaps = new WeakMap<XdmMap, OutputParameters>();

function parametersOf(given: Item | undefined): OutputParameters {
  if (given === undefined) return DEFAULTS;
  if (given instanceof XdmMap) {
    const parameters = parametersOfMaps.get(given) ?? unencoded(readParameterMap(given, "fn:serialize", DEFAULTS));
    parametersOfMaps.set(given, parameters);
    return parameters;
  }
  if (given instanceof XdmNode && isParameterElement(given)) {
    return unencoded({ ...DEFAULTS, ...readParameterDocument(given) });
  }
  const expected = "a map or an output:serialization-parameters element";
  return fail("XPTY0004", `The argument $params of fn:serialize must be ${expected}, but is ${describe(given)}`);
}

/** Adds the dialect to the parameters where it matters, which is only for numbers in JSON. */
function inDialect(parameters: OutputParameters, dialect: Dialect): OutputParameters {
  return parameters.method === "json" && dialect.plainJsonNumbers ? withDialect(parameters)(dialect) : parameters;
}

const withDialect = rememberLast((parameters: OutputParameters) =>
  rememberLast((dialect: Dialect) => ({ ...parameters, dialect }))
);

export const SERIALIZE_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:serialize($arg as item()*, $params? as item()?) as xs:string",
    (sequence, parameters, _, { dialect }) =>
      serializeSequence(sequence, inDialect(parametersOf(parameters), dialect)).output,
    { usage: "AA" },
  ),
];
