import type { Atomic } from "../../../model/atomic/atomic_value.ts";
import { tryCast } from "../../../model/atomic/cast.ts";
import { scientific } from "../../../model/atomic/floating.ts";
import { parseAtomic } from "../../../model/atomic/lexical.ts";
import { isFloating, isNumeric } from "../../../model/atomic/numeric.ts";
import { relabel } from "../../../model/atomic/relabel.ts";
import { UntypedAtomic } from "../../../model/atomic/strings.ts";
import { fail, quote } from "../../../model/error.ts";
import { Namespaces } from "../../../model/names/namespaces.ts";
import type { QName } from "../../../model/names/qname.ts";
import type { Item, Sequence } from "../../../model/sequence.ts";
import { ELEMENT } from "../../../model/tree/columns.ts";
import type { XdmNode } from "../../../model/tree/node.ts";
import { AtomicType, atomicTypeOf, XS_NOTATION, XS_QNAME } from "../../../model/types/atomic_type.ts";
import { Kinds } from "../../../model/types/item_type.ts";
import { collapse, tokens } from "../../../model/whitespace.ts";
import { SchemaType } from "./schema_type.ts";
import { brokenFacet, type Facets, Rejection } from "../values/facets.ts";
import { describeForm } from "../values/forms.ts";
import type { QuickCheck } from "../values/quick_check.ts";
import type { SimpleValue } from "../values/value_space.ts";

/** An atomic type that a schema defines, as XPath knows it. Its `definition` has the facets. */
export class UserAtomicType extends AtomicType {
  constructor(readonly definition: SimpleType, base: AtomicType) {
    super(definition.name?.local ?? "", base, base.kinds, false, base.builtIn);
  }

  override derivesFrom(ancestor: AtomicType): boolean {
    return ancestor instanceof UserAtomicType
      ? this.definition.derivesFrom(ancestor.definition)
      : this.builtIn.derivesFrom(ancestor);
  }

  /** A JavaScript boolean cannot carry a type, so any boolean that the facets allow counts as an instance. */
  override matches(item: Item): boolean {
    if (typeof item !== "boolean") return super.matches(item);
    return this.kinds === Kinds.BOOLEAN &&
      ["" + item, "" + Number(item)].some((it) => this.definition.parse(it) === item);
  }

  /** Casts a value to this type (Functions and Operators 19.3.3 and 19.3.4). */
  override restrict(value: Atomic, namespaces?: Namespaces): Atomic | undefined {
    const result = this.restricted(value, namespaces);
    return result instanceof Rejection ? undefined : result;
  }

  override expectation(value: Atomic): string | undefined {
    const result = this.restricted(value, undefined);
    return result instanceof Rejection ? result.expected : undefined;
  }

  private restricted(value: Atomic, namespaces: Namespaces | undefined): Atomic | Rejection | undefined {
    const { definition, builtIn } = this;
    if (this.kinds === Kinds.STRING || atomicTypeOf(value).within(Kinds.STRING | Kinds.UNTYPED)) {
      return definition.parse(String(value), namespaces) as Atomic | Rejection;
    }
    const cast = tryCast(value, builtIn === XS_NOTATION ? XS_QNAME : builtIn);
    const result = cast === undefined ? cast : relabel(cast, this);
    return result === undefined ? result : brokenFacet(definition.facets, canonicalForm(result), result) ?? result;
  }

  override toString(): string {
    return this.definition.name?.toString() ?? String(this.base);
  }
}

/** The text of a value that a pattern is matched against (Datatypes 3.3.4.2): a floating number has an exponent. */
export function canonicalForm(value: Atomic): string {
  if (!isNumeric(value) || !isFloating(value) || !Number.isFinite(value.value)) return String(value);
  return scientific(Number(String(value)));
}

/** @internal A simple type definition (Structures 3.16). */
export class SimpleType extends SchemaType {
  /** The variety. It is undefined only for `xs:anySimpleType`. */
  variety: "atomic" | "list" | "union" | undefined = undefined;
  /** For an atomic type, the type of its values. */
  atomicType: AtomicType | undefined = undefined;
  /** For a list, the type of its items. */
  itemType: SimpleType | undefined = undefined;
  /** For a union, its members, which may be unions. */
  members: readonly SimpleType[] = [];
  /** Its own facets together with those that it inherits. */
  facets: Facets = {};
  /**
   * Whether a value can be an ID, IDREF, ENTITY or NOTATION, and so must be checked against the document or the schema.
   */
  hasReferences = false;
  /** The type's `QuickCheck`, which is made on first use. */
  declare cache: QuickCheck | undefined;

  constructor(name: QName | undefined) {
    super(name);
    this.cache = undefined;
  }

  override get content(): "simple" {
    return "simple";
  }

  override get substitutableMembers(): readonly SimpleType[] {
    return Object.keys(this.facets).length === 0 ? this.members : [];
  }

  /** Whether a value can be a QName or a NOTATION, and so depend on the namespaces in scope. */
  get isNamespaceSensitive(): boolean {
    const primitive = this.atomicType?.primitive;
    return primitive === XS_QNAME || primitive === XS_NOTATION || (this.itemType?.isNamespaceSensitive ?? false) ||
      this.members.some((member) => member.isNamespaceSensitive);
  }

  /** Applies the whitespace facet to the text. A union uses the facet of the first member that accepts the text. */
  normalize(text: string, namespaces?: Namespaces): string {
    if (this.variety === "union") {
      const member = this.members.find((member) => !(member.parse(text, namespaces) instanceof Rejection));
      return member?.normalize(text, namespaces) ?? text;
    }
    const { whiteSpace } = this.facets;
    return whiteSpace === "collapse"
      ? collapse(text)
      : whiteSpace === "replace"
      ? text.replace(/[\t\n\r]/g, " ")
      : text;
  }

  /** The value that the text stands for, which for a list is an array; or why there is none (Datatypes 4.1.4). */
  parse(text: string, namespaces?: Namespaces): SimpleValue | Rejection {
    const isUnion = this.variety === "union";
    const literal = isUnion && !this.facets.patterns ? text : this.normalize(text, namespaces);
    const value = isUnion
      ? this.parseUnion(text, namespaces)
      : this.itemType
      ? parseList(literal, this.itemType, namespaces)
      : this.parseAtomic(literal, namespaces);
    if (value instanceof Rejection) return value;
    const rejection = brokenFacet(this.facets, literal, value);
    return rejection ?? (this.atomicType?.base ? relabel(value as Atomic, this.atomicType) : value);
  }

  private parseAtomic(literal: string, namespaces: Namespaces | undefined): Atomic | Rejection {
    const builtIn = this.atomicType?.builtIn;
    if (!builtIn?.base) return new UntypedAtomic(literal);
    const value = parseAtomic(literal, builtIn === XS_NOTATION ? XS_QNAME : builtIn, namespaces);
    if (value === undefined) return new Rejection("cvc-datatype-valid.1.2.1", () => describeForm(builtIn));
    return builtIn === XS_NOTATION ? relabel(value, builtIn) : value;
  }

  private parseUnion(text: string, namespaces: Namespaces | undefined): SimpleValue | Rejection {
    const rejections: Rejection[] = [];
    for (const member of this.members) {
      const value = member.parse(text, namespaces);
      if (!(value instanceof Rejection)) return value;
      rejections.push(value);
    }
    const expected = (): string =>
      [...new Set(rejections.map(({ expected }) => expected))].join(", or ") || "nothing, since xs:error has no values";
    return new Rejection("cvc-datatype-valid.1.2.3", expected, () => rejections.flatMap(({ choices }) => choices()));
  }

  override typedValue(node: XdmNode): Sequence {
    const element = node.kind === ELEMENT ? node : node.parent;
    const text = node.stringValue;
    const value = this.parse(text, element?.namespaces ?? Namespaces.NONE);
    return value instanceof Rejection ? fail("FORG0001", `${quote(text)} is not ${value.expected}`) : value;
  }
}

function parseList(literal: string, itemType: SimpleType, namespaces: Namespaces | undefined): Atomic[] | Rejection {
  const items: Atomic[] = [];
  for (const token of tokens(literal)) {
    const item = itemType.parse(token, namespaces);
    if (item instanceof Rejection) {
      return new Rejection(item.code, () => `a list in which each item is ${item.expected}, as ${quote(token)} is not`);
    }
    items.push(item as Atomic);
  }
  return items;
}
