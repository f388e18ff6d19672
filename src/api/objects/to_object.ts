/** Turns a node into plain JavaScript data, in the shape that `@libs/xml` gives. */
import { fail } from "../../model/error.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import { IS_NILLED } from "../../model/tree/annotations.ts";
import { ATTRIBUTE, DOCUMENT, ELEMENT, KIND_MASK, NAME_SHIFT, TEXT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { isWhitespace } from "../../model/whitespace.ts";
import type { ComplexType } from "../../validation/xsd/components/complex_type.ts";
import type { SimpleType } from "../../validation/xsd/components/simple_type.ts";
import { isAllSpace } from "../../xml/characters.ts";
import { mayRepeat, plainValueOf, repeatableChildren } from "./schema_guidance.ts";

/** The options of `toObject`. */
export interface ToObjectOptions {
  /** The elements that are in an array even where there is only one: by name as written, or as `Q{uri}local`. */
  readonly arrays?: readonly string[];
}

type Properties = Record<string, unknown>;

/** The keys of attributes, for each list of names that trees have. An engine is quicker with a key that it has seen. */
const attributeKeys = new WeakMap<readonly QName[], string[]>();

export function toObject({ tree, row, kind }: XdmNode, { arrays }: ToObjectOptions = {}): unknown {
  if (arrays !== undefined && !Array.isArray(arrays)) fail("XPTY0004", `The option arrays lists names, as in ["line"]`);
  const converter = new Converter(tree, arrays);
  if (kind > ELEMENT) return converter.leafValue(row);
  const value = converter.convert(row);
  // These hidden properties are how `@libs/xml` marks a document, and they make it a source that is read as XML.
  if (kind === DOCUMENT) Object.defineProperties(value, { "~name": { value: "~xml" }, "~children": { value: [] } });
  return value;
}

class Converter {
  declare private readonly attributeKeys: string[];
  /** The objects that still lack their content, and their rows. This list takes the place of recursion. */
  private readonly unfilled: Properties[] = [];
  private readonly unfilledRows: number[] = [];

  constructor(private readonly tree: Tree, private readonly arrays: readonly string[] | undefined) {
    const known = attributeKeys.get(tree.names);
    this.attributeKeys = known ?? [];
    if (!known) attributeKeys.set(tree.names, this.attributeKeys);
  }

  /** The value of a document or an element. */
  convert(row: number): unknown {
    const { unfilled, unfilledRows } = this;
    const value = this.tree.kind(row) === DOCUMENT ? this.newObject(row) : this.elementValue(row);
    for (let object = unfilled.pop(); object; object = unfilled.pop()) this.fill(object, unfilledRows.pop() ?? 0);
    return value;
  }

  /** The value of a node that has no children. */
  leafValue(row: number): unknown {
    const type = this.typeOf(row) as SimpleType | undefined;
    return type ? plainValueOf(this.tree.value(row), type) : this.tree.value(row);
  }

  private typeOf(row: number): SimpleType | ComplexType | undefined {
    const { annotations, root } = this.tree;
    return annotations?.typeOf(row - root) as SimpleType | ComplexType | undefined;
  }

  /** An element with no more than text gives that. Any other gives an object, which is filled later. */
  private elementValue(row: number): unknown {
    const { tree } = this;
    const type = this.typeOf(row);
    if (type) return "attributes" in type ? this.newObject(row) : this.simpleContent(row, type);
    if (this.declaresNamespaces(row)) return this.newObject(row);
    const { tags } = tree;
    const end = tree.ends[row];
    let hasText = false;
    for (let i = row + 1; i < end; i++) {
      const kind = tags[i] & KIND_MASK;
      if (kind <= ATTRIBUTE) return this.newObject(row);
      hasText ||= kind === TEXT;
    }
    return hasText ? tree.stringValue(row) : null;
  }

  private simpleContent(row: number, type: SimpleType): unknown {
    const { tree } = this;
    const isNilled = (tree.annotations?.flagsOf(row - tree.root) ?? 0) & IS_NILLED;
    return isNilled ? null : plainValueOf(tree.stringValue(row), type);
  }

  private newObject(row: number): Properties {
    const object = {};
    this.unfilled.push(object);
    this.unfilledRows.push(row);
    return object;
  }

  private inheritedNamespaces(row: number): Namespaces {
    const { tree } = this;
    const parent = tree.parents[row];
    return parent < 0 || tree.kind(parent) !== ELEMENT ? Namespaces.NONE : tree.namespaces(parent);
  }

  private declaresNamespaces(row: number): boolean {
    const own = this.tree.namespaces(row);
    const inherited = this.inheritedNamespaces(row);
    return own !== inherited && own.declarationsSince(inherited).length > 0;
  }

  private fill(object: Properties, row: number): void {
    const { tree, attributeKeys } = this;
    const { tags, starts, ends, names } = tree;
    const type = this.typeOf(row) as ComplexType | undefined;
    const end = ends[row];
    if (tree.kind(row) === ELEMENT && this.declaresNamespaces(row)) this.addDeclarations(object, row);
    let hasElements = false;
    let hasText = false;
    let hasWords = false;
    for (let i = row + 1; i < end; i = tree.after(i)) {
      const kind = tags[i] & KIND_MASK;
      const index = tags[i] >>> NAME_SHIFT;
      if (kind === ELEMENT) {
        hasElements = true;
        this.addChild(object, names[index], this.elementValue(i), type);
      } else if (kind === ATTRIBUTE) {
        attributeKeys[index] ??= `@${names[index].lexical}`;
        object[attributeKeys[index]] = this.leafValue(i);
      } else if (kind === TEXT) {
        hasText = true;
        hasWords ||= !(starts[i] < 0 ? isWhitespace(tree.value(i)) : isAllSpace(tree.source, starts[i], ends[i]));
      }
    }
    if (type) this.complete(object, row, type);
    else if (hasElements ? hasWords : hasText) object["#text"] = tree.stringValue(row);
  }

  private addDeclarations(object: Properties, row: number): void {
    for (const [prefix, uri] of this.tree.namespaces(row).declarationsSince(this.inheritedNamespaces(row))) {
      // XML 1.0 has no way to undeclare a prefix.
      if (prefix === "" || uri !== "") object[prefix === "" ? "@xmlns" : `@xmlns:${prefix}`] = uri;
    }
  }

  private addChild(object: Properties, name: QName, value: unknown, type: ComplexType | undefined): void {
    const { arrays } = this;
    const key = name.lexical;
    const earlier = object[key];
    if (earlier === undefined || !Object.hasOwn(object, key)) {
      const isRepeatable = (arrays !== undefined && (arrays.includes(key) || arrays.includes(name.key))) ||
        (type?.model !== undefined && mayRepeat(type.model, name));
      setProperty(object, key, isRepeatable ? [value] : value);
    } else if (Array.isArray(earlier) && !("~name" in earlier)) earlier.push(value);
    else setProperty(object, key, [earlier, value]);
  }

  /** Adds what an object of this type always has: its text, and an empty array for a repeatable child that is absent. */
  private complete(object: Properties, row: number, { simpleType, variety, model }: ComplexType): void {
    const { tree } = this;
    if (simpleType) object["#text"] = this.simpleContent(row, simpleType);
    else if (variety === "mixed") object["#text"] = tree.stringValue(row);
    for (const name of model ? repeatableChildren(model) : []) {
      if (hasChild(tree, row, name)) continue;
      const key = lexicalName(name, tree, row);
      if (!Object.hasOwn(object, key)) setProperty(object, key, []);
    }
  }
}

/** Sets an own property. `__proto__` is a name that an element may have, and assigning it would change the prototype. */
function setProperty(object: Properties, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

function hasChild(tree: Tree, row: number, { key }: QName): boolean {
  for (let i = tree.afterAttributes(row); i < tree.ends[row]; i = tree.after(i)) {
    if (tree.kind(i) === ELEMENT && tree.name(i).key === key) return true;
  }
  return false;
}

/** How a child of this name would be written in the element at a row. */
function lexicalName({ uri, local }: QName, tree: Tree, row: number): string {
  const parent = tree.name(row);
  const [prefix] = parent.uri === uri
    ? [parent.prefix]
    : [...tree.namespaces(row).bindings].find(([, bound]) => bound === uri) ?? [""];
  return prefix === "" ? local : `${prefix}:${local}`;
}
