import { fail, quote } from "../error.ts";
import { Namespaces } from "../names/namespaces.ts";
import type { QName } from "../names/qname.ts";
import type { TypeAnnotation } from "../tree/annotations.ts";
import type { XdmNode } from "../tree/node.ts";
import { NO_NAME } from "../tree/small_trees.ts";
import type { FixedAttributes } from "./fixed_content.ts";
import { NamespaceFixUp } from "./namespace_fix_up.ts";
import { replayAttribute } from "./replay.ts";
import type { Rollback, Sink } from "./sink.ts";

/** With more attributes than this, duplicates are found through a map. */
const LONGEST_LINEAR_SEARCH = 16;

/** An element that can still gain attributes and namespaces. Writing it performs namespace fix-up (XSLT 5.7.3). */
export class StartTag {
  name: QName = NO_NAME;
  /** The element's type annotation. It is undefined for an untyped element, whose attributes lose their types too. */
  type: TypeAnnotation | undefined = undefined;
  typeFlags = 0;
  /** The attributes that come before those in `names`. */
  fixed: FixedAttributes | undefined = undefined;
  private namespaces = Namespaces.NONE;
  /** Namespace nodes added one by one. */
  private added: Map<string, string> | undefined = undefined;
  private count = 0;
  private names: QName[] = [];
  /** For each attribute, its value or the node whose row holds the value. */
  private values: (string | XdmNode)[] = [];
  private positions: Map<string, number> | undefined = undefined;
  private hasQualifiedAttribute = false;
  /** Whether a rollback refers to `names` and `values`. */
  private isShared = false;

  reset(name: QName, namespaces: Namespaces): void {
    this.name = name;
    this.namespaces = namespaces;
    this.count = 0;
    if (this.isShared) this.unshare();
    this.added =
      this.positions =
      this.type =
      this.fixed =
        undefined;
    this.hasQualifiedAttribute = false;
  }

  /** Adds an attribute, or replaces the one of the same name. */
  addAttribute(name: QName, value: string | XdmNode): void {
    if (this.fixed?.has(name.key)) this.loosen(this.fixed);
    const position = this.positionOf(name.key);
    if (position === this.count) this.count++;
    else if (this.isShared) this.unshare();
    this.names[position] = name;
    this.values[position] = value;
    if (name.uri !== "") this.hasQualifiedAttribute = true;
  }

  addNamespace(prefix: string, uri: string): void {
    if (prefix === "" && this.name.uri === "") {
      fail(
        "XTDE0440",
        `The element ${this.name} is in no namespace, so it cannot have the default namespace ${quote(uri)}`,
      );
    }
    const bound = this.ownUri(prefix);
    if (bound === undefined) (this.added ??= new Map()).set(prefix, uri);
    else if (bound !== uri) {
      fail(
        "XTDE0430",
        `The element ${this.name} binds the prefix "${prefix}" to both ${quote(bound)} and ${quote(uri)}`,
      );
    }
  }

  /** Sends the tag to the sink, and returns the element's in-scope namespaces. */
  write(inherited: Namespaces, sink: Sink): Namespaces {
    let scope = this.namespaces.over(inherited);
    const { prefix, uri } = this.name;
    if (this.added !== undefined) scope = this.fixUp(scope);
    else if (this.hasQualifiedAttribute || !scope.binds(this.name)) {
      const extended = scope.binds(this.name) || this.ownUri(prefix) !== undefined ? scope : scope.with(prefix, uri);
      scope = this.bindsAll(extended) ? extended : this.fixUp(scope);
    }
    sink.startElement(this.name, scope);
    const { type } = this;
    if (type !== undefined) sink.annotateElement(type, this.typeFlags);
    if (this.fixed !== undefined) sink.fixedAttributes(this.fixed);
    for (let i = 0; i < this.count; i++) {
      const value = this.values[i];
      if (typeof value === "string") sink.attribute(this.names[i], value, 0);
      else replayAttribute(value.tree, value.row, this.names[i], sink, type !== undefined);
    }
    return scope;
  }

  /**
   * Marks the present state in constant time. The rollback shares the arrays, so from now on they are copied before an
   * existing entry is changed.
   */
  mark(): Rollback {
    const { name, namespaces, count, names, values, added, hasQualifiedAttribute } = this;
    const addedCount = added?.size;
    const { type, typeFlags, fixed } = this;
    this.isShared = true;
    return () => {
      this.reset(name, namespaces);
      this.fixed = fixed;
      this.type = type;
      this.typeFlags = typeFlags;
      this.count = count;
      this.names = names;
      this.values = values;
      this.isShared = true;
      this.added = added && new Map([...added].slice(0, addedCount));
      this.hasQualifiedAttribute = hasQualifiedAttribute;
    };
  }

  /** Makes the fixed attributes ordinary ones, so that one of them can be replaced. */
  private loosen({ names, values }: FixedAttributes): void {
    this.names = [...names, ...this.names.slice(0, this.count)];
    this.values = [...values, ...this.values.slice(0, this.count)];
    this.count += names.length;
    this.fixed = this.positions = undefined;
    this.isShared = false;
  }

  /** Copies the arrays that a rollback shares, so that their entries can be changed. */
  private unshare(): void {
    this.names = this.names.slice(0, this.count);
    this.values = this.values.slice(0, this.count);
    this.isShared = false;
  }

  /** The index of the attribute with this key, or the index at which to add it. */
  private positionOf(key: string): number {
    const { names, count } = this;
    if (count <= LONGEST_LINEAR_SEARCH) {
      let i = 0;
      while (i < count && names[i].key !== key) i++;
      return i;
    }
    const positions = this.positions ??= new Map(names.slice(0, count).map((name, i) => [name.key, i]));
    const position = positions.get(key);
    if (position !== undefined) return position;
    positions.set(key, count);
    return count;
  }

  /** The URI of one of the element's own namespace nodes, as opposed to those that it inherits. */
  private ownUri(prefix: string): string | undefined {
    return this.added?.get(prefix) ?? (this.namespaces.uriFor(prefix) || undefined);
  }

  /** Whether the names of the element and its attributes need no binding that `scope` lacks. */
  private bindsAll(scope: Namespaces): boolean {
    for (let i = 0; i < this.count; i++) {
      const name = this.names[i];
      if (name.uri !== "" && (name.prefix === "" || !scope.binds(name))) return false;
    }
    return scope.binds(this.name);
  }

  private fixUp(scope: Namespaces): Namespaces {
    const fixUp = new NamespaceFixUp(this.namespaces, this.added, scope);
    if (this.isShared) this.unshare();
    this.name = fixUp.element(this.name);
    for (let i = 0; i < this.count; i++) this.names[i] = fixUp.attribute(this.names[i]);
    return fixUp.finish();
  }
}
