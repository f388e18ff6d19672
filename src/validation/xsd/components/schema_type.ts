import type { QName } from "../../../model/names/qname.ts";
import { XS_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import type { Sequence } from "../../../model/sequence.ts";
import type { TypeAnnotation } from "../../../model/tree/annotations.ts";
import type { XdmNode } from "../../../model/tree/node.ts";

/** What `final` and `block` can name, one bit each. */
export const Derivation = { extension: 1, restriction: 2, list: 4, union: 8, substitution: 16 } as const;

/**
 * An XPath expression of an assertion or a type alternative. It is an interface because expressions are in a higher
 * layer.
 */
export interface SchemaTest {
  readonly text: string;
  /** The effective boolean value, with this context item and this `$value`. May throw an `XsltError`. */
  holds(node: XdmNode | undefined, value: Sequence): boolean;
}

/** @internal A simple or complex type definition. The compiler fills in its fields, and then they never change. */
export abstract class SchemaType implements TypeAnnotation {
  /** The base type. It is undefined only for `xs:anyType`. */
  base: SchemaType | undefined = undefined;
  /** How it derives from its base: by extension or by restriction. */
  method: number = Derivation.restriction;
  /** The derivations that no other type may make from it. */
  final = 0;

  /**
   * For the anonymous type of a global declaration, a key made from that declaration's name, which identifies the type
   * in any schema.
   */
  context: string | undefined = undefined;

  /** @param name Undefined for an anonymous type. */
  constructor(readonly name: QName | undefined) {}

  abstract get content(): TypeAnnotation["content"];

  abstract typedValue(node: XdmNode): Sequence;

  /**
   * Whether both are the same type. Schemas that were compiled separately each have their own object for a type that
   * they share.
   */
  is(other: SchemaType): boolean {
    if (this === other) return true;
    return this.name ? this.name.key === other.name?.key : this.context !== undefined && this.context === other.context;
  }

  /** Whether this is the built-in type of that name. */
  isBuiltIn(local: string): boolean {
    return this.name?.local === local && this.name.uri === XS_NAMESPACE;
  }

  /**
   * The types that may be substituted for this one without deriving from it: the members of a union that has no facets.
   */
  get substitutableMembers(): readonly SchemaType[] {
    return [];
  }

  /** Type Derivation OK (Structures 3.4.6.5 and 3.16.6.3), by none of the `blocked` derivations. */
  derivesFrom(ancestor: SchemaType, blocked = 0): boolean {
    if (this.is(ancestor)) return true;
    if (this.method & blocked) return false;
    return (this.base?.derivesFrom(ancestor, blocked) ?? false) ||
      ancestor.substitutableMembers.some((member) => this.derivesFrom(member, blocked));
  }

  /** The type as a message names it. */
  toString(): string {
    if (this.name) return this.name.uri === XS_NAMESPACE ? `xs:${this.name.local}` : this.name.local;
    return "an anonymous type";
  }
}
