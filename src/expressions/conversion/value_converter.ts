/** The function conversion rules (XPath 3.1 section 3.1.5.2), applied to values. */
import { atomize, describe, stringValue } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { cast } from "../../model/atomic/cast.ts";
import { Double } from "../../model/atomic/floating.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { fail, located, type Location, XsltError } from "../../model/error.ts";
import { adapted, FunctionItem, type Signature } from "../../model/function_item.ts";
import { count, EMPTY, head, isItem, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { AtomicType, XS_DECIMAL, XS_DOUBLE, XS_FLOAT, XS_NUMERIC, XS_STRING } from "../../model/types/atomic_type.ts";
import { UnionType } from "../../model/types/choice_type.ts";
import { FunctionType, isMap, signatureSubsumes } from "../../model/types/function_types.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { RecordType } from "../../model/types/record_type.ts";
import { cardinalityOf, kindOf, ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { Requirement } from "../operand.ts";

/** Converts a value to a required type, or raises an error that has no location yet. */
export type Converter = (value: Sequence) => Sequence;

/** Converts an item, or returns undefined if the rules have no way to. */
type ItemConverter = (item: Item) => Item | undefined;

/** Checking fewer items than this is quicker than remembering that they were checked. */
const LONG = 100;

const unchanged: Converter = (value) => value;

/** The error for a value that does not meet a requirement. */
function mismatch({ type, subject, code = "XPTY0004" }: Requirement, value: Sequence): XsltError {
  const first = head(value);
  const isWhole = first instanceof Double && Number.isInteger(first.value);
  const advice = isWhole && type.item.within(XS_DECIMAL.kinds)
    ? `. Convert it with xs:integer(). A JavaScript number is a double: pass a bigint, or declare as="xs:integer"`
    : "";
  return new XsltError(code, `${subject} must be of type ${type}, but is ${describe(value)}${advice}`);
}

/** Whether values are atomized on their way to this type. */
export function atomizes(type: SequenceType): boolean {
  return type.item.within(Kinds.ATOMIC) && type !== SequenceType.EMPTY;
}

/** The kinds of item, besides its own, that promotion can turn into instances of a type. */
export function promotableKinds(type: ItemType): number {
  if (type.alternatives) return type.alternatives.reduce((kinds, member) => kinds | promotableKinds(member), 0);
  if (type === XS_DOUBLE) return Kinds.NUMERIC;
  return type === XS_FLOAT ? Kinds.INTEGER | Kinds.DECIMAL : type === XS_STRING ? Kinds.ANY_URI : 0;
}

/** Whether the item is a string, or a node that is converted to its string value. */
function hasPlainText(item: Item): boolean {
  return typeof item === "string" || (item instanceof XdmNode && item.tree.annotations === undefined);
}

/** Works out once how to convert values to meet a requirement. */
export function converterFor(requirement: Requirement): Converter {
  const { type } = requirement;
  if (type.subsumes(SequenceType.ANY)) return unchanged;
  const { cardinality, item: itemType } = type;
  const convertItem = itemConverter(itemType, requirement);
  const isAtomized = atomizes(type);
  const isKept = keeps(itemType);
  const takesText = itemType === XS_STRING && (cardinality & ONE) !== 0;
  const takesTexts = itemType === XS_STRING && type.allowsMany;

  function convert(item: Item): Item {
    const converted = convertItem(item);
    if (converted === undefined) throw mismatch(requirement, item);
    return converted;
  }

  // Long sequences that already have the type are remembered. One such as a table that is passed to a function is
  // likely to be checked again.
  let fitting: WeakSet<object> | undefined;
  function fits(value: Exclude<Sequence, Item>): boolean {
    if (value.length < LONG) return type.matches(value);
    if (fitting?.has(value)) return true;
    if (!type.matches(value)) return false;
    fitting ??= new WeakSet();
    fitting.add(value);
    return true;
  }

  return (supplied) => {
    if (supplied === EMPTY && type.allowsZero) return supplied;
    if (takesText && supplied instanceof XdmNode && supplied.tree.annotations === undefined) {
      return supplied.stringValue;
    }
    if (isKept && !isItem(supplied) && supplied.length !== 1 && fits(supplied)) return supplied;
    if (takesTexts && Array.isArray(supplied) && supplied.length > 1 && supplied.every(hasPlainText)) {
      return supplied.map(stringValue);
    }
    const value = isAtomized ? atomize(supplied) : supplied;
    if (!(cardinalityOf(count(value)) & cardinality)) throw mismatch(requirement, value);
    if (isItem(value)) return convert(value);
    if (isKept && value !== supplied && type.matches(value)) return value;
    const items = toArray(value);
    return items.length === 1 ? convert(items[0]) : items.map(convert);
  };
}

/** Whether conversion leaves every instance of the type as it is. A function takes on the required signature. */
export function keeps(type: ItemType): boolean {
  return !(type instanceof FunctionType && type.signature);
}

function itemConverter(type: ItemType, requirement: Requirement): ItemConverter {
  if (type instanceof FunctionType && type.signature) return functionCoercer(type.signature, requirement);
  const change = type instanceof UnionType
    ? unionConverter(type, requirement)
    : type.alternatives
    ? choiceConverter(type.alternatives, requirement)
    : type instanceof AtomicType
    ? atomicConverter(type, requirement)
    : type instanceof RecordType
    ? recordConverter(type, requirement)
    : undefined;
  return (item) => type.matches(item) ? item : change?.(item);
}

function atomicConverter(type: AtomicType, { subject, code }: Requirement): ItemConverter {
  const promotable = promotableKinds(type);
  const target = type === XS_NUMERIC ? XS_DOUBLE : type;
  return (item) => {
    if (!(item instanceof UntypedAtomic)) return kindOf(item) & promotable ? cast(item as Atomic, type) : undefined;
    if (type === XS_STRING) return item.value;
    if (type.overlaps(Kinds.QNAME | Kinds.NOTATION)) {
      fail(code ?? "XPTY0117", `${subject} must be of type ${type}, to which an untyped value cannot be converted`);
    }
    try {
      return cast(item, target);
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      return fail(code ?? error.code, `${subject} must be of type ${type}: ${error.description}`);
    }
  };
}

/** An untyped value is validated against a union; any other may be promoted to a member. */
function unionConverter(type: UnionType, requirement: Requirement): ItemConverter {
  const promote = choiceConverter(type.alternatives, requirement);
  const { subject, code } = requirement;
  return (item) => {
    if (!(item instanceof UntypedAtomic)) return promote(item);
    const start = `${subject} must be of type ${type}`;
    if (type.overlaps(Kinds.QNAME | Kinds.NOTATION)) {
      fail(code ?? "XPTY0117", `${start}, to which an untyped value cannot be converted`);
    }
    return type.target.tryCast(item) as Item | undefined ??
      fail(code ?? "FORG0001", `${start}: ${type.target.castError(item).description}`);
  };
}

/** The first alternative that an item can be converted to wins. */
function choiceConverter(alternatives: readonly ItemType[], requirement: Requirement): ItemConverter {
  const converters = alternatives.map((type) => converterFor({ ...requirement, type: new SequenceType(type, ONE) }));
  return (item) => {
    for (const convert of converters) {
      try {
        return convert(item) as Item;
      } catch (error) {
        if (!(error instanceof XsltError)) throw error;
      }
    }
    return undefined;
  };
}

/** Each field of a map is converted to its declared type, and the entries that the type has no room for are dropped. */
function recordConverter(type: RecordType, { subject, code }: Requirement): ItemConverter {
  const converters = [...type.fields].map(([name, field]) =>
    [name, converterFor({ type: field.type, subject: `${subject}, in its field "${name}",`, code })] as const
  );
  return (item) => {
    if (!isMap(item)) return undefined;
    let record = type.extensible ? item : XdmMap.EMPTY;
    for (const [name, convert] of converters) {
      const value = item.get(name);
      if (value !== undefined) record = record.put(name, convert(value));
    }
    return type.matches(record) ? record : undefined;
  };
}

/** Whether two signatures say the same. */
export function isSameSignature(a: Signature, b: Signature): boolean {
  return a === b || (signatureSubsumes(a, b) && signatureSubsumes(b, a));
}

/** Works out once how to convert the arguments of a call to the types of the parameters. */
export function argumentConverter(
  parameters: readonly SequenceType[],
  functionName: string,
): (args: readonly Sequence[]) => readonly Sequence[] {
  const converters = parameters.map((type, i) =>
    converterFor({ type, subject: `Argument ${i + 1} of ${functionName}` })
  );
  if (converters.every((convert) => convert === unchanged)) return (args) => args;
  return (args) => args.map((argument, i) => converters[i](argument));
}

/** Function coercion (section 3.1.5.3). */
function functionCoercer(signature: Signature, { subject }: Requirement): ItemConverter {
  const name = `the function that is ${subject[0].toLowerCase()}${subject.slice(1)}`;
  const convertArguments = argumentConverter(signature.parameters, name);
  const convertResult = converterFor({ type: signature.result, subject: `The result of ${name}` });
  return (item) => {
    if (!(item instanceof FunctionItem) || item.arity !== signature.parameters.length) return undefined;
    if (isSameSignature(signature, item.signature)) return item;
    return adapted(item, signature, convertArguments, convertResult, item.name);
  };
}

/** The kinds of item for which one item, whatever else is true of it, is a value of this type as it stands. */
export function plainKindsOf(type: SequenceType): number {
  return type.item.complete && type.cardinality & ONE ? type.item.kinds : 0;
}

/** A quick test for one node, string, boolean or small integer of some kinds. It answers no for any other value. */
export function isOfKinds(value: Sequence, kinds: number): value is Item {
  if (typeof value === "object") return value instanceof XdmNode && (kinds >> value.kind & 1) !== 0;
  if (typeof value === "string") return (kinds & Kinds.STRING) !== 0;
  return (kinds & (typeof value === "boolean" ? Kinds.BOOLEAN : Kinds.INTEGER)) !== 0;
}

/** A converter whose errors say where they arose. */
export function locatedConverter(requirement: Requirement, location: Location | undefined): Converter {
  const convert = converterFor(requirement);
  const accepted = plainKindsOf(requirement.type);
  return (value) => {
    if (isOfKinds(value, accepted)) return value;
    try {
      return convert(value);
    } catch (error) {
      throw located(error, location);
    }
  };
}
