import { DomCopies } from "../../dom/copy_in.ts";
import { isDomList, isDomNode } from "../../dom/shape.ts";
import type { SuppliedParameters } from "../../instructions/components/global_variable.ts";
import { isBytes, isDate, isJavaScriptMap, isPlainObject, isPromise } from "../../model/built_in_objects.ts";
import { type Atomic, AtomicValue, isAtomic } from "../../model/atomic/atomic_value.ts";
import { cast } from "../../model/atomic/cast.ts";
import { Double } from "../../model/atomic/floating.ts";
import { integerOf } from "../../model/atomic/numeric.ts";
import { QNameValue } from "../../model/atomic/strings.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { MapBuilder } from "../../model/collections/map.ts";
import { fail, quote } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { isNCName, splitUriQualifiedName } from "../../model/names/name_syntax.ts";
import { QName } from "../../model/names/qname.ts";
import { appendTo, count, EMPTY, head, type Item, type Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import {
  AtomicType,
  XS_BASE64_BINARY,
  XS_DATE_TIME,
  XS_DECIMAL,
  XS_HEX_BINARY,
  XS_QNAME,
} from "../../model/types/atomic_type.ts";
import { ArrayType, MapType } from "../../model/types/function_types.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { RecordType } from "../../model/types/record_type.ts";
import { ONE, type SequenceType } from "../../model/types/sequence_type.ts";
import type { Run } from "../../dynamic_context/run.ts";
import type { Params } from "../options.ts";
import { XdmValue } from "./xdm_value.ts";
import { XmlNode } from "./xml_node.ts";

/** A name as the API writes it: `local` or `Q{uri}local`. */
export function nameFrom(text: string): QName {
  const [uri, local] = splitUriQualifiedName(text) ?? ["", text];
  return isNCName(local)
    ? new QName(uri, local)
    : fail("FOCA0002", `${quote(text)} is not a name of the form local or Q{uri}local`);
}

const newDomCopies = (): DomCopies => new DomCopies();

/** The copies of DOM trees that a run's source and parameters share, so that a DOM node is the same node in both. */
export function domCopiesOf(run: Run): DomCopies {
  return run.store(newDomCopies);
}

/** Parameters whose conversion waits until their declared types are known. An undefined one counts as not given. */
export function suppliedParameters(params: Params | undefined, run?: Run): SuppliedParameters | undefined {
  if (!params) return undefined;
  const given = Object.entries(params).filter(([, value]) => value !== undefined);
  const copies = run ? domCopiesOf(run) : new DomCopies();
  return new Map(given.map(([name, value]) => [nameFrom(name).key, (type) => fromValue(value, type, copies)]));
}

/** The XPath value for a JavaScript one. Where it could be several things, the expected type decides. */
export function fromJavaScript(value: unknown, expected?: SequenceType): Sequence {
  return fromValue(value, expected, undefined);
}

/** The conversion of an array or object. It yields each member with its type, and is given what that converts to. */
type Conversion = Generator<[member: unknown, type: SequenceType | undefined], Sequence, Sequence>;

/**
 * Converts as `fromJavaScript` does. `shared` holds the DOM trees that other values have copied already. It does not
 * recurse, however deeply the value nests.
 */
export function fromValue(value: unknown, expected: SequenceType | undefined, shared: DomCopies | undefined): Sequence {
  const copies = typeof value === "object" ? shared ?? new DomCopies() : shared;
  let result = fromLeaf(value, expected, copies);
  if (result !== undefined) return result;
  const open: [unknown, Conversion][] = [];
  const ancestors = new Set<unknown>();
  for (;;) {
    if (result === undefined) {
      if (ancestors.has(value)) fail("XPTY0004", "A JavaScript value that contains itself has no counterpart in XPath");
      ancestors.add(value);
      open.push([
        value,
        Array.isArray(value) ? fromArray(value, expected) : fromObject(value as object, expected?.item),
      ]);
    }
    const [container, conversion] = open.at(-1)!;
    const step: ReturnType<Conversion["next"]> = result === undefined ? conversion.next() : conversion.next(result);
    if (step.done) {
      open.pop();
      ancestors.delete(container);
      if (open.length === 0) return step.value;
      result = step.value;
    } else {
      [value, expected] = step.value;
      result = fromLeaf(value, expected, copies);
    }
  }
}

/** Converts a value that has no members. Returns undefined for an array, a map or another object. */
function fromLeaf(value: unknown, expected: SequenceType | undefined, copies?: DomCopies): Sequence | undefined {
  if (value === undefined || value === null) return EMPTY;
  if (typeof value !== "object") return fromPrimitive(value, expected?.item);
  if (value instanceof XmlNode) return value.node;
  if (value instanceof XdmValue) return value.sequence;
  if (value instanceof XdmNode || value instanceof AtomicValue || value instanceof FunctionItem) return value;
  if (isDate(value)) return fromDate(value, expected?.item);
  if (isBytes(value)) return fromBytes(value, expected?.item);
  if (value instanceof URL) return fromPrimitive(value.href, expected?.item);
  if (isDomNode(value)) return copies!.nodeFor(value);
  return isDomList(value) ? Array.from(value, (node) => copies!.nodeFor(node)) : undefined;
}

function* fromArray(value: unknown[], expected: SequenceType | undefined): Conversion {
  const type = expected?.item;
  // A JavaScript array becomes a sequence if the expected type cannot be an XPath array, or is a sequence of them.
  const isSequence = expected !== undefined && type !== undefined &&
    (!type.overlaps(Kinds.ARRAY) ||
      (expected.allowsMany && (!type.within(Kinds.ARRAY) || value.every(Array.isArray))));
  const memberType = isSequence ? expected.times(ONE) : type instanceof ArrayType ? type.member : undefined;
  const members: Sequence[] = [];
  const items: Item[] = [];
  for (const member of value) members.push(yield [member, memberType]);
  if (!isSequence) return new XdmArray(members);
  for (const member of members) appendTo(items, member);
  return items;
}

function fromPrimitive(value: unknown, type: ItemType | undefined): Item {
  let item: Atomic;
  if (typeof value === "string" || typeof value === "boolean") item = value;
  else if (typeof value === "number") item = new Double(value);
  else if (typeof value === "bigint") item = integerOf(value);
  else return fail("XPTY0004", `A JavaScript ${typeof value} has no counterpart in XPath`);
  if (typeof value === "boolean" || !(type instanceof AtomicType) || type.matches(item)) return item;
  if (type === XS_QNAME && typeof value === "string") return new QNameValue(nameFrom(value));
  if (typeof value !== "number" || !type.within(XS_DECIMAL.kinds)) return cast(item, type);
  // The number is cast from its shortest digits, so that 0.1 means 0.1, and 1.5 is not silently made an integer.
  return cast(value.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 21 }), type);
}

function fromDate(date: Date, type: ItemType | undefined): Item {
  if (Number.isNaN(date.getTime())) fail("FORG0001", "An invalid Date has no counterpart in XPath");
  const dateTime = cast(date.toISOString(), XS_DATE_TIME);
  return type instanceof AtomicType && !type.matches(dateTime) ? cast(dateTime, type) : dateTime;
}

function fromBytes(bytes: Uint8Array, type: ItemType | undefined): Item {
  const hex = cast(Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(""), XS_HEX_BINARY);
  return type === XS_HEX_BINARY ? hex : cast(hex, XS_BASE64_BINARY);
}

function* fromObject(object: object, type: ItemType | undefined): Conversion {
  const map = new MapBuilder();
  if (!isJavaScriptMap(object) && !isPlainObject(object)) {
    const advice = isPromise(object)
      ? "Await it first: extension functions cannot be asynchronous"
      : "toFragment" in object
      ? "Pass the result's document, or its output"
      : "Pass a plain object";
    fail("XPTY0004", `An instance of ${object.constructor?.name} has no counterpart in XPath. ${advice}`);
  }
  for (const [name, member] of isJavaScriptMap(object) ? object : Object.entries(object)) {
    const keys: Sequence = typeof name === "object"
      ? yield [name, undefined]
      : fromPrimitive(name, type instanceof MapType ? type.key : undefined);
    const key = head(keys);
    if (count(keys) !== 1 || !isAtomic(key)) fail("XPTY0004", "The key of a Map must be an atomic value");
    const memberType = type instanceof RecordType
      ? type.fields.get(String(key))?.type
      : type instanceof MapType
      ? type.value
      : undefined;
    map.set(key, yield [member, memberType]);
  }
  return map.build();
}
